using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Bench;

/// <summary>The whole tool, report included, on 44 and then 440 firms at ten levels, with six state variables and every core.</summary>
internal static class SweepBenchmark
{
    /// <remarks><paramref name="release"/> is the covar.dll of the first release, which then takes its turns too.</remarks>
    public static int Run(MarketData data, string? release)
    {
        var returns = data["sp500/returns_weekly_2004_2012.csv"];
        var firms = File.ReadLines(returns).First().Split(',').Skip(1).Where(name => name != "SP500").ToList();
        var tenth = firms.Where((_, index) => index % 10 == 0).ToList();
        string[] common = ["fit", "--returns", returns, "--state", data.Us19.State[0], "--system", "SP500", "--tau", "0.01:0.10:0.01", "--backend", "cpu"];
        Console.WriteLine("| Run | Firms | Fits | Converged | Seconds | Processor seconds | Peak MB | Folder MB |\n|---|---|---|---|---|---|---|---|");
        var few = Fit("Plain", TimedProcess.Tool, tenth, common);
        var pooled = Fit("Pooled", TimedProcess.Tool, tenth, [.. common, "--pool", "levels"]);
        var volatility = Fit("Volatility", TimedProcess.Tool, tenth, [.. common, "--model", "volatility"]);
        var all = Fit("Plain", TimedProcess.Tool, firms, common);
        var released = release is null ? null : Fit("First release", release, firms, common);

        var targets = new Targets();
        targets.AtLeast("per cent of fits converged", 100 * all.Converged, 99);
        targets.AtMost("peak memory in MB", all.Run.PeakBytes / 1e6, 1000);
        targets.AtMost("processor time, all firms over a tenth of them", all.Over(few), 11);
        targets.AtMost("processor time, pooled over plain", pooled.Over(few), 1.3);
        targets.AtMost("processor time, the volatility model over the static", volatility.Over(few), 2);
        if (released is not null)
        {
            targets.AtLeast("processor time, the first release over this", released.Over(all), 3);
        }

        return targets.ExitCode;
    }

    private static Sweep Fit(string name, string tool, List<string> firms, string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("covar-bench-");
        try
        {
            var run = TimedProcess.Run("dotnet", [tool, .. arguments, "--institutions", string.Join(',', firms), "--out", folder.FullName]);
            var path = Path.Combine(folder.FullName, "fits.csv");
            var statuses = TableReader.Rows(() => File.OpenRead(path), TableFormat.Csv, path).Select(row => row.Text("status")).ToList();
            var converged = statuses.Count(status => status == "ok");
            var bytes = folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
            Console.WriteLine(
                $"| {name} | {firms.Count} | {statuses.Count} | {converged} | {run.Seconds:0.0} | {run.ProcessorSeconds:0.0} "
                    + $"| {run.PeakBytes / 1e6:0} | {bytes / 1e6:0} |"
            );
            return new Sweep(run, (double)converged / statuses.Count);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private sealed record Sweep(TimedProcess Run, double Converged)
    {
        public double Over(Sweep other) => Run.ProcessorSeconds / other.Run.ProcessorSeconds;
    }
}
