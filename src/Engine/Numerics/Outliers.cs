namespace CoVaR.Gpu.Numerics;

/// <summary>Keeps one wild value from setting a moment.</summary>
internal static class Outliers
{
    /// <summary>The values, each held within six times their mean size of 0.</summary>
    public static double[] Bounded(double[] values)
    {
        var most = 6 * values.Average(Math.Abs);
        return Array.ConvertAll(values, value => Math.Clamp(value, -most, most));
    }
}
