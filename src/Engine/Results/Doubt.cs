namespace CoVaR.Gpu;

/// <summary>A reason not to believe a measure or a forecast at one date.</summary>
/// <param name="Code">The code of the notice that it leads to.</param>
/// <param name="Trouble">What is wrong, in words that fit every date with the same trouble.</param>
/// <param name="Date">The date.</param>
/// <param name="Severity">How bad it is, to pick the worst date by.</param>
/// <param name="Detail">The figures at this date.</param>
internal sealed record Doubt(string Code, string Trouble, DateOnly Date, double Severity, string Detail)
{
    /// <summary>One warning for each trouble, with its dates and the worst of them.</summary>
    public static IEnumerable<Notice> Gather(IEnumerable<Doubt> doubts)
    {
        foreach (var alike in doubts.GroupBy(doubt => doubt.Trouble))
        {
            var worst = alike.MaxBy(doubt => doubt.Severity)!;
            var dates = alike.Select(doubt => doubt.Date).Distinct().Order().ToList();
            var when = dates.Count == 1
                ? $"on {worst.Date:O} ({worst.Detail})"
                : $"on {dates.Count} dates from {dates[0]:O} to {dates[^1]:O} (at worst {worst.Detail}, on {worst.Date:O})";
            yield return new Notice(NoticeKind.Warning, worst.Code, $"{alike.Key} {when}");
        }
    }
}
