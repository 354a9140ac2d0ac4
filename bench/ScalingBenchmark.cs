using System.Diagnostics;

namespace CoVaR.Gpu.Bench;

/// <summary>Whole library calls on simulated data with nine regressors, at one size and at ten times it. Each time is the least of three.</summary>
internal static class ScalingBenchmark
{
    /// <summary>Ten times the work may take this many times as long: a fifth more, for caches and timing noise.</summary>
    private const double Linear = 12;

    private static readonly FitSettings Static = new()
    {
        Systems = ["SYSTEM"],
        Taus = [0.025],
        Draws = 400,
    };
    private static readonly FitSettings Dynamic = Static with
    {
        Models = [QuantileModel.Dynamic],
        Horizon = Horizon.Of(260),
        Warmup = 200,
        Draws = 50,
        Thin = 10,
    };

    public static int Run()
    {
        var targets = new Targets();
        void Compare(string what, double small, double large) =>
            targets.AtMost($"ten times the {what}, {small:0.000} s to {large:0.000} s", large / small, Linear);
        Compare("dates, static", Seconds(Static, firms: 4), Seconds(Static, firms: 4, dates: 4700));
        Compare("dates, dynamic", Seconds(Dynamic), Seconds(Dynamic, dates: 4700));
        Compare("fits", Seconds(Static, firms: 4), Seconds(Static, firms: 40));
        Compare("draws", Seconds(Static with { Draws = 1000 }), Seconds(Static with { Draws = 10_000 }));

        var (one, two) = (Seconds(Static, firms: 80), Seconds(Static, firms: 80, threads: 2));
        targets.AtLeast($"two threads over one on 80 firms, {one:0.00} s to {two:0.00} s", one / two, 1.8);
        return targets.ExitCode;
    }

    private static double Seconds(FitSettings settings, int firms = 1, int dates = 470, int threads = 1)
    {
        var market = new SimulatedMarket(dates, 9, Errors.HeavyTailed, seed: 1).Panel;
        var panel = new Panel(
            market.Dates,
            [.. Enumerable.Range(0, firms).Select(firm => new Series($"F{firm}", market.Returns[0].Values)), market.Returns[1]],
            market.State
        );
        return Enumerable
            .Range(0, 4)
            .Select(_ =>
            {
                var clock = Stopwatch.StartNew();
                Estimator.FitEach(panel, settings, _ => { }, new() { Backend = Backend.Cpu, Threads = threads });
                return clock.Elapsed.TotalSeconds;
            })
            .ToList()
            .Skip(1)
            .Min();
    }
}
