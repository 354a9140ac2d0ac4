using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Resamples so that like is paired with like. A series that starts, ends or pauses inside a week or month would have
/// a return over other days than the rest, so that period is left out. A local holiday costs no period.
/// </summary>
internal sealed class PartialPeriods
{
    /// <summary>Calendar days for which an exchange may be shut, as over a new year.</summary>
    public const int LongestClosure = 14;

    // Trading days that one series alone may miss for a holiday: in all, and at the close of a week. A month allows the
    // former at its close too. Summed returns allow fewer in a week, since a day that was no holiday is lost from the
    // sum.
    private const int LongestHoliday = 5;
    private const int LongestAtWeeksClose = 2;
    private const int LongestInWeeksSum = 3;

    // Holidays recur, and a hole in the data need not.
    private const int FewestEmptyHolidays = 3;
    private const int SeriesShown = 20;

    private readonly Calendar calendar;
    private readonly Dictionary<string, List<Absence>> absences = [];
    private readonly HashSet<string> daily = [];
    private readonly Dictionary<(DateOnly First, DateOnly Last), int> seriesAbsent = [];
    private readonly List<(string Name, List<DateOnly> Periods)> leftOut = [];
    private readonly List<string> withEmptyHolidays = [];

    /// <summary>Looks at the series that are finer than the calendar.</summary>
    public PartialPeriods(List<FineSeries> finer, Calendar calendar)
    {
        this.calendar = calendar;
        var tradingDays = SeriesJoin.AllDates(finer.Select(one => one.Series), withValue: true);
        foreach (var (series, observed, step) in finer)
        {
            absences[series.Name] =
                observed.Length == tradingDays.Length ? [] : Absence.Of(observed, step, tradingDays);
            if (Spacing.IsDaily(step))
            {
                daily.Add(series.Name);
            }

            foreach (var key in absences[series.Name].Select(Key))
            {
                seriesAbsent[key] = seriesAbsent.GetValueOrDefault(key) + 1;
            }
        }
    }

    private bool IsWeekly => calendar.Step == 7;

    /// <summary>
    /// Log returns in per cent. A price from before a period's close spoils that period's return and the next.
    /// </summary>
    public double[] FromPrices(DatedSeries prices)
    {
        var closes = calendar.LastValues(prices);
        var returns = LogReturns.Of(closes);
        var periods = new List<int>();
        foreach (var absence in absences.GetValueOrDefault(prices.Name) ?? [])
        {
            if (
                absence.Previous is not null
                && MissedAtClose(absence) > 0
                && !IsHoliday(prices.Name, absence, LongestHoliday)
            )
            {
                var period = calendar.PeriodOf(absence.Days[0]);
                periods.AddRange([period, period + 1]);
            }
        }

        return LeaveOut(prices.Name, returns, periods);
    }

    /// <summary>Sums of returns.</summary>
    /// <param name="returns">The series.</param>
    /// <param name="daysOfFile">The dates on which any series of its file has a return.</param>
    public double[] FromReturns(DatedSeries returns, DateOnly[] daysOfFile)
    {
        if (!absences.TryGetValue(returns.Name, out var own))
        {
            // A row that is empty throughout its file is a holiday, not a hole in the period's sum.
            return calendar.Sums(returns.On(daysOfFile));
        }

        bool IsEmptyCell(Absence absence) =>
            Array.Exists(absence.Days, day => Array.BinarySearch(daysOfFile, day) >= 0);

        // A lone empty cell shows that the return after it spans the gap. Where a missing price was differenced, two
        // cells are empty, and the move across them is lost.
        var loneCells = own.Count(absence => absence.IsInside && absence.Days.Length == 1 && IsEmptyCell(absence));
        var periods = new List<int>();
        foreach (var absence in own)
        {
            var isHoliday = IsHoliday(returns.Name, absence, IsWeekly ? LongestInWeeksSum : LongestHoliday);
            var first = calendar.PeriodOf(absence.Days[0]);
            var last = calendar.PeriodOf(absence.Days[^1]);
            if (IsEmptyCell(absence))
            {
                isHoliday &= absence.IsInside && loneCells >= (IsShared(absence) ? 1 : FewestEmptyHolidays);
                if (isHoliday)
                {
                    withEmptyHolidays.Add(returns.Name);
                }
            }
            else if (absence is { Previous: { } previous, Next: { } next })
            {
                // The first return after days with no rows spans them, and so reaches back into an earlier period.
                var resumed = calendar.PeriodOf(next);
                if (!isHoliday || resumed > calendar.PeriodOf(previous) + 1)
                {
                    periods.Add(resumed);
                }
            }

            if (!isHoliday)
            {
                periods.AddRange([first, last]);
            }
        }

        return LeaveOut(returns.Name, calendar.Sums(returns.Observed()), periods);
    }

    /// <summary>Names the series and periods that were left out.</summary>
    public void Describe(Func<DateOnly, bool> isKept, Remarks remarks)
    {
        remarks.NoteAbout("local-holidays", withEmptyHolidays, names =>
            $"Took single days with no return of {names} for local holidays, and added up the other days of "
            + "their periods."
        );
        var places = leftOut
            .Where(series => series.Periods.Any(isKept))
            .Select(series => $"{series.Name} ({Words.Few(series.Periods.Where(isKept).Select(date => $"{date:O}"))})")
            .ToList();
        if (places.Count > 0)
        {
            remarks.Warn(
                "partial-period",
                $"Left out {Spacing.Describe(calendar.Step)} returns that would cover other days than those of "
                    + "the other series, "
                    + $"because the series starts, ends or has a gap there: {Words.Few(places, SeriesShown)}. "
                    + "Without --frequency, the days that it has are kept."
            );
        }
    }

    private static (DateOnly First, DateOnly Last) Key(Absence absence) => (absence.Days[0], absence.Days[^1]);

    private bool IsShared(Absence absence) => seriesAbsent[Key(absence)] > 1;

    /// <summary>
    /// The trading days missed up to the close of the period in which the absence starts; 0 if it ends before that.
    /// </summary>
    private int MissedAtClose(Absence absence)
    {
        var close = calendar.Dates[calendar.PeriodOf(absence.Days[0])];
        return absence.Next <= close ? 0 : absence.Days.Count(day => day <= close);
    }

    private bool IsHoliday(string name, Absence absence, int longestAlone)
    {
        var days = absence.Days;
        if (!daily.Contains(name) || days[^1].DayNumber - days[0].DayNumber >= LongestClosure)
        {
            return false;
        }

        // At the edge of the data nothing shows that trading resumes, so only half as much is allowed.
        var longestAtClose = IsWeekly ? LongestAtWeeksClose : LongestHoliday;
        if (!absence.IsInside)
        {
            return days.Length <= longestAtClose / 2;
        }

        // Series that pause and resume together share an exchange.
        return IsShared(absence) || (days.Length <= longestAlone && MissedAtClose(absence) <= longestAtClose);
    }

    private double[] LeaveOut(string name, double[] returns, List<int> periods)
    {
        var lost = periods
            .Where(period => period < returns.Length && !double.IsNaN(returns[period]))
            .Distinct()
            .Order()
            .ToList();
        lost.ForEach(period => returns[period] = double.NaN);
        leftOut.Add((name, lost.ConvertAll(period => calendar.Dates[period])));
        return returns;
    }
}
