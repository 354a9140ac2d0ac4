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
        var bounded = GC.AllocateUninitializedArray<double>(values.Length);
        Vectors.Clamp(bounded, values, -most, most);
        return bounded;
    }

    /// <summary>The values that have <paramref name="beyond"/> others below them and above them. It is quick while those are few.</summary>
    public static (double Least, double Most) InnerRange(double[] values, int beyond) => (Lowest(values, 1, beyond), -Lowest(values, -1, beyond));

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

    /// <summary>Of the values times a sign, that with <paramref name="beyond"/> others below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Lowest(double[] values, double sign, int beyond)
    {
        var lowest = Columns.Filled(beyond + 1, double.PositiveInfinity);
        foreach (var given in values)
        {
            var value = sign * given;
            if (value < lowest[beyond])
            {
                var place = beyond;
                for (; place > 0 && value < lowest[place - 1]; place--)
                {
                    lowest[place] = lowest[place - 1];
                }

                lowest[place] = value;
            }
        }

        return lowest[beyond];
    }
}
