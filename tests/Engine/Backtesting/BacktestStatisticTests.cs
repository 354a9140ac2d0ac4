using CoVaR.Gpu.Backtesting;
using CoVaR.Gpu.Risk;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Tests.Backtesting;

public class BacktestStatisticTests
{
    private readonly Random random = new(6);

    [SkippableFact]
    public void Each_statistic_matches_a_calculation_in_R()
    {
        var (forecasts, rival, returns) = (Autoregression(300, 0.9, -1.3), Autoregression(300, 0.5, -1.6), Autoregression(300, 0.3, 0));
        bool[] hits = [.. returns.Zip(forecasts, (realised, forecast) => realised < forecast)];
        var expected = Rscript.Evaluate(
            [],
            """
            tau <- 0.1; h <- as.numeric(y < f); n <- length(h)
            uc <- 2 * (sum(dbinom(h, 1, mean(h), log = TRUE)) - sum(dbinom(h, 1, tau, log = TRUE)))
            markov <- glm(h[-1] ~ h[-n], family = binomial); cc <- uc + markov$null.deviance - markov$deviance
            lags <- embed(h - tau, 5); dq <- sum(fitted(lm(lags[, 1] ~ lags[, -1] + f[-(1:4)]))^2) / (tau * (1 - tau))
            cosines <- function(z) {
              r <- acf(z, plot = FALSE)$acf[2]
              k <- max(1, floor(min(0.4 * n^(2/3), if (r > 0) n * (1 - r) / (3 * pi * sqrt(r)) else n)))
              c(n * mean((sqrt(2 / n) * cos(pi * outer(1:k, (1:n - 0.5) / n)) %*% z)^2), k)
            }
            loss <- function(q) (y - q) * (tau - (y < q)); d <- loss(f) - loss(g); v <- cosines(d); dm <- sum(d) / sqrt(v[1])
            line <- lm(g ~ f); w <- cosines((f - mean(f)) * resid(line)); se <- sqrt(w[1]) / sum((f - mean(f))^2)
            c(uc, pchisq(uc, 1, lower.tail = FALSE), cc, pchisq(cc, 2, lower.tail = FALSE), dq, dm, 2 * pt(-abs(dm), v[2]), coef(line), se, 2 * pt(-abs(coef(line)[2] - 1) / se, w[2]))
            """,
            ("y", returns),
            ("f", forecasts),
            ("g", rival)
        );

        var (kupiec, christoffersen) = (CoverageTests.Kupiec(hits, 0.1)!.Value, CoverageTests.Christoffersen(hits, 0.1)!.Value);
        var (comparison, line) = (DieboldMariano.Of(Series(forecasts, returns), Series(rival, returns))!, SystemVarRegression.Of(forecasts, rival)!);
        double[] actual =
        [
            kupiec.Statistic,
            kupiec.PValue,
            christoffersen.Statistic,
            christoffersen.PValue,
            CoverageTests.DynamicQuantile(hits, forecasts, 0.1)!.Value.Statistic,
            comparison.Statistic,
            comparison.PValue,
            line.Delta0,
            line.Delta1,
            line.StandardError,
            line.PValue,
        ];
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Statistical.AssertClose(pair.First, pair.Second, 1e-5));
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.025)]
    public void The_likelihood_ratio_tests_hold_their_size(double tau)
    {
        AssertSize(2000, () => CoverageTests.Kupiec(Hits(500, tau), tau)!.Value.PValue);
        AssertSize(2000, () => CoverageTests.Christoffersen(Hits(500, tau), tau)!.Value.PValue);
    }

    [Fact]
    public void The_dynamic_quantile_test_holds_its_size_with_few_hits() =>
        AssertSize(400, () => CoverageTests.DynamicQuantile(Hits(200, 0.025), Autoregression(200, 0.9, -2), 0.025)!.Value.PValue);

    [Fact]
    public void The_Diebold_Mariano_test_holds_its_size() => AssertSize(1500, () =>
        {
            var returns = Autoregression(250, 0, 0);
            return DieboldMariano.Of(Series(Autoregression(250, 0.8, -1.3), returns), Series(Autoregression(250, 0.8, -1.3), returns))!.PValue;
        });

    [Fact]
    public void The_test_of_delta1_holds_its_size_with_persistent_errors() => AssertSize(1000, () =>
        {
            var systemVar = Autoregression(470, 0.9, -3);
            return SystemVarRegression.Of(systemVar, [.. systemVar.Zip(Autoregression(470, 0.9, 1), (var, error) => var + error)])!.PValue;
        });

    [Fact]
    public void Clustered_hits_at_the_right_rate_pass_Kupiec_and_fail_the_other_two()
    {
        bool[] hits = [.. Enumerable.Range(0, 400).Select(date => date % 100 is >= 50 and < 55)];
        Assert.Equal(1, CoverageTests.Kupiec(hits, 0.05)!.Value.PValue, 1e-6);
        Assert.InRange(CoverageTests.Christoffersen(hits, 0.05)!.Value.PValue, 0, 1e-6);
        Assert.InRange(CoverageTests.DynamicQuantile(hits, new double[400], 0.05)!.Value.PValue, 0, 1e-3);
    }

    private static BacktestSeries Series(double[] forecasts, double[] returns) =>
        new() { Tau = 0.1, Forecasts = [.. Panels.Weeks(returns.Length).Select((date, t) => new QuantileForecast(date, forecasts[t], returns[t]))] };

    /// <summary>A 5% test may miss by 2 points, hits being discrete and limits approximate, plus three Monte Carlo errors.</summary>
    private static void AssertSize(int runs, Func<double> pValue) =>
        Assert.Equal(
            0.05,
            Enumerable.Range(0, runs).Average(_ => pValue() <= 0.05 ? 1.0 : 0),
            (runs < 1000 ? 0 : 0.02) + (3 * Math.Sqrt(0.0475 / runs))
        );

    private bool[] Hits(int count, double tau) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < tau)];

    private double[] Autoregression(int count, double persistence, double mean)
    {
        var value = Normal.Sample(random, 0, 1);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => mean + (value = Normal.Sample(random, persistence * value, Math.Sqrt(1 - (persistence * persistence))))),
        ];
    }
}
