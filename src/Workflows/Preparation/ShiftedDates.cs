using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Warns of daily series whose week is a day off that of the others. A local midnight east of Greenwich falls on the
/// day before in UTC, in London only in summer. Some exchanges do trade from Sunday to Thursday, so no date is moved.
/// </summary>
internal static class ShiftedDates
{
    // The weekend day must be there in two weeks at least, and in this share of all.
    private const int FewestWeeks = 2;
    private const double ShareOfWeeks = 0.2;

    public static void Check(IEnumerable<DatedSeries> series, Remarks remarks)
    {
        var all = series.ToList();
        if (!all.Select(one => one.Dates).Distinct().Any(dates => Array.Exists(dates, IsWeekend)))
        {
            return;
        }

        var daily = all.Select(one => one.Observed()).Where(one => Spacing.Of(one.Dates) == 1).ToList();
        var early = daily.FindAll(one => Replaces(one.Dates, DayOfWeek.Sunday, DayOfWeek.Friday));
        var late = daily.FindAll(one => Replaces(one.Dates, DayOfWeek.Saturday, DayOfWeek.Monday));
        if (daily.Except(early).Except(late).FirstOrDefault() is not { } ordinary)
        {
            return;
        }

        void Warn(List<DatedSeries> shifted, string days, string cause)
        {
            var files = Words.Few(shifted.Select(one => one.Source));
            remarks.WarnAbout("dates-shifted", shifted.Select(one => one.Name), names =>
                $"{files}: the dates of {names} have {days}, unlike those of {ordinary.Name}. "
                + $"They may be {cause}, which pairs each return with another day's. "
                + "Unless that market trades on those days, write its local dates."
            );
        }

        Warn(
            early,
            "Sundays and no Fridays in the same weeks",
            "a day early, as local midnights are when written in UTC"
        );
        Warn(
            late,
            "Saturdays and no Mondays in the same weeks",
            "a day late, as American evenings are when written in UTC"
        );
    }

    private static bool IsWeekend(DateOnly date) => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    /// <summary>
    /// Whether many weeks have the weekend day, and nearly all of those lack the weekday at their other end.
    /// </summary>
    private static bool Replaces(DateOnly[] dates, DayOfWeek weekendDay, DayOfWeek weekday)
    {
        var weekends = dates.Where(date => date.DayOfWeek == weekendDay).ToList();
        var lacking = weekends.Count(date => Array.BinarySearch(dates, date.AddDays(weekday - weekendDay)) < 0);
        return lacking >= Math.Max(FewestWeeks, ShareOfWeeks * dates.Length / 5)
            && lacking >= (1 - ShareOfWeeks) * weekends.Count;
    }
}
