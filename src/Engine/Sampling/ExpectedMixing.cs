using System.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// Roughly how many sweeps a fit needs for each effective draw, as measured on weekly returns with ten regressors. It sets
/// the defaults and the cost estimates; diagnostics alone decide when a fit has converged.
/// </summary>
internal readonly record struct ExpectedMixing(double SweepsPerDraw)
{
    /// <summary>A power of two, so that fits at nearby levels can share a vector.</summary>
    public int Warmup => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(20 * SweepsPerDraw, SweepsPerDraw < 1.5 ? 32 : 128, 8192));

    public int Thin => (int)Math.Clamp(Math.Round(SweepsPerDraw), 1, 1000);

    /// <summary>With σ fixed at its honest value the posterior is wide enough to smooth the kinks over, and every trajectory crosses it.</summary>
    public static ExpectedMixing WithFixedSigma(double tau, Sampler sampler) =>
        sampler == Sampler.Fast ? new ExpectedMixing(1.2) : Of(tau, dynamic: false, estimatesVariances: false, sampler);

    public static ExpectedMixing Of(Regression regression, Sampler sampler) =>
        regression is { Trends: 0, SigmaPrior.IsFixed: true }
            ? WithFixedSigma(regression.Tau, sampler)
            : Of(regression.Tau, regression.Trends > 0, regression.StatePrior is not null, sampler);

    public static ExpectedMixing Of(double tau, bool dynamic, bool estimatesVariances, Sampler sampler)
    {
        var tail = Math.Min(tau, 1 - tau);
        var conjugate = 4 + (1.5 / tail);
        return new ExpectedMixing(
            (dynamic, estimatesVariances, sampler) switch
            {
                (false, _, Sampler.Fast) => 1.5 + (0.04 / tail),
                (true, false, Sampler.Fast) => conjugate / 3,
                (true, true, Sampler.Fast) => 5 * conjugate,
                (true, true, _) => 200 + (8 * conjugate),
                _ => conjugate,
            }
        );
    }
}
