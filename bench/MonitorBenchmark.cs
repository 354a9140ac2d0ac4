using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Bench;

/// <summary>
/// The whole tool, report included, on 20 European banks and 20 years of daily prices: weekly measures, refitted every
/// four weeks on an expanding window. Then one more week, from a longer file.
/// </summary>
internal static class MonitorBenchmark
{
    private const string Index = "SX7E";

    /// <param name="data">The data.</param>
    /// <param name="sweepSeconds">
    /// What the sweep of 440 firms takes on this machine, as the target for the whole run.
    /// </param>
    /// <param name="ess">A smaller effective sample size for a trial; none for the default.</param>
    public static int Run(MarketData data, double? sweepSeconds, string[] ess)
    {
        var lines = File.ReadAllLines(data["banks/europe.csv"]);
        var dates = Array.ConvertAll(lines[1..], line => DateOnly.ParseExact(line[..10], "O"));
        var lastWeek = dates.Last(date => date.DayOfWeek == DayOfWeek.Friday);
        var scratch = Directory.CreateTempSubdirectory("covar-bench-");
        TimedProcess Monitor(string label, string name, DateOnly last, params string[] options)
        {
            var prices = Path.Combine(scratch.FullName, "prices.csv");
            var folder = Path.Combine(scratch.FullName, name);
            File.WriteAllLines(prices, lines.Take(1 + dates.Count(date => date <= last)));
            var run = TimedProcess.Covar(
                [
                    .. new[] { "monitor", "--prices", prices, "--system", Index, "--frequency", "weekly" },
                    .. new[] { "--backend", "cpu", "--out", folder },
                    .. ess.SelectMany(size => new[] { "--ess", size }),
                    .. options,
                ]
            );
            Print(label, StudyResults.Open(folder), run);
            return run;
        }

        try
        {
            Console.WriteLine("| Run | Dates | Windows | Converged | Seconds | Peak MB |\n|---|---|---|---|---|---|");

            // The last quarter has the longest windows, which are those that take the most memory.
            var measuredDays = lastWeek.DayNumber - dates[0].AddYears(2).DayNumber;
            var lastQuarter = $"{lastWeek.AddDays(-measuredDays / 4):O}";
            var quarter = Monitor("The last quarter", "quarter", lastWeek.AddDays(-7), "--start", lastQuarter);
            var all = Monitor("All the dates", "all", lastWeek.AddDays(-7));
            var week = Monitor("One more week", "all", lastWeek);

            var targets = new Targets();
            if (sweepSeconds is { } most)
            {
                targets.AtMost("seconds for all the dates", all.Seconds, most);
            }

            var tenth = Math.Round((sweepSeconds ?? all.Seconds) / 10, 2);
            targets.AtMost("seconds for one more week", week.Seconds, tenth);
            targets.AtMost("peak memory, all windows over a quarter", (double)all.PeakBytes / quarter.PeakBytes, 1.3);
            return targets.ExitCode;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static void Print(string label, StudyResults results, TimedProcess run)
    {
        var dates = results.Rows("history").Select(row => row.Date("date")).Distinct().Count();
        Console.WriteLine(
            $"| {label} | {dates} | {results.Statuses.Values.Sum()} | {results.Statuses["ok"]} "
                + $"| {run.Seconds:0.0} | {run.PeakBytes / 1e6:0} |"
        );
    }
}
