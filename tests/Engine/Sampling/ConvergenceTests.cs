using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Tests.Backends;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Sampling;

public class ConvergenceTests
{
    private static readonly ComputeOptions Cpu = new() { Backend = Backend.Cpu };
    private static readonly FitSettings Simulated = new() { Systems = ["SYS"], LastDateOnly = true };
    private static readonly FitSettings Us19 = Simulated with { Systems = ["SP500"] };

    [Theory]
    [InlineData(Sampler.Fast, 3000, 0.005)]
    [InlineData(Sampler.Gibbs, 1500, 0.02)]
    public void Each_fit_runs_until_every_parameter_has_the_sample_size(Sampler sampler, int ess, double tau)
    {
        var fits = Fits(Panels.Simulated(), Simulated with { Sampler = sampler, Ess = ess, Taus = [tau] });
        Assert.All(fits.SelectMany(fit => fit.Parameters), parameter => Assert.True(parameter.EssBulk >= ess && parameter.Rhat <= 1.01));
        long Sweeps(Equation equation) => fits.First(fit => fit.Equation == equation) is var fit ? (long)fit.Draws * fit.Thin : 0;
        Assert.True(Sweeps(Equation.Median) < Sweeps(Equation.Covar));
    }

    [Fact]
    public void A_fit_stops_at_the_cap_and_is_flagged_with_advice()
    {
        var fit = Fits(Panels.Simulated(), Simulated with { Sampler = Sampler.Gibbs, Taus = [0.01], MaxSweeps = 4000 })[0];
        Assert.Equal(FitStatus.Unconverged, fit.Status);
        Assert.InRange(fit.Chains * fit.Draws * fit.Thin, 2000, 4000);
        Assert.Contains("use the fast sampler", fit.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(4, 1, FitStatus.Unconverged, "too short to judge")]
    [InlineData(4, 30, FitStatus.Unconverged, "raise draws")]
    [InlineData(1, 3000, FitStatus.Ok, "")]
    [InlineData(1024, 1, FitStatus.Ok, "")]
    public void A_run_of_fixed_length_is_judged_by_its_diagnostics(int chains, int draws, FitStatus status, string advice) =>
        Assert.All(Fits(Panels.Simulated(firms: 1), Simulated with { Chains = chains, Draws = draws }), fit =>
        {
            Assert.Equal((status, chains, draws), (fit.Status, fit.Chains, fit.Draws));
            Assert.Contains(advice, fit.Message, StringComparison.Ordinal);
        });

    [Fact]
    public void Many_short_chains_without_warm_up_are_caught() =>
        Assert.All(Fits(Panels.Simulated(firms: 1), Simulated with { Chains = 1024, Draws = 1, Warmup = 0 }), fit =>
            Assert.Equal(FitStatus.Unconverged, fit.Status)
        );

    /// <summary>The ratio has a sd near 1/√(2·seeds) for one parameter, and the mean over parameters less.</summary>
    [Theory]
    [InlineData(Sampler.Fast, QuantileModel.Static, 8, 150)]
    [InlineData(Sampler.Fast, QuantileModel.Static, 64, 60)]
    [InlineData(Sampler.Gibbs, QuantileModel.Static, 8, 60)]
    [InlineData(Sampler.Fast, QuantileModel.Dynamic, 8, 40)]
    public void The_spread_of_means_over_seeds_agrees_with_the_reported_error(Sampler sampler, QuantileModel model, int chains, int seeds)
    {
        var panel = Panels.Simulated(dates: 80, firms: 1);
        var runs = Enumerable
            .Range(0, seeds)
            .Select(seed =>
                Fits(panel, Simulated with { Sampler = sampler, Models = [model], Chains = chains, Seed = (ulong)seed, Taus = [0.1], Ess = 400 })
                    .SelectMany(fit => fit.Parameters)
                    .ToList()
            )
            .ToList();
        double[] ratios =
        [
            .. runs[0]
                .Select(
                    (_, index) =>
                        runs.Select(run => run[index].Estimate.Mean).StandardDeviation() / runs.Select(run => run[index].Mcse!.Value).RootMeanSquare()
                ),
        ];
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, 4 / Math.Sqrt(2 * seeds)));
        Assert.Equal(1, ratios.Average(), 2 / Math.Sqrt(2 * seeds));
    }

    /// <summary>A wild regressor makes a kink so steep that a chain which starts behind it leaves only by short trajectories.</summary>
    [Fact]
    public void Fits_converge_when_returns_and_regressors_have_no_mean()
    {
        var random = new Random(1);
        var panel = Panels.Simulated(dates: 400, firms: 20, regressors: 5).Changed((_, _, value) => value / random.NextDouble());
        AssertConverged(20 * 3, panel, Simulated with { Taus = [0.01], Chains = 48, MaxSweeps = 400_000 });
    }

    [SkippableFact]
    public void Every_us19_firm_converges_at_extreme_levels() => AssertConverged(19 * 7, Panels.Us19(), Us19 with { Taus = [0.005, 0.01, 0.99] });

    [SkippableFact]
    public void Every_us19_firm_converges_with_a_third_of_its_returns_exactly_zero()
    {
        var panel = Panels.Us19();
        AssertConverged(
            19 * 5,
            panel.Changed((name, row, value) => row % 3 == 0 && panel.Returns.Any(series => series.Name == name) ? 0 : value),
            Us19 with
            {
                Taus = [0.025, 0.5],
            }
        );
    }

    [SkippableFact]
    public void Every_us19_firm_converges_under_the_dynamic_models_defaults() =>
        AssertConverged(19 * 5, Panels.Us19(), Us19 with { Taus = [0.025, 0.05], Models = [QuantileModel.Dynamic] });

    [SkippableFact]
    public void All_440_firms_converge() => AssertConverged(440 * 3, Panels.Sp500(), Us19 with { Taus = [0.025] });

    [Fact]
    public void Thinning_keeps_evenly_spaced_draws_and_paths_stay_bounded()
    {
        var regression = SimulatedRegression.Draw(new Random(1), 20, 1, 0.5).Regression;
        var store = new DrawStore(regression, chains: 2, thin: 3);
        foreach (var (length, every) in new[] { (1000, 1), (3000, 4), (50_000, 2) })
        {
            store.Extend(length, every);
            for (var place = 0; place < 2 * (length - store.Filled); place++)
            {
                var (chain, draw) = (place % 2, store.Filled + (place / 2));
                store.Set(chain, draw, [.. Enumerable.Repeat((draw + 1.0) * store.Thin, regression.Parameters)]);
                if (store.KeepsPaths(chain, draw))
                {
                    store.SetPaths(chain, draw, [(draw + 1) * store.Thin]);
                }
            }
        }

        Assert.Equal(Enumerable.Range(0, 100_000).Select(place => 24.0 * ((place % 50_000) + 1)), store[0]);
        var kept = Enumerable.Range(0, 100_000).Where(place => store.PathsAt(place) is not null).ToList();
        Assert.InRange(kept.Count, DrawStore.PathCapacity(20) / 2, DrawStore.PathCapacity(20));
        Assert.All(kept, place => Assert.Equal(store[0][place], store.PathsAt(place)![0]));
    }

    private static List<FitSummary> Fits(Panel panel, FitSettings settings) =>
        [.. Estimator.Fit(panel, settings, Cpu).Institutions.SelectMany(institution => institution.Fits)];

    private static void AssertConverged(int count, Panel panel, FitSettings settings)
    {
        var fits = Fits(panel, settings);
        Assert.Equal(count, fits.Count);
        Assert.All(fits, fit => Assert.True(fit.Status == FitStatus.Ok, $"{fit.Institution} {fit.Equation} {fit.Tau}: {fit.Message}"));
    }
}
