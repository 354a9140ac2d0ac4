using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Models;

public class PoolingTests
{
    private static readonly FitSettings Pooled = new()
    {
        Systems = ["SYS"],
        Pool = Pooling.Levels,
        Taus = [0.025],
        LastDateOnly = true,
        Ess = 100,
    };

    /// <summary>The full study is in bench. Here 100 runs give the ratio of errors a sd near 0.06, and a coverage one of 2.2 points.</summary>
    [Fact]
    public void Pooling_cuts_the_error_and_its_intervals_hold_the_truth()
    {
        var truth = 0.8 * Normal.InvCDF(0, 1, 0.025);
        List<Estimate> Runs(FitSettings settings) =>
            [.. Enumerable.Range(0, 100).Select(seed => Estimator.Fit(Panels.Simulated(300, 1, 4, seed), settings).Ranking[0].Average.DeltaCovar)];
        var pooled = Runs(Pooled);
        var plain = Runs(Pooled with { Pool = Pooling.None });
        double Error(List<Estimate> runs) => runs.Select(run => run.Mean - truth).RootMeanSquare();
        double Margin(List<Estimate> runs) => runs.Average(run => run.Calibrated!.Value.Upper - run.Mean);
        Assert.InRange(Error(pooled) / Error(plain), 0.3, 0.75);
        Assert.InRange(Margin(pooled) / Margin(plain), 0.4, 0.9);
        Assert.InRange(pooled.Count(run => run.Calibrated!.Value.Lower < truth && truth < run.Calibrated.Value.Upper), 90, 100);
    }

    /// <summary>
    /// The estimate is then pulled towards the centre's β. The milder levels show this departure only faintly, so they raise coverage
    /// from 63% to 83%, and not to 95%. A coverage from 100 runs has an sd near 4 points.
    /// </summary>
    [Fact]
    public void The_interval_widens_for_a_tail_beta_that_is_well_above_the_medians()
    {
        static double BetaAt(double level) => 0.2 + (0.2 * Math.Pow(Math.Max(0, 1 - (2 * level)), 2));
        static Interval IntervalOf(int seed)
        {
            var random = new Random(1000 + seed);
            double System(double firm, double level) => (BetaAt(level) * firm) + (1.5 * Normal.InvCDF(0, 1, level));
            var basis = Panels.Simulated(dates: 470, firms: 1, regressors: 0, seed);
            var panel = basis.Changed((name, row, value) => name == "SYS" ? System(basis.Returns[0].Values[row], random.NextDouble()) : value);
            return Estimator.Fit(panel, Pooled).Institutions[0].Series[0].AverageBeta.Calibrated!.Value;
        }

        var truth = BetaAt(0.025);
        Assert.InRange(Enumerable.Range(0, 100).Select(IntervalOf).Count(interval => interval.Lower < truth && truth < interval.Upper), 75, 100);
    }

    [Fact]
    public void With_enough_data_a_tail_that_disagrees_wins_and_is_warned_of()
    {
        // One week in ten the system falls, and then follows the firm twice as closely. No location and scale describe that.
        var random = new Random(3);
        var basis = Panels.Simulated(dates: 20_000, firms: 1, regressors: 0);
        double System(double firm) => random.NextDouble() < 0.04 ? Normal.Sample(random, (0.8 * firm) - 7, 1) : Normal.Sample(random, 0.4 * firm, 1);
        var panel = basis.Changed((name, row, value) => name == "SYS" ? System(basis.Returns[0].Values[row]) : value);
        var pooled = Estimator.Fit(panel, Pooled with { Taus = [0.01] }).Institutions[0];
        var plain = Estimator.Fit(panel, Pooled with { Taus = [0.01], Pool = null }).Institutions[0];
        Assert.Equal(0.8, plain.Series[0].AverageBeta.Mean, 0.08);
        Assert.Equal(plain.Series[0].AverageBeta.Mean, pooled.Series[0].AverageBeta.Mean, 0.1);
        Assert.Contains(pooled.Fits[2].Notices, notice => notice.Code == "tail-disagrees");
        Assert.Empty(pooled.Fits[0].Notices);
        Assert.Null(plain.Fits[2].Leaning);
    }

    [Fact]
    public void A_fit_leans_more_on_the_centre_the_fewer_points_its_tail_has()
    {
        double Leaning(int dates, double tau) => Estimator.Fit(Panels.Simulated(dates, 1), Pooled with { Taus = [tau] }).Institutions[0].Fits[2].Leaning!.Value;
        double[] leanings = [1, Leaning(200, 0.01), Leaning(2000, 0.01), Leaning(20_000, 0.01), 0];
        Assert.Equal(leanings.OrderDescending(), leanings);
        Assert.InRange(leanings[3], 0, 0.2);
    }

    [Fact]
    public void A_level_is_the_same_whatever_else_is_in_the_run()
    {
        var panel = Panels.Simulated(dates: 470, firms: 3);
        var alone = Estimator.Fit(panel, Pooled with { Institutions = ["F1"], Taus = [0.01] }).Institutions[0].Series[0];
        var among = Estimator.Fit(panel, Pooled with { Taus = [0.01, 0.02, 0.3] }).Institutions[1].Series[0];
        Assert.Equal(alone.Measures, among.Measures);
    }

    [Fact]
    public void The_reference_back_end_gives_the_same_pooled_posterior()
    {
        var panel = Panels.Simulated(dates: 120, firms: 1);
        var settings = Pooled with { Taus = [0.1], Ess = 400, Prior = Prior.Paper };
        IEnumerable<ParameterSummary> On(Backend backend) =>
            Estimator.Fit(panel, settings, new() { Backend = backend }).Institutions[0].Fits.SelectMany(fit => fit.Parameters);
        Assert.All(On(Backend.Reference).Zip(On(Backend.Cpu)), pair => Statistical.AssertSameMean(pair.First, pair.Second));
    }

    [SkippableFact]
    public void On_real_firms_under_one_value_in_500_crosses()
    {
        var settings = Pooled with { Systems = ["SP500"], Taus = [0.01, 0.02, 0.03, 0.04, 0.05], LastDateOnly = false, Ess = 1000 };
        var result = Estimator.Fit(Panels.Us19(), settings).Institutions;
        var series = result.SelectMany(own => own.Series).Where(own => own.Tau > 0.01).ToList();
        Assert.All(result.SelectMany(own => own.Fits), fit => Assert.Equal(FitStatus.Ok, fit.Status));
        Assert.InRange(series.Sum(own => own.VarCrossings + own.CovarCrossings), 0, 0.002 * series.Sum(own => 2 * own.Dates.Count));
    }
}
