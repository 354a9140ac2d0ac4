using System.Runtime.InteropServices;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Jobs;

namespace CoVaR.Gpu.Bench;

/// <summary>
/// What the host still does for each further firm of the sweep when a device does the rest. The device is a stand-in, which counts the
/// bytes that it is sent and the processor time spent inside it. That time is left out, and says nothing of any card's speed.
/// </summary>
internal static unsafe class HostBenchmark
{
    public static int Run(MarketData data, string standIns, string release, Backend backend)
    {
        FitJob Job(int every) => FitJob.Sweep(data, every).With("format", "parquet").With("no-report");
        double Further(string name, string tool)
        {
            var (few, more) = (Job(every: 10), Job(every: 2));
            var first = few.Run($"{name}, {few.Firms} firms", tool);
            return (more.Run($"{name}, {more.Firms} firms", tool).Run.ProcessorSeconds - first.Run.ProcessorSeconds) / (more.Firms - few.Firms);
        }

        Console.WriteLine(FitJob.Heading);
        var released = Further("First release on cpu", release);
        var cpu = Further("cpu", TimedProcess.Tool);
        var (host, uploaded, downloaded) = FurtherOnDevice(Job, standIns, backend);
        Console.WriteLine(
            $"\nFor each further firm: {1000 * released:0} ms in the first release on cpu, {1000 * cpu:0.0} ms on cpu, and {1000 * host:0.0} ms on the host "
                + $"beside a device. {uploaded / 1e6:0.00} MB go to the device, and {downloaded / 1e6:0.00} MB come back."
        );
        Console.WriteLine($"An estimate: a card of infinite speed could gain at most {cpu / host:0.0} times over cpu.\n");

        var targets = new Targets();
        targets.AtLeast("the first release's whole cpu run over the host's share, for each further firm", released / host, 10);
        return targets.ExitCode;
    }

    /// <summary>
    /// The jobs run in this process on one open device, since the time to compile its kernels varies by more than the further firms
    /// take. Earlier runs, one of them long and on cpu, get the host's own code compiled.
    /// </summary>
    private static (double Seconds, double Uploaded, double Downloaded) FurtherOnDevice(Func<int, FitJob> jobOf, string standIns, Backend backend)
    {
        var counter = Load(standIns, backend);
        using var cpu = Runner.Open(new ComputeOptions { Backend = Backend.Cpu }, []);
        using var device = Runner.Open(new ComputeOptions { Backend = backend }, []);
        double[] Read() => [Environment.CpuUsage.TotalTime.TotalSeconds - (counter("INSIDE") / 1e9), counter("UPLOADED"), counter("DOWNLOADED")];
        double[] Cost(FitJob job, Runner runner)
        {
            var folder = Directory.CreateTempSubdirectory("covar-bench-");
            var study = job.Load(folder.FullName);
            GC.Collect();
            var before = Read();
            Execution.Run(study.Job, runner, new Observer(null, null, CancellationToken.None));
            double[] cost = [.. Read().Zip(before, (now, then) => now - then)];
            folder.Delete(recursive: true);
            return cost;
        }

        var (few, more) = (jobOf(110), jobOf(8));
        Cost(jobOf(1), cpu);
        Cost(jobOf(30), device);
        double[] further = [.. Cost(few, device).Zip(Cost(more, device), (less, most) => (most - less) / (more.Firms - few.Firms))];
        return (further[0], further[1], further[2]);
    }

    /// <summary>A library that is in the process answers to its file name, so the usual search for a driver then finds it.</summary>
    private static Func<string, long> Load(string standIns, Backend backend)
    {
        // PoCL's basic device runs kernels on the calling thread, where the stand-in can time them.
        var setVariable = (delegate* unmanaged<string, string, int, int>)NativeLibrary.GetExport(NativeLibrary.Load("libc.so.6"), "setenv");
        setVariable("POCL_DEVICES", "basic", 1);
        var libraries = Directory.GetFiles(standIns, backend == Backend.Cuda ? "libcuda*" : "libOpenCL*").Select(file => NativeLibrary.Load(Path.GetFullPath(file))).ToList();
        InputException.Unless(libraries.Count > 0, $"{standIns} holds no stand-in for {backend}.");
        var get = NativeLibrary.GetExport(libraries[0], "standin_get");
        return name => ((delegate* unmanaged<string, long>)get)(name);
    }
}
