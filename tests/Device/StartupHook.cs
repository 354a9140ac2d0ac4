using CoVaR.Gpu.Tests.Device;

/// <summary>
/// Stresses the collector of a process whose <c>DOTNET_STARTUP_HOOKS</c> names this assembly. .NET fixes the class's
/// name, and that it has no namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => CollectorStress.Start();
}
