using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Models;

public class VolatilityTests
{
    private static readonly FitSettings Defaults = new()
    {
        Systems = ["SYS"],
        Models = [QuantileModel.Volatility],
        Ess = 100,
    };

    private static readonly string[] Measures = ["var", "covar", "delta_covar", "covar_exceedance", "coes", "mes", "lrmes"];

    /// <summary>Over 6,000 dates an average's sampling sd is 2 to 5%, and the filters' noise fattens the tails by a few per cent more.</summary>
    [Theory]
    [InlineData(4, 0.05)]
    [InlineData(1000, 0.05)]
    [InlineData(6, 0.95)]
    public void Each_measure_is_near_its_exact_value_on_normal_and_Student_markets(double freedom, double tau)
    {
        var ratios = Enumerable.Range(0, 4).Select(seed =>
        {
            var market = new MovingMarket(Dynamics.Constant, Observed.Daily, 6000, seed, freedom: freedom);
            var series = Estimator.Fit(market.Panel, Defaults with { Taus = [tau], Measures = Measures, LastDateOnly = true }).Institutions[0].Series[0];
            double Exact(string measure) => market.Truth(measure, Math.Min(tau, 1 - tau))[0] * (tau > 0.5 && measure != "lrmes" ? -1 : 1);
            return Array.ConvertAll(Measures, measure => series.ByMeasure[measure].Average.Mean / Exact(measure));
        }).ToList();
        Assert.All(Measures.Index(), measure => Assert.InRange(ratios.Average(run => run[measure.Index]), 0.92, 1.12));
    }

    /// <summary>The dates of one sample share its coefficients' errors, so coverage is judged over samples.</summary>
    [Fact]
    public void It_follows_a_moving_market_and_its_intervals_hold_the_truth()
    {
        var runs = Enumerable
            .Range(8, 8)
            .Select(seed => new MovingMarket(Dynamics.Exponential, Observed.Daily, 2500, seed))
            .Select(market => (Market: market, Series: Estimator.Fit(market.Panel, Defaults).Institutions[0].Series[0]))
            .ToList();
        foreach (var measure in Measures[..3])
        {
            var judged = runs.ConvertAll(run =>
            {
                var estimates = run.Series.ByMeasure[measure].ByDate;
                var truths = run.Market.Truth(measure, 0.05)[^estimates.Count..];
                var held = estimates.Zip(truths, (own, truth) => own.Calibrated!.Value.Lower < truth && truth < own.Calibrated.Value.Upper ? 1.0 : 0);
                return (Correlation: Correlation.Pearson(estimates.Select(estimate => estimate.Mean), truths), Coverage: held.Average());
            });
            Assert.InRange(judged.Average(run => run.Correlation), 0.85, 1);
            Assert.InRange(judged.Average(run => run.Coverage), 0.9, 1);
        }

        Assert.NotNull(runs[0].Series.Forecast);
    }

    [Fact]
    public void No_forecast_sees_a_day_of_its_own_week_and_each_sees_the_day_before()
    {
        const int Cut = 130;
        var panel = new MovingMarket(Dynamics.Gjr, Observed.WeeklyWithDays, 150, seed: 3).Panel;
        double[] Forecasts(int firstChangedWeek, int firstChangedDay, Forecaster forecaster)
        {
            var days = panel.Days!.Changed((_, day, value) => day >= firstChangedDay ? (9 * value) - 4 : value);
            var changed = panel.Changed((_, week, value) => week >= firstChangedWeek ? (9 * value) - 20 : value).With(days);
            var settings = Defaults with { Lag = 1, Measures = ["covar_exceedance"] };
            var series = Estimator.Backtest(changed, settings, new() { Start = panel.Dates[120], Refit = 5, WithGarch = true }).Series;

            // The system's quantile is conditional on the institution's return of its own week.
            int Last(BacktestSeries own) => own.Equation == Equation.Covar ? Cut - 1 : Cut;
            return
            [
                .. series
                    .Where(own => own.Forecaster == forecaster)
                    .SelectMany(own => own.Forecasts.Where(forecast => forecast.Date <= panel.Dates[Last(own)]).Select(forecast => forecast.Forecast)),
            ];
        }

        var original = Forecasts(int.MaxValue, int.MaxValue, Forecaster.Volatility);
        Assert.Equal(11 + 10 + 11, original.Length);
        Assert.Equal(original, Forecasts(Cut, 5 * Cut, Forecaster.Volatility));
        Assert.NotEqual(original, Forecasts(Cut, (5 * Cut) - 1, Forecaster.Volatility));
        Assert.Equal(Forecasts(int.MaxValue, int.MaxValue, Forecaster.Garch), Forecasts(Cut, 5 * Cut, Forecaster.Garch));
    }

