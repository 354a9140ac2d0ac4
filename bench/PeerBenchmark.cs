using System.Globalization;
using CoVaR.Gpu.Backends;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Reference;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Preparation;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Bench;

/// <summary>JPM at τ = 0.025 under the paper's prior, beside MCMCquantreg. The two take turns, and each figure is the median of the turns.</summary>
internal static class PeerBenchmark
{
    private const int Turns = 5;
    private const int PeerSweeps = 30_000;
    private const int WholeEss = 20_000;

    private static readonly FitSettings Static = new()
    {
        Systems = ["SP500"],
        Institutions = ["JPM"],
        Taus = [0.025],
        Prior = Prior.Paper,
    };
    private static readonly FitSettings Dynamic = Static with { Models = [QuantileModel.Dynamic], Horizon = Horizon.Of(260) };

    public static int Run(MarketData data)
    {
        var (panel, folder) = (PanelLoader.Load(data.Us19).Panel, Directory.CreateTempSubdirectory("covar-bench-").FullName);
        try
        {
            return Compare(data, panel, folder);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static int Compare(MarketData data, Panel panel, string folder)
    {
        var sigmas = Estimator
            .Fit(panel, Static, new() { Backend = Backend.Cpu })
            .Institutions[0]
            .Fits.ToDictionary(fit => fit.Equation, fit => fit.Parameters[^1].Estimate.Mean);
        TimedSampling Ours(FitSettings settings, int seed, IBackend? backend = null) =>
            TimedSampling.Of(TimedSampling.Design(panel, settings with { Seed = (ulong)seed }, Equation.Covar), backend ?? new CpuBackend());
        TimedSampling Theirs(Equation equation, int seed) =>
            Peer(TimedSampling.Design(panel, Static, equation).Regression, sigmas[equation], seed, folder);

        var turns = Enumerable
            .Range(1, Turns)
            .Select(seed => new
            {
                Peer = Theirs(Equation.Covar, seed),
                Gibbs = Ours(Static with { Sampler = Sampler.Gibbs, Draws = 4000, Thin = 10 }, seed),
                Fast = Ours(Static with { Draws = 50_000 }, seed),
                Dynamic = Ours(Dynamic with { Draws = 1000, Thin = 10 }, seed),
                Whole = TimedProcess
                    .Covar(
                        "fit",
                        "--returns",
                        data.Us19.Returns[0],
                        "--state",
                        data.Us19.State[0],
                        "--firm",
                        data.Us19.Firm[0],
                        "--system",
                        "SP500",
                        "--institutions",
                        "JPM",
                        "--tau",
                        "0.025",
                        "--prior",
                        "paper",
                        "--ess",
                        $"{WholeEss}",
                        "--threads",
                        "1",
                        "--seed",
                        $"{seed}",
                        "--no-report",
                        "--out",
                        Path.Combine(folder, $"results-{seed}")
                    )
                    .Seconds,
                PeerVar = Theirs(Equation.Var, seed),
                PeerMedian = Theirs(Equation.Median, seed),
            })
            .ToList();
        var paper = Ours(Dynamic with { Sampler = Sampler.Gibbs, Chains = 2, Warmup = 500, Draws = 5000 }, 1, new ReferenceBackend());

        Console.WriteLine(
            $"{BackendSelection.Processor}, one thread.\n\n| Sampler | µs a sweep | Sweeps an effective draw | Effective draws a second |\n|---|---|---|---|"
        );
        var peer = Row("MCMCquantreg, covar", turns.Select(turn => turn.Peer));
        var peerVar = Row("MCMCquantreg, var", turns.Select(turn => turn.PeerVar));
        var peerMedian = Row("MCMCquantreg, median", turns.Select(turn => turn.PeerMedian));
        var gibbs = Row("static, gibbs", turns.Select(turn => turn.Gibbs));
        var fast = Row("static, fast", turns.Select(turn => turn.Fast));
        var dynamic = Row("dynamic, fast", turns.Select(turn => turn.Dynamic));
        Row($"dynamic, the paper's scheme (ESS {paper.Ess:0} in all, so an upper bound)", [paper]);

        var (whole, peerWhole) = (
            turns.Select(turn => turn.Whole).Median(),
            WholeEss * ((1 / peer.Rate) + (1 / peerVar.Rate) + (1 / peerMedian.Rate))
        );
        Console.WriteLine($"\ncovar fit --ess {WholeEss} takes {whole:0.00} s. At its rates above, MCMCquantreg would sample for {peerWhole:0} s.\n");
        var targets = new Targets();
        targets.AtLeast("gibbs: times the peer's sweeps a second", peer.Sweep / gibbs.Sweep, 25);
        targets.AtLeast("fast: times the peer's effective draws a second", fast.Rate / peer.Rate, 1000);
        targets.AtLeast("the whole process: times faster than the peer's sampling", peerWhole / whole, 100);
        targets.AtLeast("dynamic sweeps in the time of one static sweep of the peer", peer.Sweep / dynamic.Sweep, 5);
        return targets.ExitCode;
    }

    private static (double Sweep, double Rate) Row(string name, IEnumerable<TimedSampling> runs)
    {
        var (sweep, rate) = (runs.Select(run => run.MicrosecondsPerSweep).Median(), runs.Select(run => run.EssPerSecond).Median());
        Console.WriteLine($"| {name} | {sweep:0.00} | {runs.Select(run => run.Sweeps / run.Ess).Median():0.0} | {rate:#,0.##} |");
        return (sweep, rate);
    }

    private static TimedSampling Peer(Regression regression, double sigma, int seed, string folder)
    {
        var file = Path.Combine(folder, "regression.csv");
        File.WriteAllLines(
            file,
            regression.Response.Select((value, date) => string.Join(',', regression.Columns.Skip(1).Select(column => column[date]).Prepend(value)))
        );
        var output = TimedProcess
            .Run("Rscript", [Path.Combine(AppContext.BaseDirectory, "peer.R"), file, $"{regression.Tau}", $"{sigma}", $"{PeerSweeps}", $"{seed}"])
            .Output;
        var numbers = Array.ConvertAll(output.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
        return new TimedSampling(numbers[0], PeerSweeps, numbers[1]);
    }
}
