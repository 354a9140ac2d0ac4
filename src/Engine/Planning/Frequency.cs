using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Planning;

/// <summary>What a run of at least two dates says about the length of a period.</summary>
internal static class Frequency
{
    /// <summary>252 for trading days, 365 for calendar days, 52 for weeks, 12 for months, and so on from the typical gap.</summary>
    public static double PeriodsPerYear(IReadOnlyList<DateOnly> dates)
    {
        var gap = SampleQuantile.Of(dates.Skip(1).Zip(dates, (later, earlier) => (double)(later.DayNumber - earlier.DayNumber)), 0.5);
        return gap < 2 && dates.Count(IsWeekend) < 0.2 * dates.Count ? 252 : Math.Max(1, Math.Round(365 / gap));
    }

    /// <summary>The date that would label the period after the last. It knows nothing of holidays.</summary>
    public static DateOnly Next(IReadOnlyList<DateOnly> dates)
    {
        var (last, periods) = (dates[^1], PeriodsPerYear(dates));
        if (periods == 252)
        {
            return Enumerable.Range(1, 3).Select(last.AddDays).First(date => !IsWeekend(date));
        }

        if (periods is 12 or 4 or 2 or 1)
        {
            var months = (int)(12 / periods);
            return last.AddDays(1).Day == 1 ? last.AddDays(1).AddMonths(months).AddDays(-1) : last.AddMonths(months);
        }

        return last.AddDays((int)Math.Round(365 / periods));
    }

    private static bool IsWeekend(DateOnly date) => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
}
