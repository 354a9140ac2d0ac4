using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Returns on one calendar, before the range is cut. A return is never imputed: where it cannot be computed it is missing.</summary>
/// <param name="Calendar">The periods.</param>
/// <param name="Columns">The returns of each series, by period.</param>
/// <param name="FirstReturn">The first period that can have a return: 1 where they come from prices.</param>
internal sealed record ReturnTable(Calendar Calendar, IReadOnlyList<Series> Columns, int FirstReturn)
{
    // Days for which an exchange may be shut, as over a new year.
    private const int LongestClosure = 14;

    // Short of two, since holidays move a week's last trading day.
    private const double StepsInJump = 1.75;
    private const double ShareWorthWarning = 0.15;

    /// <summary>Returns as given; resampling adds them up, as is exact for log returns.</summary>
    public static ReturnTable FromReturns(List<DatedSeries> returns, InputSettings settings, Remarks remarks)
    {
        InputException.Unless(!settings.DropHolidays, "--drop-holidays finds holidays in prices, so it needs --prices.");
        Plausibility.CheckReturns(returns, remarks);
        var calendar = CalendarOf(returns, SeriesJoin.AllDates(returns, withValue: false), settings, remarks);
        if (settings.Frequency is not null)
        {
            if (returns.Exists(series => Spacing.IsCoarser(calendar.Step, Spacing.Of(series.Dates))))
            {
                remarks.Note(
                    "returns-added",
                    $"Added up returns to {Spacing.Describe(calendar.Step)} ones, as for log returns. A period that lacks one of its returns is missing."
                );
            }

            // A row that is empty throughout its file is a holiday, not a hole in the period's sum.
            var tradingDays = returns
                .GroupBy(series => series.Source)
                .ToDictionary(file => file.Key, file => SeriesJoin.AllDates(file, withValue: true));
            returns = returns.ConvertAll(series => series.On(tradingDays[series.Source]));
        }

        return new ReturnTable(calendar, returns.ConvertAll(series => new Series(series.Name, calendar.Sums(series))), 0);
    }

    /// <summary>100 × the change in the log of each period's last price.</summary>
    public static ReturnTable FromPrices(List<DatedSeries> quoted, InputSettings settings, Remarks remarks)
    {
        remarks.NoteAbout(
            "series-ended",
            quoted
                .Where(series => Array.IndexOf(series.Values, 0.0) >= 0)
                .Select(series => $"{series.Name} (first on {series.Dates[Array.IndexOf(series.Values, 0.0)]:O})"),
            names => $"Took prices of 0 as missing, as after a default: {names}."
        );
        var prices = quoted.ConvertAll(series => series with { Values = Array.ConvertAll(series.Values, price => price > 0 ? price : double.NaN) });
        Plausibility.CheckPrices(prices, remarks);

        // A day with no prices is a holiday. A week or a month with none is a gap.
        var dates = SeriesJoin.AllDates(prices, withValue: false);
        dates = Spacing.IsDaily(Spacing.Of(dates) ?? 1) ? SeriesJoin.AllDates(prices, withValue: true) : dates;
        InputException.Unless(
            dates.Length > 1,
            $"{Words.Few(prices.Select(series => series.Source).Distinct())}: a return needs prices on two dates."
        );
        InputLimits.Check("The files joined by date", (long)dates.Length * prices.Count, InputLimits.Cells, "values");
        if (FilledHolidays.Find(prices, dates) is [var example, ..] holidays)
        {
            var found =
                $"{Words.Count(holidays.Count, "date")}, such as {example:O}, on which the prices repeat the last ones or lie halfway to the next";
            if (settings.DropHolidays)
            {
                dates = [.. dates.Except(holidays)];
                prices = prices.ConvertAll(series => series.On(dates));
                remarks.Note("holidays-dropped", $"Left out {found}.");
            }
            else
            {
                remarks.Warn("filled-holidays", $"The prices have {found}. They look like holidays that were filled in; --drop-holidays leaves them out.");
            }
        }

        var calendar = CalendarOf(prices, dates, settings, remarks);
        InputException.Unless(calendar.Dates.Length > 1, $"The prices cover one {Spacing.Describe(calendar.Step)} period, and a return needs two.");
        var columns = prices.ConvertAll(series => new Series(series.Name, LogReturns(calendar.LastValues(series))));
        DescribeGaps(calendar, columns, remarks);
        return new ReturnTable(calendar, columns, 1);
    }

