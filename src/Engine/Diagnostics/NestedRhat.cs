using System.Collections.Concurrent;
using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Diagnostics;

/// <summary>
/// Nested R-hat (Margossian and others): √(1 + B/W), where B is the variance of the superchains' means and W the mean over
/// superchains of (variance of chain means + mean variance within chains). It is defined with one draw a chain.
/// </summary>
/// <param name="Value">The statistic.</param>
/// <param name="Limit">
/// What converged chains exceed less than one time in 10,000. Short chains hold the statistic above 1 however well they have
/// converged, so the limit is 1.01 plus an F quantile of what the spread of the chain means predicts.
/// </param>
internal readonly record struct NestedRhat(double Value, double Limit)
{
    private static readonly ConcurrentDictionary<(int, int), double> FQuantiles = [];

    public static NestedRhat Of(ReadOnlySpan<double> draws, int chains, int superchains)
    {
        var (chainMeans, withinChains) = EffectiveSampleSize.ChainMoments(draws, chains);
        var (superchainMeans, betweenChains) = EffectiveSampleSize.ChainMoments(chainMeans, superchains);
        return Of(withinChains, betweenChains, Vectors.Moments(superchainMeans).Variance, chains, superchains);
    }

    /// <summary>From the mean variances within chains and between a superchain's chains, and the variance between superchains.</summary>
    public static NestedRhat Of(double withinChains, double betweenChains, double betweenSuperchains, int chains, int superchains)
    {
        var within = betweenChains + withinChains;
        var expected = betweenChains / (chains / superchains) / within;
        return new NestedRhat(
            Math.Sqrt(1 + (betweenSuperchains / within)),
            Math.Sqrt((1.01 * 1.01) + (expected * FQuantiles.GetOrAdd((superchains - 1, chains - superchains), FQuantile)))
        );
    }

    /// <summary>The 0.9999 quantile of the F distribution.</summary>
    private static double FQuantile((int Numerator, int Denominator) freedom)
    {
        var share = Beta.InvCDF(freedom.Numerator / 2.0, freedom.Denominator / 2.0, 0.9999);
        return freedom.Denominator * share / (freedom.Numerator * (1 - share));
    }
}
