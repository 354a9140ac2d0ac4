using CoVaR.Gpu.Backends;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar devices</c>: each back end and device, with the verdict of its self-test.</summary>
internal static class DevicesCommand
{
    public static CommandDefinition Definition { get; } =
        new("devices", "List the back ends and devices, and whether each passes its self-test.", [], (_, screen) => Run(screen));

    private static int Run(Screen screen)
    {
        void Show(Backend backend, string verdict) => screen.Print($"{Words.Of(backend),-10} {verdict}");
        Show(Backend.Cpu, $"{BackendSelection.Processor}, {Words.Count(Environment.ProcessorCount, "thread")}: ready");
        foreach (var backend in new[] { Backend.Cuda, Backend.OpenCL, Backend.Emulator })
        {
            var devices = DeviceInfo.Find(backend);
            if (devices.Count == 0)
            {
                Show(backend, $"no device found: {Drivers.WhyNoDevice(backend)}");
            }

            foreach (var device in devices)
            {
                var name = device.IsGpu ? $"{device.Name}, {Words.Size(device.Memory)}" : device.Name;
                Show(backend, $"{name}: {Verdict(device)}");
            }
        }

        Show(Backend.Reference, "the paper's steps in plain matrix code: ready, and slow");
        return ExitCode.Success;
    }

    private static string Verdict(DeviceInfo device)
    {
        var (session, fault) = SelfTest.Open(device, smootherOnDevice: [false, true]);
        session?.Dispose();
        if (fault is not null)
        {
            return $"unusable, because {fault}";
        }

        return device.IsGpu
            ? "passed its self-test; auto uses it for large jobs"
            : "passed its self-test; it is no GPU, so auto never uses it";
    }
}
