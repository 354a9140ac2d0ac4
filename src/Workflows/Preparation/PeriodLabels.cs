using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Providers label the same week or month by different days. Matched by date, a bar that is labelled by its first day
/// would meet the other files' values from the period before: a lag that nobody asked for.
/// </summary>
internal static class PeriodLabels
{
    // A long weekend moves a month's first or last trading day by up to this many days.
    private const int LongWeekend = 3;

    /// <summary>
    /// <see cref="Frequency.Monthly"/> where the files label the same months differently, else null. Where the labels
    /// may also be true dates, it only warns.
    /// </summary>
    public static Frequency? Reconcile(List<DatedSeries> returns, List<DatedSeries> regressors, Remarks remarks)
    {
        if (returns.Concat(regressors).DistinctBy(series => series.Source).Count() < 2)
        {
            return null;
        }

        var own = ByFile(returns);
        if (own.Exists(file => Spacing.IsDaily(file.Step)))
        {
            return null;
        }

        var all = own.Concat(ByFile(regressors)).ToList();
        var isMonthly = own.TrueForAll(one => Spacing.IsMonthly(one.Step));

        // One file a firm makes many files, but few kinds of label.
        all = [.. all.DistinctBy(file => string.Join(',', file.Dates.Select(date => date.DayNumber)))];
        foreach (var file in all.Intersect(own))
        {
            if (isMonthly && all.Find(other => LabelsMonthsOtherwise(file, other)) is { } other)
            {
                remarks.Note(
                    "matched-by-month",
                    $"{file.Source} labels its months by other days than {other.Source} does, so the files are "
                        + "matched by month, as with --frequency monthly."
                );
                return Frequency.Monthly;
            }

            if (
                MayBeFirstDays(file)
                && all.Find(one => Array.Exists(one.Dates, date => Covers(file, date))) is { } later
            )
            {
                var period = file.Step == 7 ? "week" : "month";
                remarks.Warn(
                    "first-day-labels",
                    $"{file.Source} is dated at the start of each {period}. "
                        + $"If a row holds the whole {period} that follows, as Yahoo's do, "
                        + $"it meets the values of {later.Source} from the {period} before. "
                        + $"Then give --frequency {period}ly."
                );
                return null;
            }
        }

        return null;
    }

    private static bool LabelsMonthsOtherwise(DatesOfFile file, DatesOfFile other)
    {
        // Nothing trades on every first of the month, so these are labels and not the dates of the prices.
        if (Array.TrueForAll(file.Dates, date => date.Day == 1))
        {
            return !Array.TrueForAll(other.Dates, date => date.Day == 1);
        }

        // Last trading days beside the calendar's month ends.
        var labels = file.Dates.ToLookup(Calendar.MonthEnd);
        return Spacing.IsMonthly(other.Step)
            && Array.TrueForAll(file.Dates, date => Calendar.MonthEnd(date).Day - date.Day <= LongWeekend)
            && Array.Exists(other.Dates, date => labels[Calendar.MonthEnd(date)].Any(label => label < date));
    }

    /// <summary>Mondays, but for the odd holiday, or each month's first trading day.</summary>
    private static bool MayBeFirstDays(DatesOfFile file) =>
        file.Step == 7
            ? file.Dates.Count(date => date.DayOfWeek == DayOfWeek.Monday) > 0.8 * file.Dates.Length
            : Spacing.IsMonthly(file.Step) && Array.TrueForAll(file.Dates, date => date.Day <= 1 + LongWeekend);

    /// <summary>
    /// Whether a date lies within the file's dates, is not one of them, and is well into its week or month.
    /// </summary>
    private static bool Covers(DatesOfFile file, DateOnly date) =>
        date > file.Dates[0]
        && date < file.Dates[^1]
        && (file.Step == 7 ? date.DayOfWeek > DayOfWeek.Tuesday : date.Day > 1 + LongWeekend)
        && Array.BinarySearch(file.Dates, date) < 0;

    private static List<DatesOfFile> ByFile(List<DatedSeries> series) =>
        [
            .. series
                .GroupBy(one => one.Source)
                .Select(file => (Source: file.Key, Dates: SeriesJoin.AllDates(file, withValue: false)))
                .Where(file => file.Dates.Length > 1)
                .Select(file => new DatesOfFile(file.Source, file.Dates, Spacing.Of(file.Dates)!.Value)),
        ];

    private sealed record DatesOfFile(string Source, DateOnly[] Dates, int Step);
}
