using System.Runtime.InteropServices;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Running;

// The stand-ins have one set of settings for the whole process.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CoVaR.Gpu.Tests.Device;

/// <summary>Builds the stand-in drivers in <c>standins/</c>, and keeps their devices open between tests.</summary>
internal static class StandIns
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

    public static StandInDriver Driver(Backend backend) =>
        new(NativeLibrary.Load(Path.Combine(Folder, backend == Backend.Cuda ? "libcuda.so.1" : "libOpenCL.so.1")));

    /// <summary>The first device of a back end. From here on the collector is under stress.</summary>
    public static DeviceInfo Device(Backend backend)
    {
        CollectorStress.Start();
        _ = backend == Backend.Emulator ? "" : Folder;
        return DeviceInfo.Find(backend)[0];
    }

    /// <summary>
    /// A device with every kernel compiled. Tests share it, so one that ruins a context opens its own.
    /// </summary>
    public static DeviceSession Session(Backend backend, bool fused = false)
    {
        if (!Sessions.TryGetValue((backend, fused), out var session))
        {
            using var setting = fused ? Driver(backend).Set("FMA", 1) : null;
            session = new DeviceSession(Device(backend));
            foreach (var entry in GeneratedCodeTests.Entries)
            {
                var launch = entry.GetParameters()[1].ParameterType;
                var kernel = entry.CreateDelegate(typeof(Action<,>).MakeGenericType(typeof(ILGPU.Index1D), launch));
                typeof(DeviceSession).GetMethod(nameof(DeviceSession.Kernel))!.MakeGenericMethod(launch).Invoke(session, [kernel]);
            }

            Sessions.Add((backend, fused), session);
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

    private static string Build()
    {
        var folder = new ScratchFolder();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Dispose();
        var script = Path.Combine(Needs.Checkout, "tests", "Device", "standins", "build.sh");
        ChildProcess.Run("bash", [script, folder.Root]).Succeeded();

        // LD_LIBRARY_PATH is read only when a process starts. A library already in the process answers to its file name
        // just as an installed one does, so the library's own search for drivers finds these, with no resolver of ours.
        foreach (var library in Directory.GetFiles(folder.Root, "lib*"))
        {
            NativeLibrary.Load(library);
        }

        return folder.Root;
    }
}
