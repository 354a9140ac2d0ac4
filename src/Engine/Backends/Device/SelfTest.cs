using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Runs a few sweeps of every move on a device, and compares the draws with the CPU lanes'; then the summaries. ILGPU and drivers can miscompile
/// silently, so no device samples for a user before it has passed.
/// </summary>
internal static class SelfTest
{
    /// <summary>Fused multiply-adds move the draws by about 1e-12 over these sweeps; a wrong kernel, by about 1.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>Opens a device and tests the kernels that these options would use. Returns it if it passes, and otherwise why not.</summary>
    public static (DeviceSession? Session, string? Fault) Open(DeviceInfo info, params bool[] smootherOnDevice)
    {
        if (info.Obstacle is not null)
        {
            return (null, info.Obstacle);
        }

        DeviceSession? session = null;
        string? fault;
        try
        {
            session = new DeviceSession(info);
            fault = smootherOnDevice.Select(onDevice => Fault(session, onDevice)).FirstOrDefault(found => found is not null);
        }
        catch (Exception error)
        {
            // ILGPU and the drivers throw many types, and any of them means only that this device is unusable.
            fault = $"its self-test could not run: {DriverErrors.Describe(error.GetBaseException())}";
        }

        if (fault is null)
        {
            return (session, null);
        }

        session?.Dispose();
        return (null, fault);
    }

    /// <summary>Small fits that between them reach every branch of the kernels, with their first round open.</summary>
    public static ChainSet[] Problems() =>
        [
            Problem(trends: 0, dates: 43, Sampler.Fast),
            Problem(trends: 0, dates: 150, Sampler.Gibbs),
            Problem(trends: 1, dates: 29, Sampler.Gibbs),
            Problem(trends: 2, dates: 37, Sampler.Fast),
            Problem(trends: 2, dates: 24, Sampler.Gibbs),
            Problem(trends: 1, dates: 33, Sampler.Fast, estimatesVariances: false),
            Problem(trends: 2, dates: 41, Sampler.Fast, estimatesVariances: false),

            // A horizon too short for knots leaves the over-relaxed conjugate sweep.
            Problem(trends: 1, dates: 27, Sampler.Fast, estimatesVariances: false, stateVariance: 0.1),
        ];

    /// <summary>A regression whose draws a device keeps under this option.</summary>
    public static Regression ToSummarise(bool smootherOnDevice) => Problem(trends: smootherOnDevice ? 2 : 0, dates: 43, Sampler.Fast).Regression;

    /// <summary>The largest difference between two runs of <see cref="Problems"/>, relative to the size of the values; NaN if a draw is.</summary>
    public static double Difference(ChainSet[] expected, ChainSet[] actual)
    {
        static IEnumerable<double> Values(ChainSet set) =>
            Enumerable.Range(0, set.Regression.Parameters).SelectMany(parameter => set.Draws[parameter]);
        return expected
            .SelectMany(Values)
            .Zip(actual.SelectMany(Values), (first, second) => Math.Abs(first - second) / (1e-3 + Math.Abs(first)))
            .Aggregate(Math.Max);
    }

    private static string? Fault(DeviceSession session, bool smootherOnDevice)
    {
        var expected = Problems();
        var actual = Problems();
        using var cpu = new CpuBackend();
        using var device = new DeviceBackend([session], new ComputeOptions { SmootherOnDevice = smootherOnDevice }, owns: false);
        cpu.Advance(expected, new Workers(1));
        device.Advance(actual, new Workers(1));
        var difference = Difference(expected, actual);
        if (!(difference <= Tolerance))
        {
            return FormattableString.Invariant($"it failed its self-test: its draws differ from the CPU's by {difference:G2}");
        }

        return SummarySelfTest.Fault(device, ToSummarise(smootherOnDevice)) is { } fault ? $"it failed its self-test: {fault}" : null;
    }

    private static ChainSet Problem(int trends, int dates, Sampler sampler, bool estimatesVariances = true, double stateVariance = 1e-3)
    {
        bool IsMissing(int date) => trends > 0 && date == 11;
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, dates).Select(date => IsMissing(date) ? 0 : value(date))];
        double[][] starts = [Column(_ => 1), Column(date => date), Column(date => Math.Sin(date * 1.7)), Column(date => date * Math.Sin(date * 1.7))];
        double[][] columns = [.. starts[..Math.Max(1, 2 * trends)], Column(date => Math.Cos(date * 0.9)), Column(date => Math.Sin(date * date))];
        var regression = new Regression
        {
            Tau = 0.1,
            Response =
            [
                .. Enumerable.Range(0, dates).Select(date => IsMissing(date) ? double.NaN : Math.Cos(date * 0.9) + Math.Sin(date * date * 0.37)),
            ],
            Columns = columns,
            PriorMean = Array.ConvertAll(columns, _ => 0.1),
            PriorPrecision = Array.ConvertAll(columns, _ => 0.5),
            SigmaPrior = new InverseGammaPrior(1, 0.1),
            Trends = trends,
            StateVariances = [.. Enumerable.Repeat(stateVariance, trends)],
            StatePrior = trends > 0 && estimatesVariances ? new InverseGammaPrior(2, 1e-3) : null,
        };
        var set = new ChainSet(
            regression,
            new ChainPlan(sampler, Key: 0xFEDC_BA98_7654_3210 + ((ulong)dates << 40), Chains: 5, ChainsPerStart: 1, Warmup: 3),
            thin: 2
        );
        set.Draws.Extend(2);
        return set;
    }
}
