namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// One column of a <see cref="StepSample"/>: its values before and after each step, NaN where it has none.
/// </summary>
internal sealed class Steps
{
    // A volume changes by more than this from one date to the next, and a price by less, even in a month.
    private const double LargestPriceMove = 0.2;

    public Steps(double[] before, double[] after)
    {
        Before = before;
        After = after;
        LogBefore = Array.ConvertAll(before, Log);
        LogAfter = Array.ConvertAll(after, Log);
        Move = Distance(LogAfter, LogBefore);
    }

    public double[] Before { get; }

    public double[] After { get; }

    public double[] LogBefore { get; }

    public double[] LogAfter { get; }

    /// <summary>The mean size of a step, in logs.</summary>
    public double Move { get; }

    /// <summary>Positive and moving, but for the few minus signs with which CRSP marks a midpoint.</summary>
    public bool CouldBePrices =>
        Move > 0 && Move < LargestPriceMove && 4 * After.Count(value => value < 0) <= After.Count(value => value > 0);

    public bool HasBothSigns =>
        Math.Min(After.Count(value => value < 0), After.Count(value => value > 0)) * 8 > After.Count(double.IsFinite);

    /// <summary>The mean of |a − b| where both are known; NaN if they never are.</summary>
    public static double Distance(double[] a, double[] b)
    {
        var sum = 0.0;
        var count = 0;
        for (var step = 0; step < a.Length; step++)
        {
            var gap = Math.Abs(a[step] - b[step]);
            if (!double.IsNaN(gap))
            {
                sum += gap;
                count++;
            }
        }

        return sum / count;
    }

    /// <summary>The mean gap to another column on the same date, in logs.</summary>
    public double GapTo(Steps other) => Distance(LogAfter, other.LogAfter);

    /// <summary>
    /// The mean gap to another column on the date before, in logs. It is small from an open to the close.
    /// </summary>
    public double GapToPrevious(Steps other) => Distance(LogAfter, other.LogBefore);

    /// <summary>
    /// Whether the column is no higher than another on nineteen dates in twenty, as real quotes have slips.
    /// </summary>
    public bool IsBelow(Steps other)
    {
        var known = 0;
        var above = 0;
        for (var step = 0; step < After.Length; step++)
        {
            var gap = other.LogAfter[step] - LogAfter[step];
            known += double.IsNaN(gap) ? 0 : 1;
            above += gap < 0 ? 1 : 0;
        }

        return known > 0 && 20 * above <= known;
    }

    /// <summary>
    /// How far the column is from being the change of <paramref name="price"/>, its change in per cent, or its previous
    /// value, relative to that change. The worst tenth is left out, for days on which a dividend was taken off.
    /// </summary>
    public double ErrorAsChangeOf(Steps price)
    {
        double Error(Func<int, double> stated, Func<int, double> change)
        {
            var steps = Enumerable
                .Range(0, After.Length)
                .Where(step => double.IsFinite(stated(step) - change(step)))
                .ToList();
            var errors = steps
                .Select(step => Math.Abs(stated(step) - change(step)))
                .Order()
                .Take(steps.Count - (steps.Count / 10));
            var size = steps.Sum(step => Math.Abs(change(step)));
            return steps.Count > 2 && size > 0 ? errors.Sum() / size : double.PositiveInfinity;
        }

        double Change(int step) => price.After[step] - price.Before[step];
        double Share(int step) => Change(step) / price.Before[step];
        double[] errors =
        [
            Error(step => After[step], Change),
            Error(step => After[step], Share),
            Error(step => After[step] / 100, Share),
            Error(step => price.After[step] - After[step], Change),
        ];
        return errors.Min();
    }

    private static double Log(double value) => value > 0 ? Math.Log(value) : double.NaN;
}
