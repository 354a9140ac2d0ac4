using System.Text.Json;
using CoVaR.Gpu.Running;

namespace CoVaR.Gpu.Tests.Running;

public class EstimatorTests
{
    private static readonly FitSettings Both = new()
    {
        Systems = ["SYS"],
        Models = [QuantileModel.Static, QuantileModel.Dynamic],
        Taus = [0.1],
        Ess = 200,
        Lag = 1,
        CompareVar = true,
    };

    [Theory]
    [InlineData(null)]
    [InlineData(3)]
    public void Results_are_identical_whatever_the_threads_and_the_other_institutions(int? chains)
    {
        var panel = Panels.Simulated(dates: 150, firms: 4).Changed((name, row, value) => name == "F1" && row < 30 ? double.NaN : value);
        string OfF2(int threads, params string[] institutions)
        {
            var result = Estimator
                .Fit(panel, Both with { Institutions = institutions, Chains = chains }, new() { Threads = threads })
                .Institutions.Single(own => own.Institution == "F2");
            return JsonSerializer.Serialize((object)new { result.Series, Fits = result.Fits.Where(fit => fit.Institution is not null) });
        }

        var alone = OfF2(1, "F2");
        Assert.Equal(alone, OfF2(5, "F2"));
        Assert.Equal(alone, OfF2(3, "F3", "F2", "F1", "F0"));
    }

    [Fact]
    public void Under_the_default_prior_returns_in_decimals_give_the_per_cent_results_over_100()
    {
        var panel = Panels.Simulated(firms: 1);
        var perCent = Estimator.Fit(panel, Both).Institutions[0].Series;
        var decimals = Estimator
            .Fit(panel.Changed((name, _, value) => name[0] == 'X' ? (1000 * value) + 50 : value / 100), Both)
            .Institutions[0]
            .Series;
        static IEnumerable<double> Numbers(IEnumerable<RiskSeries> all) =>
            all.SelectMany(series => series.Measures)
                .SelectMany(at => new[] { at.Var, at.Covar, at.DeltaCovar })
                .SelectMany(estimate => new[] { estimate.Map, estimate.Mean, estimate.Sd, estimate.Hpd.Upper - estimate.Hpd.Lower, estimate.Calibrated!.Value.Upper });
        Assert.Equal(2, decimals.Count);

        // Measures are summarised in single precision, whose rounding may also choose between two intervals that are equally short.
        Assert.All(Numbers(perCent).Zip(Numbers(decimals)), pair => Assert.Equal(pair.First / 100, pair.Second, 5e-8));
    }

    [Fact]
    public void Another_seed_gives_other_draws()
    {
        double Mean(ulong seed) =>
            Estimator.Fit(Panels.Simulated(firms: 1), new() { Systems = ["SYS"], Seed = seed }).Ranking[0].Average.DeltaCovar.Mean;
        Assert.NotEqual(Mean(1), Mean(2));
    }

    [Fact]
    public void Forty_five_regressors_are_recovered()
    {
        var fit = Estimator
            .Fit(
                Panels.Simulated(dates: 1500, firms: 1, regressors: 45),
                new()
                {
                    Systems = ["SYS"],
                    Taus = [0.25],
                    LastDateOnly = true,
                }
            )
            .Institutions[0]
            .Fits[^1];
        Assert.Equal((FitStatus.Ok, 48), (fit.Status, fit.Parameters.Count));
        Assert.All(fit.Parameters.Skip(1).SkipLast(1), parameter => Assert.Equal(
                parameter.Name switch
                {
                    "X0" => 0.5,
                    "beta" => 0.4,
                    _ => 0,
                },
                parameter.Estimate.Mean,
                2 * (parameter.Estimate.Calibrated!.Value.Upper - parameter.Estimate.Mean)
            ));
    }

    [Fact]
    public void Progress_counts_every_fit_and_cancelling_keeps_what_was_delivered()
    {
        var (panel, settings, seen) = (Panels.Simulated(firms: 5), new FitSettings { Systems = ["SYS"] }, new Recorder());
        Estimator.Fit(panel, settings, progress: seen);
        Assert.Equal(Enumerable.Range(1, 15).Select(done => new RunProgress(done, 15)), seen);

        using var cancellation = new CancellationTokenSource();
        var delivered = new List<InstitutionResult>();
        void Deliver(InstitutionResult result)
        {
            delivered.Add(result);
            cancellation.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() => Estimator.FitEach(panel, settings, Deliver, new() { Threads = 1 }, null, cancellation.Token));
        Assert.Single(Assert.Single(delivered).Series);
    }

    [Fact]
    public void A_fit_whose_arithmetic_breaks_down_fails_alone()
    {
        var broken = new FitSettings { Systems = ["SYS"], Prior = Prior.Paper with { BetaMean = 1e200, BetaVariance = 1e-200 } };
        var fits = Estimator.Fit(Panels.Simulated(firms: 1), broken).Institutions[0].Fits;
        Assert.Equal([FitStatus.Ok, FitStatus.Ok, FitStatus.Failed], fits.Select(fit => fit.Status));
        Assert.Empty(fits[2].Parameters);
    }

    [Fact]
    public void A_fit_that_several_scenarios_need_runs_once()
    {
        var settings = new FitSettings
        {
            Systems = ["SYS"],
            Ess = 100,
            Taus = [0.2],
            Models = [QuantileModel.Static, QuantileModel.Dynamic],
        };
        Scenario With(double horizon) => new($"{horizon}", Panels.Simulated(dates: 60, firms: 1), settings with { Horizon = Horizon.Of(horizon) });
        var (units, seen, results) = (Plan.Of([With(50), With(100)]), new Recorder(), new List<InstitutionResult>());
        using var runner = Runner.Open(new(), []);
        runner.Run(units, (_, delivered) => results.AddRange(delivered), seen, CancellationToken.None);

        Assert.Equal(new RunProgress(9, 9), seen[^1]);
        Assert.Same(results[0].Fits[0], results[1].Fits[0]);
        Assert.NotEqual(results[0].Series[1].AverageDeltaCovar, results[1].Series[1].AverageDeltaCovar);
    }

    [Fact]
    public void Naming_every_series_as_a_system_gives_every_ordered_pair_from_one_var_fit_each()
    {
        var result = Estimator.Fit(Panels.Simulated(), new() { Systems = ["F0", "f1", "SYS"], LastDateOnly = true });
        Assert.Equal(6, result.Ranking.Select(entry => (entry.System, entry.Institution)).Distinct().Count(pair => pair.System != pair.Institution));
        Assert.All(result.Institutions, own =>
            Assert.Equal([Equation.Var, Equation.Median, Equation.Covar, Equation.Covar], own.Fits.Select(fit => fit.Equation))
        );
    }

    private sealed class Recorder : List<RunProgress>, IProgress<RunProgress>
    {
        public void Report(RunProgress value) => Add(value);
    }
}
