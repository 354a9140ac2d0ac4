using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Returns on one calendar, before the range is cut. A return is never imputed: where it cannot be computed it is missing.</summary>
/// <param name="Calendar">The periods.</param>
/// <param name="Columns">The returns of each series, by period.</param>
/// <param name="FirstReturn">The first period that can have a return: 1 where they come from prices.</param>
internal sealed record ReturnTable(Calendar Calendar, IReadOnlyList<Series> Columns, int FirstReturn)
{
    /// <summary>Makes the returns on the data's own dates, or null unless those are finer than the periods.</summary>
    public Func<ReturnTable?> Finer { get; private init; } = () => null;

    /// <summary>Returns as given; resampling adds them up, as is exact for log returns.</summary>
    public static ReturnTable FromReturns(List<DatedSeries> given, InputSettings settings, Remarks remarks)
    {
        InputException.Unless(
            !settings.DropHolidays,
            "needs-prices",
            "--drop-holidays finds holidays in prices, so it needs --prices. With --returns, leave it out.",
            "drop-holidays"
        );
        var returns = Padding.Trim(given, InputRole.Returns, remarks);
        var calendar = ReturnCalendar.Of(returns, SeriesJoin.AllDates(returns, withValue: false), settings, remarks);
        var isKept = KeptBy(calendar, settings);
        var observed = returns.ConvertAll(series => series.Observed());
        Plausibility.CheckReturns(observed, remarks);
        ReturnUnits.Check(observed, isKept, remarks);
        SuspectJumps.CheckReturns(observed, isKept, remarks);
        Padding.WarnOfStandstills(observed, InputRole.Returns, isKept, remarks);
        if (settings.Frequency is null)
        {
            return new ReturnTable(
                calendar,
                returns.ConvertAll(series => new Series(series.Name, calendar.Sums(series))),
                0
            );
        }

        if (returns.Exists(series => Spacing.IsCoarser(calendar.Step, Spacing.Of(series.Dates))))
        {
            remarks.Note(
                "returns-added",
                $"Added up returns to {Spacing.Describe(calendar.Step)} ones, as for log returns. "
                    + "A period that lacks one of its returns is missing."
            );
        }

        var fine = FineSeries.Among(returns, observed, calendar, settings.Frequency);
        var periods = new PartialPeriods(fine, calendar);
        var daysByFile = returns
            .GroupBy(series => series.Source)
            .ToDictionary(file => file.Key, file => SeriesJoin.AllDates(file, withValue: true));
        var columns = returns.ConvertAll(series => new Series(
            series.Name,
            periods.FromReturns(series, daysByFile[series.Source])
        ));
        periods.Describe(isKept, remarks);
        return new ReturnTable(calendar, columns, 0)
        {
            Finer = () => FineSeries.Returns(returns, fine, InputRole.Returns),
        };
    }

    /// <summary>100 × the change in the log of each period's last price.</summary>
    public static ReturnTable FromPrices(List<DatedSeries> quoted, InputSettings settings, Remarks remarks)
    {
        var prices = Padding.Trim(WithoutZeros(quoted, remarks), InputRole.Prices, remarks);

        // A day with no prices is a holiday. A week or a month with none is a gap.
        var dates = SeriesJoin.AllDates(prices, withValue: false);
        dates = Spacing.IsDaily(Spacing.Of(dates) ?? 1) ? SeriesJoin.AllDates(prices, withValue: true) : dates;
        InputException.Unless(
            dates.Length > 1,
            "too-few-prices",
            $"{Words.Few(prices.Select(series => series.Source).Distinct())}: a return needs prices on two dates.",
            "prices"
        );
        InputLimits.Check("The files joined by date", (long)dates.Length * prices.Count, InputLimits.Cells, "values");
        if (HolidaysToDrop(prices, dates, settings, remarks) is [_, ..] holidays)
        {
            dates = [.. dates.Except(holidays)];
            prices = prices.ConvertAll(series => series.On(dates));
        }

        var calendar = ReturnCalendar.Of(prices, dates, settings, remarks);
        InputException.Unless(
            calendar.Dates.Length > 1,
            "too-few-prices",
            $"The prices cover one {Spacing.Describe(calendar.Step)} period, and a return needs two. "
                + "Give more prices, or leave out --frequency.",
            "frequency"
        );
        var isKept = KeptBy(calendar, settings);
        var observed = prices.ConvertAll(series => series.Observed());
        var withJumps = SuspectJumps.CheckPrices(observed, isKept, remarks);

        // A spike alone makes prices look as if they had no memory.
        Plausibility.CheckPrices(observed.FindAll(series => !withJumps.Contains(series.Name)), remarks);
        Padding.WarnOfStandstills(observed, InputRole.Prices, isKept, remarks);

        var fine = FineSeries.Among(prices, observed, calendar, settings.Frequency);
        var periods = new PartialPeriods(fine, calendar);
        var columns = prices.ConvertAll(series => new Series(series.Name, periods.FromPrices(series)));
        periods.Describe(isKept, remarks);
        PriceGaps.Describe(calendar, columns, remarks);
        return new ReturnTable(calendar, columns, 1)
        {
            Finer = () => FineSeries.Returns(prices, fine, InputRole.Prices),
        };
    }

    /// <summary>The returns from the first through <paramref name="last"/>, or null if they start later.</summary>
    public Panel? Through(DateOnly last)
    {
        var count = Array.FindLastIndex(Calendar.Dates, date => date <= last) + 1;
        return count <= FirstReturn
            ? null
            : new Panel(
                Calendar.Dates[FirstReturn..count],
                Columns.Select(series => new Series(series.Name, series.Data[FirstReturn..count]))
            );
    }

    /// <summary>
    /// Whether a date lies in a period from --from to --to. Faults on other dates are not worth a warning.
    /// </summary>
    private static Func<DateOnly, bool> KeptBy(Calendar calendar, InputSettings settings) =>
        date =>
        {
            var label = calendar.Dates[calendar.PeriodOf(date)];
            return !(label < settings.From) && !(label > settings.To);
        };

    private static List<DatedSeries> WithoutZeros(List<DatedSeries> quoted, Remarks remarks)
    {
        static int FirstZero(DatedSeries series) => series.Values.AsSpan().IndexOf(0.0);
        remarks.NoteAbout(
            "series-ended",
            quoted
                .Where(series => FirstZero(series) >= 0)
                .Select(series => $"{series.Name} (first on {series.Dates[FirstZero(series)]:O})"),
            names => $"Took prices of 0 as missing, as after a default: {names}."
        );
        return quoted.ConvertAll(series =>
            FirstZero(series) < 0
                ? series
                : series with
                {
                    Values = Array.ConvertAll(series.Values, price => price > 0 ? price : double.NaN),
                }
        );
    }

    private static List<DateOnly> HolidaysToDrop(
        List<DatedSeries> prices,
        DateOnly[] dates,
        InputSettings settings,
        Remarks remarks
    )
    {
        if (FilledHolidays.Find(prices, dates) is not ([var example, ..] and var holidays))
        {
            return [];
        }

        var found =
            $"{Words.Count(holidays.Count, "date")}, such as {example:O}, on which the prices repeat the last "
            + "ones or lie halfway to the next";
        if (settings.DropHolidays)
        {
            remarks.Note("holidays-dropped", $"Left out {found}.");
            return holidays;
        }

        remarks.Warn(
            "filled-holidays",
            $"The prices have {found}. They look like holidays that were filled in; --drop-holidays leaves them out."
        );
        return [];
    }
}
