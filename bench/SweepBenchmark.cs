using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Bench;

/// <summary>The whole tool, report included, on 44 and then 440 firms at ten levels, with six state variables and every core.</summary>
internal static class SweepBenchmark
{
    public static int Run(MarketData data)
    {
        var returns = data["sp500/returns_weekly_2004_2012.csv"];
        var firms = File.ReadLines(returns).First().Split(',').Skip(1).Where(name => name != "SP500").ToList();
        Console.WriteLine("| Firms | Fits | Converged | Seconds | ms a fit | Peak MB | Folder MB |\n|---|---|---|---|---|---|---|");
        var (few, all) = (Fit(data, returns, [.. firms.Where((_, index) => index % 10 == 0)]), Fit(data, returns, firms));

        var targets = new Targets();
        targets.AtLeast("per cent of fits converged", 100 * all.Converged, 99);
        targets.AtMost("peak memory in MB", all.PeakBytes / 1e6, 1000);
        targets.AtMost("cost of a fit, all firms over a tenth of them", all.SecondsPerFit / few.SecondsPerFit, 1.2);
        return targets.ExitCode;
    }

    private static (double Converged, long PeakBytes, double SecondsPerFit) Fit(MarketData data, string returns, List<string> firms)
    {
        var folder = Directory.CreateTempSubdirectory("covar-bench-");
        try
        {
            var run = TimedProcess.Covar(
                "fit",
                "--returns",
                returns,
                "--state",
                data.Us19.State[0],
                "--system",
                "SP500",
                "--institutions",
                string.Join(',', firms),
                "--tau",
                "0.01:0.10:0.01",
                "--backend",
                "cpu",
                "--out",
                folder.FullName
            );
            var path = Path.Combine(folder.FullName, "fits.csv");
            var statuses = TableReader.Rows(() => File.OpenRead(path), TableFormat.Csv, path).Select(row => row.Text("status")).ToList();
            var (converged, bytes) = (
                statuses.Count(status => status == "ok"),
                folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length)
            );
            Console.WriteLine(
                $"| {firms.Count} | {statuses.Count} | {converged} | {run.Seconds:0.0} | {1000 * run.Seconds / statuses.Count:0.0} | {run.PeakBytes / 1e6:0} | {bytes / 1e6:0} |"
            );
            return ((double)converged / statuses.Count, run.PeakBytes, run.Seconds / statuses.Count);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
