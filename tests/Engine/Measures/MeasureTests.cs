using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Measures;

public class MeasureTests
{
    /// <summary>A few roundings of a value below 10 to a single. Monte Carlo error is about 0.01.</summary>
    private const double SinglePrecision = 3e-6;

    private static readonly FitSettings Defaults = new() { Systems = ["SYS"] };

    [Fact]
    public void Measures_and_the_forecast_are_the_formulas_applied_to_the_draws_and_the_lagged_regressors()
    {
        var panel = Panels.Simulated(firms: 1);
        var result = Estimator.Fit(panel, Defaults with { Lag = 2, Draws = 125, KeepDraws = true }).Institutions[0];
        var series = result.Series[0];
        (double Var, double Covar, double Delta) At(int row, Func<ParameterSummary, double> value)
        {
            double Line(int fit) =>
                result
                    .Fits[fit]
                    .Parameters.Zip([1, .. panel.State.Select(state => state.Values[row - 2])], (parameter, x) => value(parameter) * x)
                    .Sum();
            var beta = value(result.Fits[2].Parameters.Single(parameter => parameter.Name == "beta"));
            return (Line(0), Line(2) + (beta * Line(0)), beta * (Line(0) - Line(1)));
        }

        Assert.Equal(panel.Dates[^1].AddDays(7), series.Forecast!.Value.Date);
        foreach (var (row, measures) in new[] { (2, series.Measures[0]), (131, series.Measures[129]), (200, series.Forecast.Value) })
        {
            var draws = Enumerable.Range(0, 1000).Select(draw => At(row, parameter => parameter.Draws[draw])).ToList();
            Assert.Equal(draws.Average(draw => draw.Var), measures.Var.Mean, SinglePrecision);
            Assert.Equal(draws.Average(draw => draw.Covar), measures.Covar.Mean, SinglePrecision);
            Assert.Equal(draws.Select(draw => draw.Delta).StandardDeviation(), measures.DeltaCovar.Sd, SinglePrecision);
            Assert.Equal(At(row, parameter => parameter.Estimate.Map).Delta, measures.DeltaCovar.Map, 1e-7);
        }

        Assert.Equal(series.Measures.Average(at => at.DeltaCovar.Mean), series.AverageDeltaCovar.Mean, SinglePrecision);
        Assert.Equal(
            series.Measures.Count(at => panel.Returns[0].Values[panel.Dates.ToList().IndexOf(at.Date)] < at.Var.Mean) / 198.0,
            result.Fits[0].HitRate
        );
    }

    [Fact]
    public void At_the_median_delta_covar_is_exactly_zero() =>
        Assert.All(Estimator.Fit(Panels.Simulated(firms: 1), Defaults with { Taus = [0.5] }).Institutions[0].Series[0].Measures, at =>
            Assert.Equal((0, 0, new Interval(0, 0)), (at.DeltaCovar.Mean, at.DeltaCovar.Sd, at.DeltaCovar.Calibrated!.Value))
        );

    [Fact]
    public void A_moving_beta_is_recovered()
    {
        var (random, basis) = (new Random(8), Panels.Simulated(dates: 600, firms: 1));
        static double Beta(int row) => 0.5 + (0.4 * Math.Sin(row / 70.0));
        var panel = basis.Changed((name, row, value) => name == "SYS" ? Normal.Sample(random, Beta(row) * basis.Returns[0].Values[row], 0.5) : value);
        var measures = Estimator
            .Fit(panel, Defaults with { Models = [QuantileModel.Dynamic], Taus = [0.25], Horizon = Horizon.Of(150), Ess = 300 })
            .Institutions[0]
            .Series[0]
            .Measures;

        // The best constant misses by 0.28.
        Assert.InRange(measures.Select((at, row) => at.Beta!.Value.Mean - Beta(row)).RootMeanSquare(), 0, 0.06);
        Assert.InRange(measures.Select((at, row) => at.Beta!.Value.Map - Beta(row)).RootMeanSquare(), 0, 0.07);
        Assert.InRange(
            measures.Where((at, row) => at.Beta!.Value.Calibrated is { } band && band.Lower < Beta(row) && Beta(row) < band.Upper).Count(),
            510,
            600
        );
    }

    [Fact]
    public void A_fit_that_hugs_the_data_is_warned_of_and_claims_no_calibrated_interval()
    {
        var result = Estimator
            .Fit(Panels.Simulated(dates: 300, firms: 1), Defaults with { Models = [QuantileModel.Dynamic], Horizon = Horizon.Of(3), Draws = 400 })
            .Institutions[0];
        Assert.Matches("hugs the data: .* where 15 are expected.*use a longer horizon", result.Fits[0].Message);
        Assert.DoesNotContain("hugs", result.Fits[1].Message, StringComparison.Ordinal);
        Assert.Null(result.Series[0].AverageDeltaCovar.Calibrated);
    }

