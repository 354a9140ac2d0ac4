using System.Globalization;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Warns of splits, changes of unit and spikes. No value is changed: only the user can know the right one.
/// </summary>
internal static class SuspectJumps
{
    private const int SeriesShown = 20;

    // A jump is the market's doing if the median of the other series moved the same way by this share of it.
    private const double ShareOfMarket = 0.15;
    private const int SeriesInMarket = 50;

    // Typical sizes of a return: as a fraction it is below the first, and in per cent below the second.
    private const double LargestFraction = 0.15;
    private const double LargestPerCent = 30;
    private const double SmallMove = 0.1;

    /// <summary>Checks prices without missing entries, and returns the names of the series that have a jump.</summary>
    public static HashSet<string> CheckPrices(List<DatedSeries> prices, Func<DateOnly, bool> isKept, Remarks remarks)
    {
        var found = prices.Select(Moves.OfPrices).Select(AsLogs).ToList();
        Warn(
            found,
            isKept,
            "Give prices that are adjusted for splits or, if the file has a column of returns too (CRSP's "
                + "RET), give it with --returns.",
            remarks
        );
        return [.. found.Where(one => one.Jumps.Count > 0).Select(one => one.Moves.Name)];
    }

    /// <summary>Checks returns without missing entries, as fractions or per cent, simple or log.</summary>
    public static void CheckReturns(List<DatedSeries> returns, Func<DateOnly, bool> isKept, Remarks remarks)
    {
        var found = new List<Found>();
        foreach (
            var file in returns
                .Where(series => Array.Exists(series.Values, value => value < 0))
                .GroupBy(series => series.Source)
        )
        {
            var sizes = file.Select(series => ReturnUnits.TypicalSize(series.Values)).ToList();
            var sizeInFile = sizes.Median();
            var moves = file.Zip(sizes, (series, size) => (Series: series, Size: size))
                .Where(one => one.Size < LargestPerCent)
                .Select(one =>
                    AsFractions(one.Series, unit: Math.Max(one.Size, sizeInFile) < LargestFraction ? 1 : 100)
                )
                .ToList();

            // No simple return is below −100%.
            var areLogs = moves.Exists(one => Array.Exists(one.Changes, change => change < -1));
            found.AddRange(moves.Select(one => areLogs ? AsLogs(one) : AsLogsOrSimple(one)));
        }

        Warn(found, isKept, "Give returns that are adjusted for splits, or empty those cells.", remarks);
    }

    private static Moves AsFractions(DatedSeries returns, double unit)
    {
        var fractions = new double[returns.Values.Length];
        for (var t = 0; t < fractions.Length; t++)
        {
            fractions[t] = Plausibility.IsMissingCode(returns.Values[t]) ? 0 : returns.Values[t] / unit;
        }

        return new Moves(returns.Name, returns.Dates, fractions);
    }

    private static Found AsLogs(Moves moves) => new(moves, new JumpSearch(moves).Find());

    /// <summary>The reading that explains more jumps.</summary>
    private static Found AsLogsOrSimple(Moves given)
    {
        var asLogs = AsLogs(given);
        var simple = given with { Changes = [.. given.Changes] };
        foreach (ref var change in simple.Changes.AsSpan())
        {
            // A small move only serves as noise, and is near its log. A total loss has no log, and is no split.
            if (Math.Abs(change) > SmallMove)
            {
                change = change > -1 ? Math.Log(1 + change) : 0;
            }
        }

        var asSimple = new Found(simple, new JumpSearch(simple, assumedSimple: true).Find());
        return asSimple.Jumps.Count >= asLogs.Jumps.Count ? asSimple : asLogs;
    }

    private static void Warn(List<Found> found, Func<DateOnly, bool> isKept, string splitAdvice, Remarks remarks)
    {
        void About(JumpCause cause, string code, Func<string, string> sentence)
        {
            var places = new List<string>();
            foreach (var (moves, jumps) in found)
            {
                var shown = jumps
                    .Where(jump => jump.Cause == cause && (isKept(jump.Date) || isKept(jump.Back ?? jump.Date)))
                    .Where(jump => cause == JumpCause.Unit || !MovedWithMarket(jump, found))
                    .Select(Describe)
                    .ToList();
                if (shown.Count > 0)
                {
                    places.Add($"{moves.Name} on {Words.Few(shown)}");
                }
            }

            if (places.Count > 0)
            {
                var more = places.Count > SeriesShown ? $"; and {places.Count - SeriesShown} more series" : "";
                remarks.Warn(code, sentence(string.Join("; ", places.Take(SeriesShown)) + more));
            }
        }

        About(JumpCause.Unit, "unit-change", places =>
            "A change of unit, such as between pence and pounds, is the likely cause of a jump in the price "
            + $"of {places}. "
            + "Such a false return can decide the ranking. Put the whole series in one unit."
        );
        About(JumpCause.Split, "likely-split", places =>
            $"A split that the data are not adjusted for is the likely cause of a jump in the price of {places}. "
            + $"Such a false return can decide the ranking. {splitAdvice}"
        );
        About(JumpCause.Spike, "price-spike", places =>
            $"A wrong price is the likely cause of a spike that reverses in {places}. "
            + "Such false returns can decide the ranking. Correct or empty those cells."
        );
    }

    private static bool MovedWithMarket(Jump jump, List<Found> all)
    {
        var others = all.Take(SeriesInMarket)
            .Where(series => !series.JumpDates.Contains(jump.Date))
            .Select(series => series.Moves.On(jump.Date))
            .Where(double.IsFinite);
        return others.Median() / jump.Change >= ShareOfMarket;
    }

    private static string Describe(Jump jump)
    {
        var factor = jump.Factor.ToString("0.##", CultureInfo.InvariantCulture);
        var back = jump.Back is { } date ? $", back on {date:O}" : "";
        return $"{jump.Date:O} ({(jump.Change < 0 ? '÷' : '×')}{factor}{back})";
    }

    private sealed record Found(Moves Moves, List<Jump> Jumps)
    {
        public HashSet<DateOnly> JumpDates { get; } = [.. Jumps.Select(jump => jump.Date)];
    }
}
