using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>The panel to fit, and how it came about.</summary>
/// <param name="Panel">Returns and regressors on common dates.</param>
/// <param name="Notices">Choices that were made while reading, and things that may be wrong with the data.</param>
/// <param name="Files">The files, in the order of their options.</param>
/// <param name="Imputed">The firm variables that were filled in.</param>
internal sealed record PreparedPanel(
    Panel Panel,
    IReadOnlyList<Notice> Notices,
    IReadOnlyList<InputFile> Files,
    IReadOnlyList<ImputedSeries> Imputed
)
{
    public IReadOnlyList<string> Notes => MessagesOf(NoticeKind.Note);

    public IReadOnlyList<string> Warnings => MessagesOf(NoticeKind.Warning);

    private List<string> MessagesOf(NoticeKind kind) => [.. Notices.Where(notice => notice.Kind == kind).Select(notice => notice.Message)];
}
