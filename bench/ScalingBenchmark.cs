using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Bench;

/// <summary>
/// Whole library calls on simulated data with nine regressors, at one size and at ten times it. The two take turns, since a shared
/// machine's speed drifts, and each figure is the median of the turns' ratios.
/// </summary>
internal static class ScalingBenchmark
{
    private const int Turns = 9;

    /// <summary>Ten times the work may take this many times as long: a tenth more, for caches and timing noise.</summary>
    private const double Linear = 11;

    private static readonly double[] TenLevels = [.. Enumerable.Range(1, 10).Select(level => level / 100.0)];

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
        targets.AtMost("4,700 dates over 470, static", Ratio(Job(Static, firms: 4, dates: 4700), Job(Static, firms: 4)), Linear);
        targets.AtMost("4,700 dates over 470, dynamic", Ratio(Job(Dynamic, dates: 4700), Job(Dynamic)), Linear);
        targets.AtMost("200 firms over 20", Ratio(Job(Static, firms: 200), Job(Static, firms: 20)), Linear);
        targets.AtMost("ten levels over one", Ratio(Job(Static with { Taus = TenLevels }, firms: 20), Job(Static, firms: 20)), Linear);
        targets.AtMost("80,000 draws over 8,000", Ratio(Job(Static with { Draws = 10_000 }), Job(Static with { Draws = 1000 })), Linear);
        targets.AtLeast("one thread over two, on 240 fits", Ratio(Job(Static, firms: 80), Job(Static, firms: 80, threads: 2)), 1.8);
        return targets.ExitCode;
    }

    /// <summary>The time of the first job over that of the second. A first turn, in which code is compiled, is left out.</summary>
    private static double Ratio(Action first, Action second) =>
        Enumerable.Range(0, Turns + 1).Select(_ => Seconds(first) / Seconds(second)).ToList().Skip(1).Median();

    private static double Seconds(Action job)
    {
        var clock = Stopwatch.StartNew();
        job();
        return clock.Elapsed.TotalSeconds;
    }

    private static Action Job(FitSettings settings, int firms = 1, int dates = 470, int threads = 1)
    {
        var market = new SimulatedMarket(dates, 9, Errors.HeavyTailed, seed: 1).Panel;
        var copies = Enumerable.Range(0, firms).Select(firm => new Series($"F{firm}", market.Returns[0].Values));
        var panel = new Panel(market.Dates, [.. copies, market.Returns[1]], market.State);
        return () => Estimator.FitEach(panel, settings, _ => { }, new() { Backend = Backend.Cpu, Threads = threads });
    }
}
