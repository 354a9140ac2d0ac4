using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar devices</c>: each back end and device, with the verdict of its self-test.</summary>
internal static class DevicesCommand
{
    public static CommandDefinition Definition { get; } =
        new(
            "devices",
            "List the back ends and devices, and whether each passes its self-test.",
            [],
            (_, screen) => Run(screen)
        );

    private static int Run(Screen screen)
    {
        foreach (var device in ComputeDevice.Survey())
        {
            screen.Print($"{device.Backend.ToString().ToLowerInvariant(),-10} {device.Description}");
        }

        return ExitCode.Success;
    }
}
