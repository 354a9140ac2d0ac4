using System.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// Roughly how many sweeps a fit needs for each effective draw, as measured on weekly returns with ten regressors. It sets
/// the defaults and the cost estimates; diagnostics alone decide when a fit has converged.
/// </summary>
internal readonly record struct ExpectedMixing(double SweepsPerDraw)
{
    /// <summary>The dates for each coefficient in the data on which it was measured.</summary>
    private const double UsualDates = 50;

    /// <summary>A power of two, so that fits at nearby levels can share a vector.</summary>
    public int Warmup => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(WarmupDraws * SweepsPerDraw, 32, 8192));

    /// <summary>The effective draws that a chain takes to forget its start.</summary>
    private double WarmupDraws { get; init; } = 20;

    public int Thin => (int)Math.Clamp(Math.Round(SweepsPerDraw), 1, 1000);

    /// <summary>With σ fixed at its honest value the posterior is wide enough to smooth the kinks over, and every trajectory crosses it.</summary>
    public static ExpectedMixing WithFixedSigma(double tau, Sampler sampler) =>
        sampler == Sampler.Fast ? Hamiltonian(2) : Of(tau, dynamic: false, estimatesVariances: false, sampler);

    /// <summary>A dynamic fit that <see cref="Knots"/> suit.</summary>
    public static ExpectedMixing WithKnots(double tau) => new(1.7 + (0.018 / Math.Min(tau, 1 - tau)));

    public static ExpectedMixing Of(Regression regression, Sampler sampler) =>
        regression switch
        {
            { Trends: 0, SigmaPrior.IsFixed: true } => WithFixedSigma(regression.Tau, sampler),
            _ when Knots.Suit(regression, sampler) => WithKnots(regression.Tau),
            _ => Of(regression.Tau, regression.Trends > 0, regression.StatePrior is not null, sampler, (double)regression.Dates / regression.Coefficients),
        };

    public static ExpectedMixing Of(double tau, bool dynamic, bool estimatesVariances, Sampler sampler, double datesPerCoefficient = UsualDates)
    {
        var tail = Math.Min(tau, 1 - tau);
        if (!dynamic && sampler == Sampler.Fast)
        {
            // With less than a point in the tail for each coefficient, the posterior is a cone whose walls steepen with the level.
            var tailPoints = Math.Max(0.05, tail * datesPerCoefficient);
            return Hamiltonian(2.8 + (0.07 / (tailPoints * Math.Sqrt(tail))));
        }

        var conjugate = 4 + (1.5 / tail);
        return new ExpectedMixing(
            (dynamic, estimatesVariances, sampler) switch
            {
                (true, false, Sampler.Fast) => conjugate / 3,
                (true, true, Sampler.Fast) => 5 * conjugate,
                (true, true, _) => 200 + (8 * conjugate),
                _ => conjugate,
            }
        );
    }

    /// <summary>The sweeps between draws that are all but independent, in their spread as well as their mean. Few of those forget a start.</summary>
    private static ExpectedMixing Hamiltonian(double sweepsPerDraw) => new(sweepsPerDraw) { WarmupDraws = 9 };
}
