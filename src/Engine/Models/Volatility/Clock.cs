using CoVaR.Gpu.Data;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>How long the filters remember, in steps of the finest returns that the panel has.</summary>
/// <param name="Days">The half-life that follows the last few days.</param>
/// <param name="Weeks">That which follows the last few weeks.</param>
/// <param name="Months">That which follows the last few months.</param>
/// <param name="Years">That which gives the long run.</param>
/// <param name="Warmup">The returns that a filter must have seen before it is used.</param>
internal sealed record HalfLives(double Days, double Weeks, double Months, double Years, int Warmup);

/// <summary>The steps on which the filters run, days if the panel has them, and the last step that each period may know of.</summary>
internal sealed class Clock
{
    private const double DaysInWeek = 5;

    private readonly Panel panel;
    private readonly bool usesDays;

    /// <summary>The clock for some of a panel's returns. It runs on days only if each of them has some.</summary>
    public Clock(Panel panel, IEnumerable<Series> returns)
    {
        this.panel = panel;
        usesDays = panel.Days is not null && returns.All(own => panel.DaysOf(own).AsSpan().ContainsAnyExcept(double.NaN));
        var steps = (usesDays ? panel.Days! : panel).Dates;
        DaysPerPeriod = Math.Max(1, Frequency.TradingDaysPerYear / PeriodsPerYear(panel.Dates));
        RunsOnDays = PeriodsPerYear(steps) >= Frequency.TradingDaysPerYear;

        // A forecast for a month should remember longer than one for a week.
        var stretch = Math.Sqrt(Math.Max(1, DaysPerPeriod / DaysInWeek));
        HalfLives = RunsOnDays ? new(4 * stretch, 16 * stretch, 100 * stretch, 1000, Warmup: 20) : new(2, 6, 26, 260, Warmup: 8);
        StepsKnown = usesDays ? DaysKnown(panel, steps) : [.. Enumerable.Range(0, panel.Dates.Count + 1)];
    }

    public HalfLives HalfLives { get; }

    public bool RunsOnDays { get; }

    /// <summary>Trading days in one of the panel's periods.</summary>
    public double DaysPerPeriod { get; }

    /// <summary>For each row, and for the one after the last, how many steps had ended before its period began.</summary>
    public int[] StepsKnown { get; }

    public double[] StepsOf(Series returns) => usesDays ? panel.DaysOf(returns)! : returns.Data;

    /// <summary>The values that a filter, with one entry before each step and one after the last, has on the eve of each row.</summary>
    public double[] OnEves(double[] filtered) => Columns.Gather(filtered, StepsKnown);

    private static double PeriodsPerYear(IReadOnlyList<DateOnly> dates) =>
        dates.Count < 2 ? Frequency.TradingDaysPerYear : Frequency.PeriodsPerYear(dates);

    private static int[] DaysKnown(Panel panel, IReadOnlyList<DateOnly> days)
    {
        // Nothing tells where the first period begins, so its eve is put safely early.
        var longestPeriod = (int)Math.Ceiling(1.15 * 365 / PeriodsPerYear(panel.Dates));
        var known = new int[panel.Dates.Count + 1];
        var day = 0;
        for (var row = 0; row < known.Length; row++)
        {
            var eve = row == 0 ? panel.Dates[0].DayNumber - longestPeriod : panel.Dates[row - 1].DayNumber;
            while (day < days.Count && days[day].DayNumber <= eve)
            {
                day++;
            }

            known[row] = day;
        }

        return known;
    }
}
