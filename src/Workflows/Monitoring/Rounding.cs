namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>
/// Tells the noise between two downloads of a series from a revision. Adjusted prices are rescaled at each dividend and
/// rounded again, which moves many returns by up to two ticks: more where the price is low. A revision moves a few
/// returns, or moves them further.
/// </summary>
internal sealed class Rounding
{
    // Shares of the series' mean absolute deviation. A return that moves less than the first is never a revision, and
    // one that moves more than the second always is.
    private const double AlwaysWithin = 0.05;
    private const double NeverBeyond = 0.5;

    /// <summary>A series was rounded again if at least this share of its returns differ.</summary>
    private const double ManyDiffer = 0.05;

    /// <summary>Two, and room for the price to have moved since the tick was seen.</summary>
    private const double Ticks = 3;
    private const int Neighbours = 20;

    /// <summary>The share by which another variable may differ, such as a size made from an adjusted price.</summary>
    private const double Relative = 0.02;

    private readonly double[] stored;
    private readonly double[] fresh;
    private readonly bool isReturn;
    private readonly double scale;
    private readonly bool isRoundedAgain;

    /// <summary>Takes the two on common dates.</summary>
    public Rounding(double[] stored, double[] fresh, bool isReturn)
    {
        this.stored = stored;
        this.fresh = fresh;
        this.isReturn = isReturn;
        double[] values = [.. stored.Where(double.IsFinite).DefaultIfEmpty(0)];
        var mean = values.Average();
        scale = values.Average(value => Math.Abs(value - mean));

        // One revised price moves two returns, however short the series.
        double[] gaps = [.. Enumerable.Range(0, stored.Length).Select(GapAt).Where(double.IsFinite)];
        isRoundedAgain = gaps.Count(gap => gap > 0) > Math.Max(2, ManyDiffer * gaps.Length);
    }

    public bool Explains(int row)
    {
        var gap = GapAt(row);
        if (!isReturn)
        {
            return gap <= Relative * Math.Max(scale, Math.Abs(stored[row]));
        }

        return gap <= AlwaysWithin * scale
            || (isRoundedAgain && gap <= NeverBeyond * scale && gap <= Ticks * TickNear(row));
    }

    private double GapAt(int row) => Math.Abs(fresh[row] - stored[row]);

    /// <summary>
    /// A price that moves at all moves by a tick or more. The side with the lower price has the larger tick.
    /// </summary>
    private double TickNear(int row)
    {
        var before = Math.Max(0, row - Neighbours)..row;
        var after = (row + 1)..Math.Min(stored.Length, row + 1 + Neighbours);
        return new[] { stored[before], stored[after], fresh[before], fresh[after] }.Max(SmallestMove);
    }

    private static double SmallestMove(double[] returns) =>
        returns.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(0).Min();
}
