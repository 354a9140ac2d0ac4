namespace CoVaR.Gpu.Fitting;

/// <summary>How the fit of one window in a sequence ended.</summary>
/// <param name="Status">Its status.</param>
/// <param name="Vintage">The last date that it saw.</param>
/// <param name="Notices">Its remarks, with any reason for the status first.</param>
internal sealed record WindowVerdict(FitStatus Status, DateOnly? Vintage, IReadOnlyList<Notice> Notices)
{
    public static WindowVerdict Sound { get; } = new(FitStatus.Ok, null, []);

    private bool IsTooShort => Notices is [{ Code: DataChecks.TooShortCode }, ..];

    public static WindowVerdict Of(Fit fit, FitSummary summary) => new(summary.Status, fit.Vintage, summary.Notices);

    /// <summary>
    /// The worst status of the windows, and a notice about it unless that is ok. Windows that end before the institution has
    /// enough data do not count.
    /// </summary>
    public static (FitStatus Status, Notice? Reason) Worst(IEnumerable<WindowVerdict> windows)
    {
        var counted = windows.SkipWhile(window => window.IsTooShort).ToList();
        if (counted.MaxBy(window => window.Status) is not { Status: not FitStatus.Ok } worst)
        {
            return (FitStatus.Ok, null);
        }

        var alike = counted.Count(window => window.Status == worst.Status);
        var remarks = string.Join("; ", worst.Notices.Select(notice => notice.Message));
        var message = $"{alike} of {counted.Count} windows; the first, window to {worst.Vintage:O}: {remarks}";
        return (worst.Status, worst.Notices[0] with { Message = message });
    }
}
