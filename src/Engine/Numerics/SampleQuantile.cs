namespace CoVaR.Gpu.Numerics;

/// <summary>The sample quantile that interpolates between order statistics: R's default, type 7.</summary>
internal static class SampleQuantile
{
    public static double OfSorted(ReadOnlySpan<double> sorted, double level)
    {
        var position = (sorted.Length - 1) * level;
        var below = (int)position;
        var above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + ((position - below) * (sorted[above] - sorted[below]));
    }

    public static double Of(IEnumerable<double> values, double level)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return OfSorted(sorted, level);
    }
}
