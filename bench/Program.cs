using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CoVaR.Gpu;
using CoVaR.Gpu.Bench;

const string Usage = """
    dotnet run -c Release --project bench -- COMMAND

      peer DATA       us19 beside MCMCpack's MCMCquantreg, one thread each (needs R with MCMCpack and posterior)
      scaling         time against threads, dates, fits and draws
      sweep DATA      440 firms at ten levels, as a process: convergence, memory and cost per fit
      monitor DATA [SWEEP_SECONDS [ESS]]
                      20 banks over 20 years, then one more week: time, and memory against windows
      crisis DATA [ESS]
                      what the monitor said before three crises, and its SRISK, MES and LRMES beside published ones
      reading DATA    reading time against file size
      coverage [RUNS] coverage of the intervals on simulated data (static, then dynamic)
      paper DATA      the paper's application: its estimates beside ours, and a backtest of both models
      gpu [BACKEND]   a GPU beside the CPU, by number of chains
      kernels         BenchmarkDotNet on one sweep of each kind

    DATA is the folder that holds us19/, sp500/, banks/ and financials/.
    The exit status is 1 if a target is missed.
    """;

Console.OutputEncoding = System.Text.Encoding.UTF8;
try
{
    return args switch
    {
        ["peer", var data] => PeerBenchmark.Run(new MarketData(data)),
        ["scaling"] => ScalingBenchmark.Run(),
        ["sweep", var data] => SweepBenchmark.Run(new MarketData(data)),
        ["monitor", var data] => MonitorBenchmark.Run(new MarketData(data), sweepSeconds: null, []),
        ["monitor", var data, var text, .. var ess] when double.TryParse(text, CultureInfo.InvariantCulture, out var seconds) =>
            MonitorBenchmark.Run(new MarketData(data), seconds, ess),
        ["crisis", var data, .. var ess] => CrisisStudy.Run(new MarketData(data), ess),
        ["reading", var data] => ReadingBenchmark.Run(data),
        ["coverage"] => CoverageStudy.Run(1000),
        ["coverage", var text] when int.TryParse(text, out var runs) && runs >= 5 => CoverageStudy.Run(runs),
        ["paper", var data] => PaperStudy.Run(new MarketData(data)),
        ["gpu"] => GpuBenchmark.Run(Backend.Auto),
        ["gpu", var name] when Enum.TryParse<Backend>(name, ignoreCase: true, out var backend) => GpuBenchmark.Run(backend),
        ["kernels"] => BenchmarkRunner
            .Run<SweepKernels>(DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)))
            .HasCriticalValidationErrors
            ? 1
            : 0,
        _ => throw new InputException(Usage),
    };
}
catch (Exception problem) when (problem is InputException or IOException or DeviceException)
{
    Console.Error.WriteLine(problem.Message);
    return 2;
}
