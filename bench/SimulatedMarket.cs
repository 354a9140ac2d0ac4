using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Bench;

internal enum Errors
{
    Normal,

    /// <summary>Student's t with 3 degrees of freedom.</summary>
    HeavyTailed,

    /// <summary>A gamma of shape 2, mirrored so that losses have the long tail.</summary>
    Skewed,

    /// <summary>Student's t with 4 degrees of freedom, whose scale rises with the first regressor from 0.5 to 3 or more.</summary>
    Heteroscedastic,
}

/// <summary>One firm and one system whose conditional quantiles are linear and known. The regressors are persistent and correlated.</summary>
internal sealed class SimulatedMarket
{
    private const double FirmScale = 2.5;

    private readonly Errors errors;
    private readonly double[][] state;
    private readonly double betaSwing,
        quantile,
        median;

    /// <summary>
    /// The true measures are those at <paramref name="tau"/>. With a <paramref name="betaSwing"/>, β moves by that much either way along
    /// one wave of a sine.
    /// </summary>
    public SimulatedMarket(int dates, int regressors, Errors errors, int seed, double tau = 0.5, double betaSwing = 0)
    {
        (this.errors, this.betaSwing) = (errors, betaSwing);
        (quantile, median) = (Quantile(tau), Quantile(0.5));
        var random = new Random(seed);
        double[] Persistent(double rho)
        {
            var value = Normal.Sample(random, 0, 1);
            return [.. Enumerable.Range(0, dates).Select(_ => value = Normal.Sample(random, rho * value, Math.Sqrt(1 - (rho * rho))))];
        }

        var common = Persistent(0.9);
        state =
        [
            .. Enumerable
                .Range(0, regressors)
                .Select(index => Persistent(index % 2 == 0 ? 0.9 : 0).Zip(common, (own, shared) => (0.8 * own) + (0.6 * shared)).ToArray()),
        ];
        state[0] = Array.ConvertAll(state[0], value => Math.Exp(0.6 * value));
        double[] firm = [.. Enumerable.Range(0, dates).Select(t => Drift(t) + (FirmScale * Scale(t) * Error(random)))];
        var system = Enumerable.Range(0, dates).Select(t => (0.5 * Drift(t)) + (Beta(t) * firm[t]) + (Scale(t) * Error(random)));
        Panel = new Panel(
            Enumerable.Range(0, dates).Select(week => new DateOnly(2004, 1, 2).AddDays(7 * week)),
            [new Series("FIRM", firm), new Series("SYSTEM", system)],
            state.Select((values, index) => new Series($"X{index}", values))
        );
    }

    public Panel Panel { get; }

    public double Beta(int t) => 0.3 + (betaSwing * Math.Sin(2 * Math.PI * t / state[0].Length));

    public double Var(int t) => Drift(t) + (FirmScale * Scale(t) * quantile);

    public double Covar(int t) => (0.5 * Drift(t)) + (Beta(t) * Var(t)) + (Scale(t) * quantile);

    public double DeltaCovar(int t) => Beta(t) * FirmScale * Scale(t) * (quantile - median);

    private double Drift(int t) => state.Sum(values => 0.2 * values[t]);

    private double Scale(int t) => errors == Errors.Heteroscedastic ? 0.4 + (0.6 * state[0][t]) : 1;

    private double Error(Random random) =>
        errors switch
        {
            Errors.Normal => Normal.Sample(random, 0, 1),
            Errors.HeavyTailed => StudentT.Sample(random, 0, 1, 3),
            Errors.Skewed => 2 - Gamma.Sample(random, 2, 1),
            _ => StudentT.Sample(random, 0, 1, 4),
        };

    private double Quantile(double level) =>
        errors switch
        {
            Errors.Normal => Normal.InvCDF(0, 1, level),
            Errors.HeavyTailed => StudentT.InvCDF(0, 1, 3, level),
            Errors.Skewed => 2 - Gamma.InvCDF(2, 1, 1 - level),
            _ => StudentT.InvCDF(0, 1, 4, level),
        };
}
