using System.Runtime.InteropServices;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Running;

// The stand-ins are steered through the process's environment.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CoVaR.Gpu.Tests.Device;

/// <summary>Builds the stand-in drivers in <c>standins/</c>, points ILGPU at them, and keeps their devices open between tests.</summary>
internal static partial class StandIns
{
    private static readonly Lazy<string> Built = new(Build);
    private static readonly Dictionary<(Backend, bool), DeviceSession> Sessions = [];

    /// <summary>The folder that holds the two libraries.</summary>
    public static string Folder
    {
        get
        {
            Needs.That(OperatingSystem.IsLinux() && File.Exists("/etc/OpenCL/vendors/pocl.icd"), "PoCL on Linux");
            Needs.Program("gcc");
            Needs.Program("python3");
            return Built.Value;
        }
    }

    /// <summary>A device with every kernel compiled.</summary>
    public static DeviceSession Session(Backend backend, bool fused = false)
    {
        _ = backend == Backend.Emulator ? "" : Folder;
        if (!Sessions.TryGetValue((backend, fused), out var session))
        {
            using var setting = Set("STANDIN_FMA", fused ? "1" : null);
            Sessions[(backend, fused)] = session = new DeviceSession(
                DeviceInfo.Find(backend).First(device => backend != Backend.OpenCL || !device.IsGpu)
            );
            foreach (var entry in GeneratedCodeTests.Entries)
            {
                session.Kernel(entry.CreateDelegate<Action<ILGPU.Index1D, Launch>>());
            }
        }

        return session;
    }

    /// <summary>Fits on sessions that are already open.</summary>
    public static FitResult Fit(DeviceSession[] sessions, Panel panel, FitSettings settings, ComputeOptions? options = null, Action? delivered = null)
    {
        using var runner = new Runner(new DeviceBackend(sessions, options ?? new(), owns: false), new BackendChoice(), threads: 2);
        return Fit(runner, panel, settings, delivered);
    }

    public static FitResult Fit(Runner runner, Panel panel, FitSettings settings, Action? delivered = null)
    {
        var results = new List<InstitutionResult>();
        runner.Run(
            Plan.Of([new Scenario("", panel, settings)]),
            (_, own) =>
            {
                lock (results)
                {
                    results.Add(own[0]);
                    delivered?.Invoke();
                }
            },
            null,
            CancellationToken.None
        );
        return new FitResult { Institutions = [.. results.OrderBy(result => result.Institution, StringComparer.Ordinal)] };
    }

    /// <summary>Sets a variable that native code can see, until the result is disposed.</summary>
    public static IDisposable Set(string name, string? value) => new Setting(name, value);

    private static string Build()
    {
        var folder = new ScratchFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        ChildProcess.Run("bash", [Path.Combine(Needs.Checkout, "tests", "Device", "standins", "build.sh"), folder.Root]).Succeeded();
        NativeLibrary.SetDllImportResolver(typeof(ILGPU.Context).Assembly, (name, _, _) => name.Contains("cuda", StringComparison.OrdinalIgnoreCase)
                ? NativeLibrary.Load(folder["libcuda.so"])
            : name.Contains("opencl", StringComparison.OrdinalIgnoreCase) ? NativeLibrary.Load(folder["libOpenCL.so"])
            : 0);
        return folder.Root;
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetVariable(string name, string value, int overwrite);

    [LibraryImport("libc", EntryPoint = "unsetenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int UnsetVariable(string name);

    private sealed class Setting : IDisposable
    {
        private readonly string? name;

        public Setting(string name, string? value)
        {
            if (value is not null)
            {
                this.name = name;
                Assert.Equal(0, SetVariable(name, value, 1));
            }
        }

        public void Dispose() => Assert.Equal(0, name is null ? 0 : UnsetVariable(name));
    }
}