    [Fact]
    public void Gaps_late_listings_days_without_trades_and_wild_variables_leave_sensible_figures()
    {
        var basis = new MovingMarket(Dynamics.Gjr, Observed.Daily, 600, seed: 5, firms: 4).Panel;
        var untidy = basis.Changed((name, day, value) =>
            name switch
            {
                "F0" when day % 7 == 0 || day is > 200 and < 300 => double.NaN,
                "F1" when day < 540 => double.NaN,
                "F2" when day % 5 < 3 || day < 30 || day is > 400 and < 460 => 0,
                "F3" when day < 575 => double.NaN,
                _ => value,
            }
        );
        Series leverage = new("LEV", Enumerable.Range(0, 600).Select(day => 1 / (day - 300.001)));
        var panel = new Panel(untidy.Dates, untidy.Returns, [leverage, new Series("FLAT", untidy.Dates.Select(_ => 1.0))]);
        var result = Estimator.Fit(panel, Defaults with { Lag = 1, Measures = ["all"] }).Institutions;
        Assert.All(result.Take(3).SelectMany(own => own.Fits), fit => Assert.True(fit.Status == FitStatus.Ok, fit.Message));
        Assert.All(result.Take(3).SelectMany(own => own.Series[0].Measures), at => Assert.InRange(at.Var.Mean, -30, -0.1));
        Assert.All(result[3].Fits, fit => Assert.Equal("too-short", fit.Notices[0].Code));
    }

    [Fact]
    public void Levels_do_not_cross_and_units_do_not_matter()
    {
        var panel = new MovingMarket(Dynamics.Stochastic, Observed.Weekly, 470, seed: 6).Panel;
        var settings = Defaults with { Taus = [0.01, 0.02, 0.03, 0.05, 0.08, 0.1, 0.5], Ess = 400 };
        var series = Estimator.Fit(panel, settings).Institutions[0].Series;
        Assert.Equal(0, series.Sum(own => own.VarCrossings + own.CovarCrossings));
        Assert.Equal(0, series[^1].AverageDeltaCovar.Mean);
        var fractions = Estimator.Fit(panel.Changed((_, _, value) => value / 128), settings with { Taus = [0.05] }).Institutions[0].Series[0];
        Statistical.AssertClose(series[3].AverageDeltaCovar.Mean, 128 * fractions.AverageDeltaCovar.Mean, 1e-6);
    }

    [Fact]
    public void The_reference_back_end_gives_the_same_posterior()
    {
        var panel = new MovingMarket(Dynamics.Gjr, Observed.Weekly, 120, seed: 7).Panel;
        var settings = Defaults with { Taus = [0.1], Ess = 400, Measures = ["covar_exceedance"] };
        IEnumerable<ParameterSummary> On(Backend backend) =>
            Estimator.Fit(panel, settings, new() { Backend = backend }).Institutions[0].Fits.SelectMany(fit => fit.Parameters);
        Assert.All(On(Backend.Reference).Zip(On(Backend.Cpu)), pair => Statistical.AssertSameMean(pair.First, pair.Second));
    }

    [Fact]
    public void Measures_in_money_use_the_period_befores_size_and_skip_dates_without_one()
    {
        var basis = new MovingMarket(Dynamics.Gjr, Observed.Weekly, 100, seed: 8, firms: 2).Panel;
        Dictionary<string, Series> OfFirst(Func<int, double> value) => new() { ["F0"] = new("any", Enumerable.Range(0, 100).Select(value)) };
        var panel = new Panel(basis.Dates, basis.Returns) { Sizes = OfFirst(row => row < 50 ? double.NaN : row), Liabilities = OfFirst(row => 10 * row) };
        var result = Estimator.Fit(panel, Defaults with { Measures = ["all"], RankBy = "srisk", CapitalRatio = 0.1 });
        var measures = result.Institutions[0].Series[0].ByMeasure;
        Assert.Equal(panel.Dates[51], measures["srisk"].Dates[0]);

        // The tolerances are a few roundings to a single.
        Assert.Equal((0.1 * 980) - (0.9 * 98 * (1 - measures["lrmes"].ByDate[^1].Mean)), measures["srisk"].ByDate[^1].Mean, 5e-5);
        Assert.Equal(0.98 * measures["delta_covar"].ByDate[^1].Mean, measures["delta_covar_money"].ByDate[^1].Mean, 3e-6);
        Assert.Equal("F0", Assert.Single(result.Ranking).Institution);
        Assert.Contains(result.Institutions[1].Series[0].Notices, notice => notice.Code == "measure-missing");
    }

    [Fact]
    public void The_systems_level_can_differ_from_the_institutions()
    {
        var market = new MovingMarket(Dynamics.Constant, Observed.Daily, 3000, seed: 9, freedom: 1000);
        var series = Estimator.Fit(market.Panel, Defaults with { TauSystem = 0.5, LastDateOnly = true }).Institutions[0].Series[0];

        // Under normality the system's median given the VaR is what ΔCoVaR is at any level.
        Statistical.AssertClose(market.Truth("delta_covar", 0.05)[0], series.ByMeasure["covar"].Average.Mean, 0.12);
    }

    [Fact]
    public void A_model_that_cannot_give_a_measure_says_why()
    {
        var settings = Defaults with { Models = [QuantileModel.Static], Measures = ["mes"] };
        var refusal = Assert.Throws<InputException>(() => Estimator.Fit(Panels.Simulated(), settings));
        Assert.Equal(("measure-unavailable", "measures"), (refusal.Code, refusal.Setting));
        Assert.EndsWith("Use --model volatility.", refusal.Message, StringComparison.Ordinal);
    }
}
