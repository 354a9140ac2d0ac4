using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>Which dynamic fits make Hamiltonian moves of their trends' knots.</summary>
internal static class Knots
{
    /// <summary>Below this horizon a trend bends too much within a block of dates, and conjugate sweeps alone are faster.</summary>
    private const double ShortestHorizon = 11.5;

    public static bool Suit(Sampler sampler, bool estimatesVariances, double horizon) =>
        sampler == Sampler.Fast && !estimatesVariances && horizon >= ShortestHorizon;

    public static bool Suit(Regression regression, Sampler sampler)
    {
        if (regression.Trends == 0)
        {
            return false;
        }

        var variance = Vectors.Moments(Columns.Gather(regression.Response, regression.ObservedDates())).Variance;
        return Suit(sampler, regression.StatePrior is not null, Horizon(variance, regression.StateVariances[0]));
    }

    /// <summary>The periods in which a trend with this s² drifts by one sd of a series with this variance.</summary>
    public static double Horizon(double variance, double stateVariance) => Math.Cbrt(3 * variance / stateVariance);
}
