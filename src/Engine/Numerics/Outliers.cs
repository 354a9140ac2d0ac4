using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Numerics;

/// <summary>Keeps one wild value from setting a moment.</summary>
internal static class Outliers
{
    /// <summary>The values, each held within six times their mean size of 0.</summary>
    public static double[] Bounded(double[] values)
    {
        var most = 6 * MeanSize(values);
        return Columns.Clamped(values, -most, most);
    }

    /// <summary>The mean absolute value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MeanSize(double[] values)
    {
        var sums = Vector512<double>.Zero;
        for (var at = 0; at < values.Length; at += Octet.Size)
        {
            sums += Vector512.Abs(Octet.Load(values, at));
        }

        return Vector512.Sum(sums) / values.Length;
    }
}
