using CoVaR.Gpu.Backtesting.Garch;

namespace CoVaR.Gpu.Tests.Backtesting;

public class GarchTests
{
    private static readonly Panel Market = new MovingMarket(Dynamics.Gjr, Observed.Daily, 3000, seed: 2, freedom: 6).Panel;

    /// <summary>fGarch writes the news as a(|e| − g·e)², so Alpha = a(1 − g)² and Gamma = 4ag.</summary>
    [SkippableFact]
    public void The_variance_model_is_that_of_fGarch()
    {
        var returns = Market.Returns[0].Values.ToArray();
        var expected = Rscript.Evaluate(
            ["fGarch"],
            """
            y <- returns - mean(returns)
            p <- coef(garchFit(~ aparch(1, 1), data = y, delta = 2, include.delta = FALSE, include.mean = FALSE, trace = FALSE))
            c(p["omega"], p["alpha1"] * (1 - p["gamma1"])^2, 4 * p["alpha1"] * p["gamma1"], p["beta1"])
            """,
            ("returns", returns)
        );
        var model = GjrGarch.Fit(returns);
        Assert.All(expected.Zip([model.Omega, model.Alpha, model.Gamma, model.Beta]), pair => Assert.Equal(pair.First, pair.Second, 0.003));
    }

    [SkippableFact]
    public void The_correlation_model_is_that_of_a_matrix_likelihood_maximised_in_R()
    {
        double[] Standardised(Series series)
        {
            var model = GjrGarch.Fit([.. series.Values]);
            return [.. series.Values.Zip(model.Volatilities([.. series.Values]), (value, sd) => (value - model.Mean) / sd)];
        }

        double[][] both = [.. Market.Returns.Select(Standardised)];
        var expected = Rscript.Evaluate(
            [],
            """
            z <- cbind(first, second)
            n <- nrow(z)
            S <- crossprod(z) / n
            deviance <- function(p) {
              if (min(p) <= 0 || p[1] + p[2] >= 1 || p[3] <= 2) return(1e10)
              q <- function(i, j) filter(c(S[i, j], (1 - p[1] - p[2]) * S[i, j] + p[1] * (z[, i] * z[, j])[-n]), p[2], "recursive")
              r <- q(1, 2) / sqrt(q(1, 1) * q(2, 2))
              s <- sqrt((p[3] - 2) / p[3])
              given <- s * sqrt((1 - r^2) * (p[3] + (z[, 1] / s)^2) / (p[3] + 1))
              -sum(dt(z[, 1] / s, p[3], log = TRUE) - log(s) + dt((z[, 2] - r * z[, 1]) / given, p[3] + 1, log = TRUE) - log(given))
            }
            optim(c(0.02, 0.95, 8), deviance, control = list(parscale = c(0.01, 0.01, 1), reltol = 1e-11))$par
            """,
            ("first", both[0]),
            ("second", both[1])
        );
        var model = StudentDcc.Fit(both[0], both[1]);
        Assert.All(expected.Zip([model.News, model.Memory, model.Freedom]), pair => Statistical.AssertClose(pair.First, pair.Second, 0.02));
    }

    [Fact]
    public void On_a_market_of_its_own_form_the_benchmark_forecasts_the_true_quantiles()
    {
        var market = new MovingMarket(Dynamics.Gjr, Observed.Daily, 5000, seed: 4, freedom: 6);
        var settings = new FitSettings { Systems = ["SYS"], Models = [QuantileModel.Volatility], Measures = ["covar_exceedance"], Lag = 1, Ess = 100 };
        var series = Estimator.Backtest(market.Panel, settings, new() { Refit = 2500, WithGarch = true }).Series.Where(own => own.Forecaster == Forecaster.Garch).ToList();
        double Ratio(BacktestSeries own, string measure) => own.Forecasts.Zip(market.Truth(measure, 0.05)[2500..], (made, truth) => made.Forecast / truth).Average();
        Assert.Equal(1, Ratio(series[0], "var"), 0.1);
        Assert.Equal(1, Ratio(series[2], "covar_exceedance"), 0.15);
        Assert.Equal(0.05, series[1].HitRate!.Value, 0.018);
        Assert.Equal(Math.Round(series[0].HitRate!.Value * 2500), series[1].DistressForecasts!.Value);
    }
}
