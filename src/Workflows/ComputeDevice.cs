using CoVaR.Gpu.Backends;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows;

/// <summary>Something on this machine that chains can run on, or a back end that found nothing.</summary>
public sealed class ComputeDevice
{
    private ComputeDevice(Backend backend, bool isUsable, string description)
    {
        Backend = backend;
        IsUsable = isUsable;
        Description = description;
    }

    /// <summary>The back end that drives it.</summary>
    public Backend Backend { get; }

    /// <summary>Whether it is there, and passed any self-test.</summary>
    public bool IsUsable { get; }

    /// <summary>What it is, and why it can or cannot be used.</summary>
    public string Description { get; }

    /// <summary>
    /// Each back end's devices. A device takes its self-test as it is reached, which may last some seconds.
    /// </summary>
    public static IEnumerable<ComputeDevice> Survey()
    {
        var threads = Words.Count(Environment.ProcessorCount, "thread");
        yield return new ComputeDevice(Backend.Cpu, true, $"{BackendSelection.Processor}, {threads}: ready");
        foreach (var backend in new[] { Backend.Cuda, Backend.OpenCL, Backend.Emulator })
        {
            var devices = DeviceInfo.Find(backend);
            if (devices.Count == 0)
            {
                yield return new ComputeDevice(backend, false, $"no device found: {Drivers.WhyNoDevice(backend)}");
            }

            foreach (var device in devices)
            {
                yield return Tested(backend, device);
            }
        }

        yield return new ComputeDevice(
            Backend.Reference,
            true,
            "the paper's steps in plain matrix code: ready, and slow"
        );
    }

    private static ComputeDevice Tested(Backend backend, DeviceInfo device)
    {
        var (session, fault) = SelfTest.Open(device, smootherOnDevice: [false, true]);
        session?.Dispose();
        var name = device.IsGpu ? $"{device.Name}, {Words.Size(device.Memory)}" : device.Name;
        if (fault is not null)
        {
            return new ComputeDevice(backend, false, $"{name}: unusable, because {fault}");
        }

        var use = device.IsGpu ? "auto uses it for large jobs" : "it is no GPU, so auto never uses it";
        return new ComputeDevice(backend, true, $"{name}: passed its self-test; {use}");
    }
}
