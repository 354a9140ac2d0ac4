using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Diagnostics;

/// <summary>Geweke's z: the mean of a chain's first tenth against that of its last half, as R's coda computes it.</summary>
internal static class Geweke
{
    public const int ShortestChain = 50;

    private const int MostOnStack = 1024;

    /// <summary>NaN for a chain that is too short or constant.</summary>
    public static double Z(ReadOnlySpan<double> chain)
    {
        if (chain.Length < ShortestChain)
        {
            return double.NaN;
        }

        var early = MeanAndItsVariance(chain[..(int)Math.Ceiling(1 + (0.1 * (chain.Length - 1)))]);
        var late = MeanAndItsVariance(chain[((int)Math.Floor(chain.Length - (0.5 * (chain.Length - 1))) - 1)..]);
        return (early.Mean - late.Mean) / Math.Sqrt(early.Variance + late.Variance);
    }

    /// <summary>The variance comes from the spectrum at zero of the Yule-Walker autoregression with the least AIC.</summary>
    private static (double Mean, double Variance) MeanAndItsVariance(ReadOnlySpan<double> draws)
    {
        var count = draws.Length;
        var mean = Vectors.Moments(draws).Mean;
        var centred = count <= MostOnStack ? stackalloc double[count] : new double[count];
        Vectors.Shift(centred, draws, -mean);
        Span<double> covariances = stackalloc double[Math.Min(count - 1, (int)Math.Floor(10 * Math.Log10(count))) + 1];
        for (var lag = 0; lag < covariances.Length; lag++)
        {
            covariances[lag] = Vectors.Dot(centred[lag..], centred) / count;
        }

        // Levinson's recursion. The weights sum to 1 − gain.
        Span<double> weights = stackalloc double[covariances.Length];
        Span<double> previous = stackalloc double[covariances.Length];
        var (innovation, gain) = (covariances[0], 1.0);
        var (leastAic, spectrum) = (count * Math.Log(innovation), innovation * count / (count - 1));
        for (var order = 1; order < covariances.Length && innovation > 0; order++)
        {
            weights.CopyTo(previous);
            var partial = covariances[order];
            for (var lag = 1; lag < order; lag++)
            {
                partial -= previous[lag] * covariances[order - lag];
            }

            weights[order] = partial /= innovation;
            for (var lag = 1; lag < order; lag++)
            {
                weights[lag] = previous[lag] - (partial * previous[order - lag]);
            }

            (innovation, gain) = (innovation * (1 - (partial * partial)), gain * (1 - partial));
            var aic = (count * Math.Log(innovation)) + (2 * order);
            if (aic < leastAic)
            {
                (leastAic, spectrum) = (aic, innovation * count / (count - order - 1) / (gain * gain));
            }
        }

        return (mean, spectrum / count);
    }
}