    private static Calendar CalendarOf(List<DatedSeries> series, DateOnly[] dates, InputSettings settings, Remarks remarks)
    {
        var calendar = Calendar.Covering(dates, settings.Frequency);
        InputLimits.Check("The files joined by date", (long)calendar.Dates.Length * series.Count, InputLimits.Cells, "values");

        // A long file's series may be a few scattered rows, so each file is judged whole.
        foreach (var file in series.GroupBy(one => one.Source))
        {
            if (Spacing.Of(SeriesJoin.AllDates(file, withValue: false)) is var step && Spacing.IsCoarser(step, calendar.Step))
            {
                throw new InputException(
                    settings.Frequency is null
                        ? $"{file.Key} has {Spacing.Describe(step)} dates that do not line up with those of the other files. Put them all on one calendar with --frequency."
                        : $"{file.Key} has {Spacing.Describe(step)} dates, too few for --frequency {Spacing.Describe(calendar.Step)}."
                );
            }
        }

        // Good Friday ends a week one day early, and a long weekend a month by three.
        var isResampled = Spacing.IsDaily(Spacing.Of(dates) ?? 1) && settings.Frequency is Frequency.Weekly or Frequency.Monthly;
        if (
            isResampled
            && !(settings.To < calendar.Dates[^1])
            && calendar.Dates[^1].DayNumber - dates[^1].DayNumber > (settings.Frequency == Frequency.Weekly ? 1 : 3)
        )
        {
            remarks.Note("last-period-incomplete", $"The last period, {calendar.Dates[^1]:O}, has data only to {dates[^1]:O}. Use --to to leave it out.");
        }

        return calendar;
    }

    private static void DescribeGaps(Calendar calendar, List<Series> returns, Remarks remarks)
    {
        var dates = calendar.Dates;
        var longest = Spacing.IsDaily(calendar.Step) ? LongestClosure : StepsInJump * calendar.Step;
        remarks.WarnAbout(
            "odd-dates",
            Enumerable
                .Range(1, dates.Length - 1)
                .Where(t => dates[t].DayNumber - dates[t - 1].DayNumber > longest)
                .Select(t => $"{dates[t - 1]:O} to {dates[t]:O}"),
            jumps => $"The {Spacing.Describe(calendar.Step)} prices jump from {jumps}, so one return spans several periods."
        );

        static double ShareMissing(Series series) =>
            series.Data.AsSpan().Trim(double.NaN) is [_, ..] listed ? (double)listed.Count(double.NaN) / listed.Length : 0;
        remarks.NoteAbout("price-gaps", returns.Where(series => ShareMissing(series) is > 0 and <= ShareWorthWarning).Select(series => series.Name), names =>
            $"The prices of {names} have gaps. No return is computed into, across or out of a gap."
        );
        remarks.WarnAbout(
            "many-price-gaps",
            returns.Where(series => ShareMissing(series) > ShareWorthWarning).Select(series => $"{series.Name} ({100 * ShareMissing(series):F0}%)"),
            names => $"Gaps in the prices cost many returns of {names}. If the series trade on different days, a coarser --frequency avoids that."
        );
    }

    // A difference of logs cannot overflow, as the ratio of two extreme prices could.
    private static double[] LogReturns(double[] prices)
    {
        var returns = new double[prices.Length];
        var last = double.NaN;
        for (var t = 0; t < prices.Length; t++)
        {
            var log = Math.Log(prices[t]);
            (returns[t], last) = (100 * (log - last), log);
        }

        return returns;
    }
}
