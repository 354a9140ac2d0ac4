using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Says where missing prices have cost returns, or have made one return span several periods.</summary>
internal static class PriceGaps
{
    // Short of two, since holidays move a week's last trading day.
    private const double StepsInJump = 1.75;
    private const double ShareWorthWarning = 0.15;

    public static void Describe(Calendar calendar, List<Series> returns, Remarks remarks)
    {
        var dates = calendar.Dates;
        var longest = Spacing.IsDaily(calendar.Step) ? PartialPeriods.LongestClosure : StepsInJump * calendar.Step;
        remarks.WarnAbout(
            "odd-dates",
            Enumerable
                .Range(1, dates.Length - 1)
                .Where(t => dates[t].DayNumber - dates[t - 1].DayNumber > longest)
                .Select(t => $"{dates[t - 1]:O} to {dates[t]:O}"),
            jumps =>
                $"The {Spacing.Describe(calendar.Step)} prices jump from {jumps}, so one return spans several periods."
        );

        var shares = returns.ConvertAll(series => (series.Name, Missing: ShareMissing(series)));
        remarks.NoteAbout(
            "price-gaps",
            shares.Where(series => series.Missing is > 0 and <= ShareWorthWarning).Select(series => series.Name),
            names => $"The prices of {names} have gaps. No return is computed into, across or out of a gap."
        );
        var advice = Spacing.IsDaily(calendar.Step)
            ? " If the series trade on different days, --frequency weekly avoids that."
            : "";
        remarks.WarnAbout(
            "many-price-gaps",
            shares
                .Where(series => series.Missing > ShareWorthWarning)
                .Select(series => $"{series.Name} ({100 * series.Missing:F0}%)"),
            names => $"Gaps in the prices cost many returns of {names}.{advice}"
        );
    }

    private static double ShareMissing(Series series) =>
        series.Data.AsSpan().Trim(double.NaN) is [_, ..] listed ? (double)listed.Count(double.NaN) / listed.Length : 0;
}
