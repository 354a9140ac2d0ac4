using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Reference;

namespace CoVaR.Gpu.Backends;

/// <summary>Opens the back end that the options ask for.</summary>
internal static class BackendSelection
{
    public static (IBackend Backend, BackendChoice Choice) Open(ComputeOptions options, double seconds) => options.Backend switch
    {
        Backend.Reference => (new ReferenceBackend(), new BackendChoice { Backend = Backend.Reference, Device = "CPU" }),
        Backend.Cpu or Backend.Auto => (new CpuBackend(), new BackendChoice { Backend = Backend.Cpu, Device = $"CPU, {64 * LaneKernels.Widest.Width}-bit vectors" }),
        _ => throw new InputException($"No {options.Backend} device was found."),
    };
}