    /// <summary>The full study is in bench. Here 300 runs give a coverage with a sd of 1.3 points.</summary>
    [Fact]
    public void Calibrated_intervals_cover_the_truth_where_the_HPD_does_not()
    {
        var z = Normal.InvCDF(0, 1, 0.05);
        var runs = Enumerable
            .Range(0, 300)
            .Select(seed =>
            {
                var panel = Panels.Simulated(dates: 300, firms: 1, seed: seed);
                var series = Estimator
                    .Fit(panel, Defaults with { LastDateOnly = true, Chains = 4, Draws = 150 }, new() { Threads = 1 })
                    .Institutions[0]
                    .Series[0];
                var (at, var) = (series.Measures[0], panel.State[0].Values[^1] + (2 * z));
                return new[]
                {
                    (series.AverageBeta, 0.4),
                    (at.Var, var),
                    (at.Covar, (0.5 * panel.State[0].Values[^1]) + (0.4 * var) + z),
                    (at.DeltaCovar, 0.8 * z),
                    (series.AverageDeltaCovar, 0.8 * z),
                };
            })
            .ToList();
        double Coverage(int quantity, Func<Estimate, Interval> interval) =>
            runs.Average(run =>
                interval(run[quantity].Item1) is var (lower, upper) && lower < run[quantity].Item2 && run[quantity].Item2 < upper ? 1.0 : 0
            );
        Assert.All(Enumerable.Range(0, 5), quantity => Assert.InRange(Coverage(quantity, estimate => estimate.Calibrated!.Value), 0.91, 0.99));
        Assert.All(Enumerable.Range(0, 5), quantity => Assert.InRange(Coverage(quantity, estimate => estimate.Hpd), 0.4, 0.8));
    }

    /// <summary>With no regressor and many dates, the two quantiles' variances and covariance are known in closed form.</summary>
    [Fact]
    public void The_interval_of_delta_covar_allows_for_the_correlation_between_var_and_median()
    {
        const int Dates = 3000;
        var ratios = Enumerable
            .Range(0, 12)
            .Select(seed =>
            {
                var basis = Panels.Simulated(Dates, firms: 1, regressors: 0, seed);
                var panel = basis.Changed((name, row, value) => name == "SYS" ? basis.Returns[0].Values[row] + (1e-3 * value) : value);
                var estimate = Estimator.Fit(panel, Defaults with { Taus = [0.25], LastDateOnly = true }).Ranking[0].Average.DeltaCovar;
                var (low, middle) = (Normal.PDF(0, 2, Normal.InvCDF(0, 2, 0.25)), Normal.PDF(0, 2, 0));
                var variance = (0.1875 / (low * low)) + (0.25 / (middle * middle)) - (2 * 0.125 / (low * middle));
                return (estimate.Calibrated!.Value.Upper - estimate.Mean) / (1.96 * Math.Sqrt(variance / Dates));
            });

        // Treating the two as independent would give 1.53. One ratio has a sd near 0.1.
        Assert.InRange(ratios.Average(), 0.88, 1.15);
    }

    [Fact]
    public void Crossing_quantiles_are_counted_and_rearranging_sorts_them()
    {
        var settings = Defaults with { Taus = [0.06, 0.05, 0.055], Ess = 200 };
        var panel = Panels.Simulated(dates: 80, firms: 1, regressors: 5);
        var (plain, sorted) = (
            Estimator.Fit(panel, settings).Institutions[0].Series,
            Estimator.Fit(panel, settings with { Rearrange = true }).Institutions[0].Series
        );
        Assert.Equal(plain[1].Measures.Zip(plain[0].Measures).Count(pair => pair.First.Var.Mean < pair.Second.Var.Mean), sorted[1].VarCrossings);
        Assert.True(sorted.Sum(series => series.VarCrossings) > 0);
        Assert.All(Enumerable.Range(0, 80), date =>
            Assert.Equal(plain.Select(series => series.Measures[date].Covar.Mean).Order(), sorted.Select(series => series.Measures[date].Covar.Mean))
        );
    }

    [Fact]
    public void The_system_fit_is_listed_once_and_delta1_is_the_ratio_of_the_slopes()
    {
        var result = Estimator.Fit(Panels.Simulated(regressors: 1), Defaults with { CompareVar = true });
        var system = Assert.Single(result.Institutions.SelectMany(own => own.Fits), fit => fit.Equation == Equation.System);
        var fits = result.Institutions[1].Fits;
        var covarSlope = fits[2].Parameters[1].Estimate.Map + (fits[2].Parameters[2].Estimate.Map * fits[0].Parameters[1].Estimate.Map);
        Assert.Null(system.Institution);
        Assert.Equal(covarSlope / system.Parameters[1].Estimate.Map, result.Institutions[1].Series[0].CovarOnSystemVar!.Delta1, 1e-7);
    }
}
