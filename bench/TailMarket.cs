using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Bench;

/// <summary>How a <see cref="TailMarket"/> departs from errors that are alike.</summary>
internal enum TailDesign
{
    Alike,
    ScaleMoves,
    BetaRises,

    /// <summary>The paper's six state variables as they were, with a scale that follows the VIX.</summary>
    RealRegressors,

    /// <summary>Volatility clusters as in a GARCH, and the regressors know it only roughly.</summary>
    Clustered,

    /// <summary>β is 0.3, but 0.55 in the system's worst eighth.</summary>
    Contagion,

    /// <summary>The lower tail goes from normal to a t with 3 degrees of freedom as a regressor rises.</summary>
    ShapeMoves,

    /// <summary>β is 0.2 at the median and above, and rises to 0.45 in the far tail.</summary>
    TailBeta,
}

/// <summary>One firm and one system over 470 weeks, made from quantile functions that are linear in the regressors.</summary>
internal sealed class TailMarket(TailDesign design, double[][] realRegressors)
{
    public const int Dates = 470;

    /// <summary>A sample this long stands in for the population, where the best linear quantiles have no closed form.</summary>
    public const int Population = 300_000;

    private const int Regressors = 6;

    private static readonly Func<double, double> Gaussian = level => Normal.InvCDF(0, 1, level);
    private static readonly Func<double, double> Student3 = Tabulated(3);
    private static readonly Func<double, double> Student5 = Tabulated(5);

    public Panel Draw(int seed, int dates = Dates)
    {
        var random = new Random(seed);
        var state = design == TailDesign.RealRegressors ? Repeated(dates) : Simulated(random, dates);
        var firm = new double[dates];
        var system = new double[dates];
        var variance = 1.0;
        for (var date = 0; date < dates; date++)
        {
            var own = random.NextDouble();
            var other = random.NextDouble();
            var first = state[0][date];
            var scale = design switch
            {
                TailDesign.ScaleMoves => 0.4 + (0.6 * first),
                TailDesign.RealRegressors => first / 20,
                TailDesign.Clustered => Math.Sqrt(variance),
                _ => 1,
            };
            if (design == TailDesign.Clustered)
            {
                state[0][date] = scale * Math.Exp(Normal.Sample(random, 0, 0.3));
            }

            double Error(double level) =>
                design switch
                {
                    TailDesign.Alike => Gaussian(level),
                    TailDesign.ShapeMoves when level < 0.5 => double.Lerp(Gaussian(level), Student3(level), Math.Min(1, first / 3)),
                    TailDesign.ShapeMoves => Gaussian(level),
                    _ => Student5(level),
                };
            var drift = design == TailDesign.RealRegressors ? 0.4 * state[^1][date] : 0.3 * state[1][date];
            firm[date] = drift + (2.5 * scale * Error(own));
            var beta = design switch
            {
                TailDesign.BetaRises => 0.4 - (0.25 * other),
                TailDesign.TailBeta => 0.2 + (0.25 * Math.Pow(Math.Max(0, 1 - (2 * other)), 2)),
                TailDesign.Contagion when other < 0.125 => 0.55,
                _ => 0.3,
            };
            system[date] = (0.5 * drift) + (beta * firm[date]) + (1.3 * scale * Error(other));
            variance = 0.04 + (0.84 * variance) + (0.06 * 0.6 * variance * (Math.Pow(Error(own), 2) + Math.Pow(Error(other), 2)));
        }

        return new Panel(
            Enumerable.Range(0, dates).Select(date => new DateOnly(1000, 1, 3).AddDays(7 * date)),
            [new Series("FIRM", firm), new Series("SYSTEM", system)],
            state.Select((values, index) => new Series($"X{index}", values))
        );
    }

    /// <summary>A t's quantile function, interpolated on a fine grid of normal scores, since the exact one is slow.</summary>
    private static Func<double, double> Tabulated(double freedom)
    {
        const int Steps = 100;
        const double Widest = 4.7;
        double[] table = [.. Enumerable.Range(0, (int)(2 * Widest * Steps) + 2).Select(step => new Student(freedom).Quantile(Normal.CDF(0, 1, ((double)step / Steps) - Widest)))];
        return level =>
        {
            var place = (Math.Clamp(Gaussian(level), -Widest, Widest) + Widest) * Steps;
            return double.Lerp(table[(int)place], table[(int)place + 1], place - (int)place);
        };
    }

    /// <summary>Persistent regressors, of which the first is positive and skewed, and every third has fat tails.</summary>
    private static double[][] Simulated(Random random, int dates)
    {
        double[] Column(int index)
        {
            var value = Normal.Sample(random, 0, 1);
            double Next() => index % 3 == 2 ? Student5(random.NextDouble()) : value = Normal.Sample(random, 0.85 * value, Math.Sqrt(1 - (0.85 * 0.85)));
            return [.. Enumerable.Range(0, dates).Select(_ => index == 0 ? Math.Exp(0.5 * Next()) : Next())];
        }

        return [.. Enumerable.Range(0, Regressors).Select(Column)];
    }

    private double[][] Repeated(int dates) =>
        Array.ConvertAll(realRegressors, column => Enumerable.Range(0, dates).Select(date => column[date % column.Length]).ToArray());
}
