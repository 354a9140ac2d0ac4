using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>Averages of earlier values. Entry s of each result rests on the values before step s alone, so there is one entry more.</summary>
internal static class Smoothing
{
    /// <summary>The exponentially weighted mean. A missing value is passed over, and ages nothing; before any value it is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Mean(double[] values, double halfLife)
    {
        var decay = Math.Pow(0.5, 1 / halfLife);
        var means = new double[values.Length + 1];
        var sum = 0.0;
        var weight = 0.0;
        means[0] = double.NaN;
        for (var step = 0; step < values.Length; step++)
        {
            if (!double.IsNaN(values[step]))
            {
                sum = (decay * sum) + values[step];
                weight = (decay * weight) + 1;
            }

            means[step + 1] = sum / weight;
        }

        return means;
    }

    /// <summary>How many values there have been, leaving out those that are missing or 0, which tell nothing of a size.</summary>
    public static double[] Count(double[] values)
    {
        var counts = new double[values.Length + 1];
        for (var step = 0; step < values.Length; step++)
        {
            counts[step + 1] = counts[step] + (Math.Abs(values[step]) > 0 ? 1 : 0);
        }

        return counts;
    }
}
