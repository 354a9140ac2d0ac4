using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Backends.Reference;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends;

/// <summary>Opens the back end that the options ask for. ILGPU is touched only when a device might be used.</summary>
internal static class BackendSelection
{
    /// <summary>Roughly the seconds that one core takes to compile and test a device's kernels. A job that takes less cannot gain.</summary>
    private const double OpeningSeconds = 10;

    public static string Processor => $"CPU with {64 * LaneKernels.Widest.Width}-bit vectors";

    /// <summary>Opens the back end for a job.</summary>
    /// <param name="options">The user's choice.</param>
    /// <param name="seconds">The work on one core that the job could give a device.</param>
    /// <param name="time">Gives the seconds that a back end would take over it. Null where the choice must not rest on a timing.</param>
    /// <exception cref="InputException">A named back end has no device that passes its self-test.</exception>
    public static (IBackend Backend, BackendChoice Choice) Open(ComputeOptions options, double seconds, Func<IBackend, double>? time) =>
        options.Backend switch
        {
            Backend.Reference => (new ReferenceBackend(), new BackendChoice { Backend = Backend.Reference, Device = "CPU" }),
            Backend.Cpu => OnCpu(""),
            Backend.Auto when seconds < OpeningSeconds => OnCpu("there is too little work for a GPU to pay for starting one"),
            Backend.Auto => Automatic(options, time),
            _ => Named(options),
        };

    public static (IBackend Backend, BackendChoice Choice) OnCpu(string reason) =>
        (
            new CpuBackend(),
            new BackendChoice
            {
                Backend = Backend.Cpu,
                Device = Processor,
                Reason = reason,
            }
        );

    private static (IBackend, BackendChoice) Automatic(ComputeOptions options, Func<IBackend, double>? time)
    {
        var faults = new List<string>();
        var gpus = new[] { Backend.Cuda, Backend.OpenCL }.SelectMany(DeviceInfo.Find).Where(device => device.IsGpu);
        if (OpenBest(gpus, options, faults) is not var (backend, choice))
        {
            return OnCpu(faults.Count == 0 ? "no GPU was found" : $"no GPU is usable ({string.Join("; ", faults)})");
        }

        return time is null ? (backend, choice with { Reason = "the job is large and the GPU passed its self-test" }) : Faster(backend, choice, time);
    }

    private static (IBackend, BackendChoice) Faster(IBackend device, BackendChoice choice, Func<IBackend, double> time)
    {
        string reason;
        try
        {
            using var cpu = new CpuBackend();
            var speed = time(cpu) / time(device);
            reason = double.IsFinite(speed)
                ? FormattableString.Invariant($"in a brief trial of this job, {choice.Device} ran at {speed:0.0##} times the speed of the CPU")
                : "none of the fits in a brief trial of this job could be sampled";
            if (speed is > 1 and < double.PositiveInfinity)
            {
                return (device, choice with { Reason = reason });
            }
        }
        catch (DeviceException error)
        {
            reason = $"the GPU failed a brief trial of this job ({error.InnerException?.Message ?? error.Message})";
        }

        device.Dispose();
        return OnCpu(reason);
    }

    private static (IBackend, BackendChoice) Named(ComputeOptions options)
    {
        var faults = new List<string>();
        var name = options.Backend.ToString().ToLowerInvariant();
        return OpenBest(DeviceInfo.Find(options.Backend), options, faults)
            ?? throw new InputException(
                faults.Count == 0
                    ? $"The {name} back end found no device: {Drivers.WhyNoDevice(options.Backend)}. "
                        + "Use the cpu back end."
                    : $"The {name} back end has no usable device: {string.Join("; ", faults)}. Use the cpu back end."
            );
    }

    /// <summary>
    /// Opens every passing device of the best model that has one. Different models could round differently, so they are never mixed.
    /// </summary>
    private static (IBackend, BackendChoice)? OpenBest(IEnumerable<DeviceInfo> devices, ComputeOptions options, List<string> faults)
    {
        foreach (
            var model in devices.OrderBy(device => (device.Backend, !device.IsGpu, -device.Memory)).GroupBy(device => (device.Backend, device.Name))
        )
        {
            var tested = model.Select(device => SelfTest.Open(device, options.SmootherOnDevice)).ToList();
            faults.AddRange(tested.Where(result => result.Fault is not null).Select(result => $"'{model.Key.Name}': {result.Fault}"));
            if (tested.Select(result => result.Session).OfType<DeviceSession>().ToList() is { Count: > 0 } sessions)
            {
                var name = sessions.Count == 1 ? model.Key.Name : $"{sessions.Count} × {model.Key.Name}";
                return (new DeviceBackend(sessions, options), new BackendChoice { Backend = model.Key.Backend, Device = name });
            }
        }

        return null;
    }
}
