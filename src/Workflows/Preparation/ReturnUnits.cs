using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Finds where a series of returns goes from fractions to per cent, or back, as when two downloads are pasted together.
/// </summary>
internal static class ReturnUnits
{
    // The log of a return's size has a standard deviation near 1.2, so the mean of 20 is known to 0.3, and of 8 to 0.4.
    private const int Window = 20;
    private const int ShortestWindow = 8;
    private const int Sample = 50;

    // The units are 100 apart. Volatility seldom changes even tenfold from one month to the next.
    private static readonly double SmallestShift = Math.Log(40);

    /// <summary>The geometric mean of a sample of the sizes that are not 0. A few false returns barely move it.</summary>
    public static double TypicalSize(double[] returns)
    {
        var moved = returns.AsSpan().Contains(0.0) ? Array.FindAll(returns, value => value != 0) : returns;
        var stride = Math.Max(1, moved.Length / Sample);
        var sums = SumsOfLogSizes([
            .. Enumerable.Range(0, moved.Length / stride).Select(index => moved[index * stride]),
        ]);
        return Math.Exp(sums[^1] / (sums.Length - 1));
    }

    /// <summary>Checks returns without missing entries.</summary>
    public static void Check(List<DatedSeries> returns, Func<DateOnly, bool> isKept, Remarks remarks)
    {
        var places = returns
            .Where(series => MayShift(series.Values))
            .Select(series => (series.Name, Dates: Words.Few(Shifts(series).Where(isKept).Select(date => $"{date:O}"))))
            .Where(series => series.Dates.Length > 0)
            .Select(series => $"{series.Name} near {series.Dates}");
        remarks.WarnAbout("unit-change", places, listed =>
            "A change of unit, such as between per cent and decimals, is the likely cause of a lasting change "
            + $"in the size of the returns of {listed}. "
            + "Put the whole series in one unit."
        );
    }

    /// <summary>Spares most series the logs: across a shift, the sizes in short blocks differ at least tenfold.</summary>
    private static bool MayShift(double[] returns)
    {
        if (returns.Length <= 2 * ShortestWindow)
        {
            return true;
        }

        var twoBack = double.NaN;
        var oneBack = double.NaN;
        for (var start = 0; start < returns.Length; start += ShortestWindow)
        {
            var size = 0.0;
            foreach (var value in returns.AsSpan(Math.Min(start, returns.Length - ShortestWindow), ShortestWindow))
            {
                size += Math.Abs(value);
            }

            // The block between the two may hold the shift itself.
            if (size > 10 * twoBack || twoBack > 10 * size)
            {
                return true;
            }

            twoBack = oneBack;
            oneBack = size;
        }

        return false;
    }

    /// <summary>
    /// Of each stretch of dates at which the sizes before and after are far apart, the date where they are furthest.
    /// </summary>
    private static IEnumerable<DateOnly> Shifts(DatedSeries series)
    {
        var sums = SumsOfLogSizes(series.Values);
        var count = sums.Length - 1;
        DateOnly[]? dates = null;
        var best = -1;
        var bestShift = 0.0;
        for (var t = ShortestWindow; t <= count - ShortestWindow; t++)
        {
            var before = Math.Min(Window, t);
            var after = Math.Min(Window, count - t);
            var shift = Math.Abs(((sums[t + after] - sums[t]) / after) - ((sums[t] - sums[t - before]) / before));
            if (shift > Math.Max(SmallestShift, bestShift))
            {
                best = t;
                bestShift = shift;
            }

            if (best >= 0 && (t == best + (Window / 2) || t == count - ShortestWindow))
            {
                dates ??= [.. series.Dates.Where((_, row) => series.Values[row] != 0)];
                yield return dates[best];
                best = -1;
                bestShift = 0;
            }
        }
    }

    /// <summary>Entry k is the sum of log |r| over the first k returns that are not 0.</summary>
    private static double[] SumsOfLogSizes(double[] returns)
    {
        var sums = new double[returns.Length - returns.AsSpan().Count(0.0) + 1];
        var count = 0;
        foreach (var value in returns)
        {
            if (value != 0)
            {
                sums[count + 1] = sums[count] + Math.Log(Math.Abs(value));
                count++;
            }
        }

        return sums;
    }
}
