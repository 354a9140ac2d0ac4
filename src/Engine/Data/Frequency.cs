namespace CoVaR.Gpu.Data;

/// <summary>What a run of at least two dates says about the length of a period.</summary>
internal static class Frequency
{
    public const int TradingDaysPerYear = 252;

    /// <summary>The median step in days, which holidays and gaps do not move. Of two middle steps it is the shorter.</summary>
    public static int TypicalGap(IReadOnlyList<DateOnly> dates)
    {
        var gaps = new int[dates.Count - 1];
        for (var index = 0; index < gaps.Length; index++)
        {
            gaps[index] = dates[index + 1].DayNumber - dates[index].DayNumber;
        }

        Array.Sort(gaps);
        return gaps[(gaps.Length - 1) / 2];
    }

    /// <summary>252 for trading days, 365 for calendar days, 52 for weeks, 12 for months, and so on from the typical gap.</summary>
    public static double PeriodsPerYear(IReadOnlyList<DateOnly> dates)
    {
        var gap = TypicalGap(dates);
        if (gap is >= 28 and <= 31 && dates.Any(date => date.DayOfWeek != dates[0].DayOfWeek))
        {
            return 12;
        }

        var skipsWeekends = gap == 1 && dates.Count(IsWeekend) < 0.2 * dates.Count;
        return skipsWeekends ? TradingDaysPerYear : Math.Max(1, Math.Round(365.0 / gap));
    }

    /// <summary>The date that would label the period after the last. It knows nothing of holidays.</summary>
    public static DateOnly Next(IReadOnlyList<DateOnly> dates)
    {
        var last = dates[^1];
        var periods = PeriodsPerYear(dates);
        if (periods == TradingDaysPerYear)
        {
            return Enumerable.Range(1, 3).Select(last.AddDays).First(date => !IsWeekend(date));
        }

        if (periods is 12 or 4 or 2 or 1)
        {
            var months = (int)(12 / periods);
            var isMonthEnd = last.AddDays(1).Day == 1;
            return isMonthEnd ? last.AddDays(1).AddMonths(months).AddDays(-1) : last.AddMonths(months);
        }

        return last.AddDays((int)Math.Round(365 / periods));
    }

    private static bool IsWeekend(DateOnly date) => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;
}
