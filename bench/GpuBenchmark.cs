using CoVaR.Gpu.Backends;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Bench;

/// <summary>Sweeps a second on a device and on every core, for one simulated fit of 470 dates and nine regressors.</summary>
internal static class GpuBenchmark
{
    /// <summary>A row's chains stop growing once either side takes this many seconds.</summary>
    private const double Patience = 4;

    public static int Run(Backend named)
    {
        var panel = new SimulatedMarket(470, 9, Errors.HeavyTailed, seed: 1).Panel;
        var fast = new FitSettings
        {
            Systems = ["SYSTEM"],
            Taus = [0.025],
            Warmup = 128,
            Draws = 8,
            Thin = 16,
        };
        var dynamic = fast with { Models = [QuantileModel.Dynamic], Warmup = 32, Thin = 4 };
        (string Name, FitSettings Settings, bool OnDevice)[] kinds =
        [
            ("static, fast", fast, false),
            ("static, gibbs", fast with { Sampler = Sampler.Gibbs }, false),
            ("dynamic, smoother on the CPU", dynamic, false),
            ("dynamic, smoother on the device", dynamic, true),
        ];
        foreach (var group in kinds.GroupBy(kind => kind.OnDevice))
        {
            var (opened, choice) = BackendSelection.Open(
                new ComputeOptions { Backend = named, SmootherOnDevice = group.Key },
                double.PositiveInfinity,
                time: null
            );
            using var device = opened;
            InputException.Unless(device.Devices > 0, $"There is no device to time. {choice.Reason}");
            if (!group.Key)
            {
                Console.WriteLine($"{choice.Device} beside {Environment.ProcessorCount} threads of a {BackendSelection.Processor}\n");
                Console.WriteLine("| Sampler | Chains | Device, sweeps a second | CPU | Ratio |\n|---|---|---|---|---|");
            }

            foreach (var (name, settings, _) in group)
            {
                for (var (chains, slowest) = (64, 0.0); chains <= 65_536 && slowest < Patience; chains *= 4)
                {
                    var design = TimedSampling.Design(panel, settings with { Chains = chains }, Equation.Covar);
                    TimedSampling Time(IBackend backend) =>
                        Enumerable.Range(0, 2).Select(_ => TimedSampling.Of(design, backend, Environment.ProcessorCount)).MinBy(run => run.Seconds)!;
                    var (there, here) = (Time(device), Time(new CpuBackend()));
                    slowest = Math.Max(there.Seconds, here.Seconds);
                    Console.WriteLine(
                        $"| {name} | {chains} | {there.Sweeps / there.Seconds:N0} | {here.Sweeps / here.Seconds:N0} | {here.Seconds / there.Seconds:0.00} |"
                    );
                }
            }
        }

        return 0;
    }
}
