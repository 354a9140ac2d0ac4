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
      sweep DATA [COVAR.DLL]
                      440 firms at ten levels, and the dynamic model: beside the first release and R's quantreg
      network DATA COVAR.DLL REPORT.HTML
                      the links among 440 firms, beside the first release
      host DATA STANDINS COVAR.DLL [cuda]
                      the host's time and the bus's bytes for each further firm, on a stand-in for a device
      monitor DATA [SWEEP_SECONDS [ESS]]
                      20 banks over 20 years, then one more week: time, and memory against windows
      crisis DATA [ESS]
                      what the monitor said before three crises, and its SRISK, MES and LRMES beside published ones
      reading DATA    reading time against file size
      coverage [RUNS|static]
                      coverage of the intervals on simulated data: static, then dynamic
      forecasts DATA  the volatility model's forecasts beside GARCH's and a published comparison
      volatility      coverage of the volatility model's intervals
      pooling DATA    coverage, width and error of the static model, plain and pooled
      halves DATA [COVAR.DLL]
                      how well one half of the weeks foretells the other: plain, pooled, and beside the first release
      paper DATA      the paper's application: its estimates beside ours, and a backtest of both models
      gpu [BACKEND]   a GPU beside the CPU, by number of chains
      kernels         BenchmarkDotNet on one sweep of each kind

    DATA is the folder that holds us19/, sp500/, banks/ and financials/.
    COVAR.DLL is a build of the first release. STANDINS is the folder that tests/Device/standins/build.sh makes.
    The exit status is 1 if a target is missed.
    After forecasts, volatility, pooling or halves, "tuning" runs the data on which the constants were set.
    """;

Console.OutputEncoding = System.Text.Encoding.UTF8;
try
{
    return args switch
    {
        ["peer", var data] => PeerBenchmark.Run(new MarketData(data)),
        ["scaling"] => ScalingBenchmark.Run(),
        ["sweep", var data] => SweepBenchmark.Run(new MarketData(data), release: null),
        ["sweep", var data, var release] => SweepBenchmark.Run(new MarketData(data), release),
        ["network", var data, var release, var report] => NetworkBenchmark.Run(new MarketData(data), release, report),
        ["host", var data, var standIns, var release] => HostBenchmark.Run(new MarketData(data), standIns, release, Backend.OpenCL),
        ["host", var data, var standIns, var release, "cuda"] => HostBenchmark.Run(new MarketData(data), standIns, release, Backend.Cuda),
        ["monitor", var data] => MonitorBenchmark.Run(new MarketData(data), sweepSeconds: null, []),
        ["monitor", var data, var text, .. var ess] when double.TryParse(text, CultureInfo.InvariantCulture, out var seconds) =>
            MonitorBenchmark.Run(new MarketData(data), seconds, ess),
        ["crisis", var data, .. var ess] => CrisisStudy.Run(new MarketData(data), ess),
        ["reading", var data] => ReadingBenchmark.Run(data),
        ["coverage", "static"] => CoverageStudy.Run(1000, withDynamic: false),
        ["coverage"] => CoverageStudy.Run(1000),
        ["coverage", var text] when int.TryParse(text, out var runs) && runs >= 5 => CoverageStudy.Run(runs),
        ["forecasts", var data] => ForecastStudy.Run(new MarketData(data)),
        ["forecasts", var data, "tuning"] => ForecastStudy.RunOnTuningData(new MarketData(data)),
        ["volatility"] => VolatilityCoverage.Run(120, tuning: false),
        ["volatility", "tuning"] => VolatilityCoverage.Run(60, tuning: true),
        ["pooling", var data] => PoolingCoverage.Run(new MarketData(data), 500, tuning: false),
        ["pooling", var data, "tuning"] => PoolingCoverage.Run(new MarketData(data), 300, tuning: true),
        ["halves", var data] => HalvesStudy.Run(new MarketData(data), tuning: false),
        ["halves", var data, "tuning"] => HalvesStudy.Run(new MarketData(data), tuning: true),
        ["halves", var data, var release] => HalvesStudy.Run(new MarketData(data), tuning: false, release),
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
