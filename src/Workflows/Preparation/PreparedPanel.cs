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
    /// <summary>
    /// The returns on the data's own dates, where the panel's periods are coarser; else null. They run from the data's
    /// first return, even before the panel's first period, to the end of its last. Within the panel, a day belongs to
    /// the first period whose label is on or after it. A series that was not given at this frequency is missing
    /// throughout.
    /// </summary>
    public Panel? Days => DaysOnDemand?.Value;

    /// <summary>Most runs never ask for the days, which take as long to make as the panel.</summary>
    public Lazy<Panel?>? DaysOnDemand { private get; init; }

    /// <summary>Whether the returns are known to be 100 × log changes, as they are when made from prices.</summary>
    public bool ReturnsAreLogPercent => Panel.IsKnownPerCent;

    public IReadOnlyList<string> Notes => MessagesOf(NoticeKind.Note);

    public IReadOnlyList<string> Warnings => MessagesOf(NoticeKind.Warning);

    private List<string> MessagesOf(NoticeKind kind) => [.. Notices.Where(notice => notice.Kind == kind).Select(notice => notice.Message)];
}
