using CoVaR.Gpu.Host.Input;
using CoVaR.Gpu.Host.Terminal;

namespace CoVaR.Gpu.Host.Preparation;

/// <summary>The panel to fit, and how it came about.</summary>
/// <param name="Panel">Returns and regressors on common dates.</param>
/// <param name="Notes">Choices that were made while reading.</param>
/// <param name="Warnings">Things that may be wrong with the data.</param>
/// <param name="Files">The files, in the order of their options.</param>
/// <param name="Imputed">The firm variables that were filled in.</param>
internal sealed record PreparedPanel(
    Panel Panel,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<InputFile> Files,
    IReadOnlyList<ImputedSeries> Imputed
)
{
    /// <summary>Shows the notes and warnings.</summary>
    public void Tell(Screen screen)
    {
        foreach (var note in Notes)
        {
            screen.Note(note);
        }

        foreach (var warning in Warnings)
        {
            screen.Warn(warning);
        }
    }
}
