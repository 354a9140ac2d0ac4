using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>How much a warning matters to someone who reads only the answer.</summary>
internal enum WarningWeight
{
    /// <summary>Figures may be wrong or missing.</summary>
    Grave,

    Ordinary,

    /// <summary>It rarely moves a figure by much.</summary>
    Slight,
}

/// <summary>Orders a run's warnings by what matters. A code that is not listed here is of ordinary weight.</summary>
internal static class WarningWeights
{
    private static readonly string[] Grave =
    [
        "fits-failed",
        "fits-unconverged",
        "impossible-sign",
        "returns-like-prices",
        "prices-like-returns",
        "gross-returns",
        "mixed-units",
        "unit-change",
        "missing-value-codes",
        "dates-shifted",
        "fits-skipped",
        "extrapolation",
        "denominator-changes-sign",
        "fits-hugging",
        "short-system",
        "nothing-as-of",
    ];

    private static readonly string[] Slight =
    [
        "filled-holidays",
        "quantiles-cross",
        "first-day-labels",
        "encoding-guessed",
        "named-by-files",
        "columns-left-out",
        "sheet-left-out",
        "tables-left-out",
        "idle-publication-delay",
        "option-without-effect",
        "mixed-versions",
    ];

    public static WarningWeight Of(Notice warning)
    {
        if (Grave.Contains(warning.Code))
        {
            return WarningWeight.Grave;
        }

        return Slight.Contains(warning.Code) ? WarningWeight.Slight : WarningWeight.Ordinary;
    }

    /// <summary>
    /// The weightiest first. Within a weight, those about the fits come before those about the input.
    /// </summary>
    public static IEnumerable<Notice> InOrder(RunRecord record) =>
        record
            .Notices.Where(notice => notice.Kind == NoticeKind.Warning)
            .OrderBy(Of)
            .ThenBy(warning => Array.IndexOf(Grave, warning.Code))
            .ThenBy(warning => record.InputWarnings.Contains(warning.Message));
}
