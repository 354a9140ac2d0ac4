using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Backends.Reference;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends;

/// <summary>Opens the back end that the options ask for. ILGPU is touched only when a device might be used.</summary>
internal static class BackendSelection
{
    /// <summary>The estimated seconds on one core from which a job is taken to pay for compiling and testing a device's kernels.</summary>
    private const double LargeJob = 60;

    public static string Processor => $"CPU with {64 * LaneKernels.Widest.Width}-bit vectors";

    /// <summary>Opens the back end for a job that could give a device this many seconds of one core's work.</summary>
    /// <exception cref="InputException">A named back end has no device that passes its self-test.</exception>
    public static (IBackend Backend, BackendChoice Choice) Open(ComputeOptions options, double seconds) =>
        options.Backend switch
        {
            Backend.Reference => (new ReferenceBackend(), new BackendChoice { Backend = Backend.Reference, Device = "CPU" }),
            Backend.Cpu => OnCpu(""),
            Backend.Auto when seconds < LargeJob => OnCpu("there is too little work for a GPU to pay for starting one"),
            Backend.Auto => Automatic(options),
            _ => Named(options),
        };

    private static (IBackend, BackendChoice) OnCpu(string reason) =>
        (
            new CpuBackend(),
            new BackendChoice
            {
                Backend = Backend.Cpu,
                Device = Processor,
                Reason = reason,
            }
        );

    private static (IBackend, BackendChoice) Automatic(ComputeOptions options)
    {
        var faults = new List<string>();
        var gpus = new[] { Backend.Cuda, Backend.OpenCL }.SelectMany(DeviceInfo.Find).Where(device => device.IsGpu);
        return OpenBest(gpus, options, faults) is var (backend, choice)
            ? (backend, choice with { Reason = "the job is large and the GPU passed its self-test" })
            : OnCpu(faults.Count == 0 ? "no GPU was found" : $"no GPU is usable ({string.Join("; ", faults)})");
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
