namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Columns that behave as one stock's high and low, and the prices that always lie between them.</summary>
internal sealed record PriceBar(int High, int Low, List<int> Inside)
{
    // A random walk's range over a period is about twice its step. Stocks that keep their order lie much further apart.
    private const double WidestRangeInMoves = 10;

    // Independent ranges stray 0.71 of a step from their mean, and calm and wild years raise that to about 1.
    private const double FarthestStrayingInSteps = 1.5;

    // Providers keep the four prices together.
    private const int FarthestApart = 7;

    // The squares of the moves overnight and by day add up to that of the whole, so the smaller is at most 0.71 of it.
    private const double LargestGapInMoves = 0.9;

    public IEnumerable<int> Columns => Inside.Append(High).Append(Low);

    /// <summary>
    /// The bar with an open and a close if there is one, then with its bounds side by side, then the narrowest.
    /// </summary>
    public static PriceBar? Find(StepSample sample, List<int> columns)
    {
        var prices = columns.FindAll(column => sample[column].CouldBePrices);
        var bars = new List<PriceBar>();
        foreach (var (place, high) in prices.Index())
        {
            foreach (var low in prices.Take(Math.Max(0, place - FarthestApart)..(place + FarthestApart + 1)))
            {
                var range = sample[high].GapTo(sample[low]);
                if (
                    !(range > 0 && range <= WidestRangeInMoves * sample[high].Move && sample[low].IsBelow(sample[high]))
                )
                {
                    continue;
                }

                var inside = prices.FindAll(column =>
                    column != high
                    && column != low
                    && sample[low].IsBelow(sample[column])
                    && sample[column].IsBelow(sample[high])
                );
                if (inside.Count > 0)
                {
                    bars.Add(new PriceBar(high, low, inside));
                }
            }
        }

        return bars.OrderByDescending(bar => bar.HasOpenAndClose(sample))
            .ThenByDescending(bar => bar.HasBoundsSideBySide)
            .ThenBy(bar => sample[bar.High].GapTo(sample[bar.Low]))
            .FirstOrDefault();
    }

    /// <summary>
    /// Whether one price stays nearer to another, that day or the day before, than that moves in a day.
    /// </summary>
    public static bool AreTied(Steps open, Steps close) =>
        Math.Min(open.GapTo(close), open.GapToPrevious(close)) <= LargestGapInMoves * close.Move;

    public bool HasBoundsSideBySide => Math.Abs(High - Low) == 1;

    /// <summary>
    /// Whether the range starts afresh each day, or hardly varies. The gap between two stocks wanders instead: it
    /// strays much further from its mean than it moves in a day.
    /// </summary>
    public bool HasSteadyRange(StepSample sample)
    {
        double[] after = [.. sample[High].LogAfter.Zip(sample[Low].LogAfter, (high, low) => high - low)];
        double[] before = [.. sample[High].LogBefore.Zip(sample[Low].LogBefore, (high, low) => high - low)];
        var mean = after.Where(double.IsFinite).Average();
        var straying = after.Where(double.IsFinite).Average(range => Math.Abs(range - mean));
        return straying <= Math.Max(FarthestStrayingInSteps * Steps.Distance(after, before), sample[High].Move / 2);
    }

    public bool HasOpenAndClose(StepSample sample) =>
        Inside.Exists(open => Inside.Exists(close => open != close && AreTied(sample[open], sample[close])));
}
