using System.Globalization;

namespace CoVaR.Gpu.Bench;

/// <summary>
/// What the host still does for each further firm of the sweep when a device does the rest. The device is a stand-in, which counts the
/// bytes that it is sent and the processor time spent inside it. That time is left out, and says nothing of any card's speed.
/// </summary>
internal static class HostBenchmark
{
    public static int Run(MarketData data, string standIns, string release, string backend)
    {
        FitJob Job(int every) => FitJob.Sweep(data, every).With("format", "parquet").With("no-report");
        var few = Job(every: 20);
        var more = Job(every: 5);
        var firms = more.Firms - few.Firms;
        double Further(Func<FitJob, double> cost) => (-cost(few) + cost(more)) / firms;

        Console.WriteLine(FitJob.Heading);
        var released = Further(job => job.Run($"cpu, {job.Firms} firms, first release", release).Run.ProcessorSeconds);
        var cpu = Further(job => job.Run($"cpu, {job.Firms} firms", TimedProcess.Tool).Run.ProcessorSeconds);
        var accounts = new[] { few, more }.ToDictionary(job => job, job => Account(job.With("backend", backend), standIns));
        var host = Further(job => accounts[job].HostSeconds);
        Console.WriteLine(
            $"\nFor each further firm: {1000 * released:0} ms in the first release on cpu, {1000 * cpu:0.0} ms on cpu, and {1000 * host:0.0} ms on the host "
                + $"beside a device. {Further(job => accounts[job].Uploaded) / 1e6:0.00} MB go to the device, and {Further(job => accounts[job].Downloaded) / 1e6:0.00} MB come back."
        );
        Console.WriteLine($"An estimate: a card of infinite speed could gain at most {cpu / host:0.0} times over cpu, and {released / host:0} over the first release.\n");

        var targets = new Targets();
        targets.AtLeast("the first release's whole cpu run over the host's share, for each further firm", released / host, 10);
        return targets.ExitCode;
    }

    private static Ledger Account(FitJob job, string standIns)
    {
        var file = Path.GetTempFileName();
        try
        {
            // PoCL's basic device runs kernels on the calling thread, where the stand-in can time them.
            var environment = new Dictionary<string, string>
            {
                ["LD_LIBRARY_PATH"] = Path.GetFullPath(standIns),
                ["STANDIN_LEDGER"] = file,
                ["POCL_DEVICES"] = "basic",
            };
            job.Run($"{job.Options["backend"][0]} stand-in, {job.Firms} firms", TimedProcess.Tool, environment);
            var figures = Array.ConvertAll(File.ReadAllText(file).Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
            return new Ledger(figures[0] - figures[1], figures[2], figures[3]);
        }
        finally
        {
            File.Delete(file);
        }
    }

    private sealed record Ledger(double HostSeconds, double Uploaded, double Downloaded);
}
