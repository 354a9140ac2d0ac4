namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>
/// Tells the noise between two downloads of a series from a revision. Adjusted prices are rescaled at each dividend and
/// rounded again, which moves nearly every return a little, and more where the price is low. A revision moves a few
/// returns, or all of them a lot.
/// </summary>
internal sealed class Rounding
{
    // Shares of the series' mean absolute deviation. A return that moves less than the first is never a revision, and
    // one that moves more than the second always is.
    private const double AlwaysWithin = 0.05;
    private const double NeverBeyond = 0.5;

    // A return holds four rounding errors, whose sum is at most five times its median size. The median is itself noisy.
    private const double TimesMedian = 10;
    private const int NeighboursEachSide = 10;

    /// <summary>The share by which another variable may differ, such as a size made from an adjusted price.</summary>
    private const double Relative = 0.02;

    private readonly double[] stored;
    private readonly double[] fresh;
    private readonly bool isReturn;
    private readonly double scale;

    /// <summary>Takes the two on common dates.</summary>
    public Rounding(double[] stored, double[] fresh, bool isReturn)
    {
        this.stored = stored;
        this.fresh = fresh;
        this.isReturn = isReturn;
        double[] values = [.. stored.Where(double.IsFinite).DefaultIfEmpty(0)];
        var mean = values.Average();
        scale = values.Average(value => Math.Abs(value - mean));
    }

    public double GapAt(int row) => Math.Abs(fresh[row] - stored[row]);

    public bool Explains(int row)
    {
        var gap = GapAt(row);
        if (!isReturn)
        {
            return gap <= Relative * Math.Max(scale, Math.Abs(stored[row]));
        }

        return gap <= AlwaysWithin * scale || (gap <= NeverBeyond * scale && gap <= TimesMedian * MedianGapNear(row));
    }

    /// <summary>The larger of the medians on either side, since the noise stops at the last dividend.</summary>
    private double MedianGapNear(int row) =>
        Math.Max(MedianGap(row - NeighboursEachSide, row), MedianGap(row + 1, row + 1 + NeighboursEachSide));

    private double MedianGap(int from, int to)
    {
        var rows = Enumerable.Range(from, to - from).Where(row => row >= 0 && row < stored.Length);
        double[] gaps = [.. rows.Select(GapAt).Where(double.IsFinite).Order()];
        return gaps.Length == 0 ? 0 : gaps[gaps.Length / 2];
    }
}
