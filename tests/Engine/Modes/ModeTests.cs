using CoVaR.Gpu.Models.Dynamic;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Tests.Backends;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Tests.Modes;

public class ModeTests
{
    [SkippableTheory]
    [InlineData(0.025)]
    [InlineData(0.5)]
    public void With_a_flat_prior_the_mode_is_quantregs(double tau)
    {
        var panel = Panels.Us19();
        var flat = new FitSettings
        {
            Systems = ["SP500"],
            Institutions = ["JPM"],
            Taus = [tau],
            Prior = Prior.Scaled with { CoefficientVariance = double.PositiveInfinity },
        };
        var fit = Estimator.Fit(panel, flat).Institutions[0].Fits.Single(fit => fit.Equation == Equation.Covar);
        var expected = Rscript.Evaluate(
            ["quantreg"],
            "coef(rq(y ~ matrix(x, length(y)), tau = tau))",
            ("y", panel.Find("SP500", "").Values),
            ("x", panel.RegressorsOf("JPM").Append(panel.Find("JPM", "")).SelectMany(series => series.Values)),
            ("tau", [tau])
        );
        Assert.Equal(11, expected.Length);
        Assert.All(expected.Zip(fit.Parameters), pair => Assert.Equal(pair.First, pair.Second.Estimate.Map, 1e-4 * pair.Second.Estimate.Sd));
    }

    [Fact]
    public void No_small_step_lowers_the_static_objective_under_an_informative_prior()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 200; trial++)
        {
            var regression = SimulatedRegression
                .Draw(random, 15 + random.Next(80), 0, 0.01 + (0.98 * random.NextDouble()), random.Next(6))
                .Regression;
            double Loss(double[] point) =>
                regression
                    .ObservedDates()
                    .Sum(date => CheckLoss.Of(regression.Response[date] - regression.Fitted(date).At(point, [], 0), regression.Tau));
            var mode = StaticMode.Of(regression);
            var coefficients = mode.Whitened.ToCoefficients(mode.Point);
            var shape = regression.SigmaPrior.Shape + regression.Dates + 1;
            AssertLeast(
                point => (shape * Math.Log(regression.SigmaPrior.Scale + Loss(point))) + PriorEnergy(regression, point),
                coefficients,
                random
            );
            Statistical.AssertClose((regression.SigmaPrior.Scale + Loss(coefficients)) / shape, mode.Sigma, 1e-6);
        }
    }

    [Fact]
    public void No_small_step_lowers_the_dynamic_objective()
    {
        const int Dates = 18;
        var random = new Random(4);

        // The levels after the first, which is 0, are an integrated Wiener process.
        var root = Matrix<double>
            .Build.Dense(Dates - 1, Dates - 1, (a, b) => Math.Pow(Math.Min(a, b) + 1, 2) * ((3 * (Math.Max(a, b) + 1)) - Math.Min(a, b) - 1) / 6)
            .Cholesky()
            .Factor;
        for (var trial = 0; trial < 60; trial++)
        {
            var regression = SimulatedRegression
                .Draw(random, Dates, 1 + (trial % 2), 0.05 + (0.9 * random.NextDouble()), estimatesVariances: false)
                .Regression;
            var (count, roots) = (regression.Coefficients, Array.ConvertAll(regression.StateVariances, variance => Math.Sqrt(variance) * root));
            double Objective(double[] point)
            {
                double[] levels =
                [
                    .. point[count..]
                        .Chunk(Dates - 1)
                        .Zip(roots)
                        .SelectMany(trend => (trend.Second * Vector<double>.Build.Dense(trend.First)).Prepend(0)),
                ];
                var loss = regression
                    .ObservedDates()
                    .Sum(date => CheckLoss.Of(regression.Response[date] - regression.Fitted(date).At(point, levels, Dates), regression.Tau));
                return (loss / 0.1) + PriorEnergy(regression, point) + (point[count..].Sum(shock => shock * shock) / 2);
            }

            var (coefficients, paths) = DynamicMode.Of(regression, StaticMode.Of(regression), 0.1);
            AssertLeast(
                Objective,
                [
                    .. coefficients,
                    .. paths.Chunk(Dates).Zip(roots).SelectMany(trend => trend.Second.Solve(Vector<double>.Build.Dense(trend.First[1..]))),
                ],
                random
            );
        }
    }

    /// <summary>The paper's Proposition 4.1, in the form that allows for points on the curve.</summary>
    [SkippableFact]
    public void On_every_us19_firm_at_most_tau_T_points_lie_below_the_dynamic_mode_and_the_rest_at_most_above()
    {
        var settings = new FitSettings
        {
            Systems = ["SP500"],
            Taus = [0.025, 0.05],
            Models = [QuantileModel.Dynamic],
            Horizon = Horizon.Of(104),
        };
        var fits = Plan.Of([new Scenario("", Panels.Us19(), settings)]).SelectMany(unit => unit.Fits).ToList();
        Assert.Equal(19 * 5, fits.Count);
        foreach (var fit in fits)
        {
            var regression = fit.Model.Prepare(fit).Design!.Regression;
            var rough = StaticMode.Of(regression);
            var (coefficients, paths) = DynamicMode.Of(regression, rough, rough.Sigma);
            double[] residuals =
            [
                .. regression
                    .ObservedDates()
                    .Select(date => regression.Response[date] - regression.Fitted(date).At(coefficients, paths, regression.Dates)),
            ];
            Assert.InRange(residuals.Count(residual => residual < -1e-5), 0, fit.Tau * residuals.Length);
            Assert.InRange(residuals.Count(residual => residual > 1e-5), 0, (1 - fit.Tau) * residuals.Length);
        }
    }

    private static double PriorEnergy(Regression regression, double[] point) =>
        regression.PriorMean.Select((mean, index) => regression.PriorPrecision[index] * Math.Pow(point[index] - mean, 2) / 2).Sum();

    private static void AssertLeast(Func<double[], double> objective, double[] point, Random random)
    {
        var least = objective(point);
        for (var step = 0; step < 100; step++)
        {
            var size = Math.Pow(10, -1 - (3 * random.NextDouble()));
            var axis = random.Next(point.Length);
            Assert.InRange(
                objective([.. point.Select((value, index) => value + (step % 2 == 0 || index == axis ? size * (random.NextDouble() - 0.5) : 0))]),
                least - 1e-6,
                double.MaxValue
            );
        }
    }
}
