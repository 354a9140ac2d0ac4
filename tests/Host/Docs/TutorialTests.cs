using System.Globalization;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Host.Tests.Docs;

public class TutorialTests
{
    [SkippableFact]
    public void The_tutorials_commands_take_simulated_downloads_to_reports_a_backtest_and_a_monitor()
    {
        var shell = Needs.Program("sh");
        using var folder = new ScratchFolder();
        WriteDownloads(folder);
        var blocks = File.ReadAllText(Path.Combine(Needs.Checkout, "docs", "tutorial.md"))
            .Split("```sh\n")
            .Skip(1)
            .Select(block => block.Split("```")[0])
            .ToList();

        ChildProcess
            .Run(shell, ["-ec", $"covar() {{ dotnet \"$0\" \"$@\"; }}\n{string.Concat(blocks)}", ToolProcess.Assembly], folder.Root)
            .Succeeded();

        Assert.Equal(5, blocks.Count);
        Assert.Equal(["date", "VIX", "TERM"], PlainCsv.Read(folder["static/panels/1/state.csv"])[0].Header);
        Assert.Equal(3, PlainCsv.Read(folder["results/ranking.csv"]).Length);
        Assert.Equal(3 * 2, PlainCsv.Read(folder["static/ranking.csv"]).Length);
        Assert.All(
            ["results/report.html", "results/next_period.csv", "backtest/backtest.csv", "watch/history.csv"],
            file => Assert.True(File.Exists(folder[file]), file)
        );
    }

    private static void WriteDownloads(ScratchFolder folder)
    {
        var random = new Random(1);
        var days = Enumerable
            .Range(0, 1500)
            .Select(new DateOnly(2015, 1, 1).AddDays)
            .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday))
            .ToList();
        var market = days.ConvertAll(_ => Normal.Sample(random, 0, 0.01));
        void Write(string file, string header, double level, double exposure, Func<DateOnly, double, FormattableString> row) =>
            folder.Write(
                file,
                string.Join(
                    '\n',
                    days.Select(
                            (day, index) =>
                                row(day, level *= Math.Exp(Normal.Sample(random, exposure * market[index], 0.005)))
                                    .ToString(CultureInfo.InvariantCulture)
                        )
                        .Prepend(header)
                )
            );

        foreach (var ticker in new[] { "JPM", "BAC", "C", "SP500" })
        {
            Write($"prices/{ticker}.csv", "Date,Open,High,Low,Close,Adj Close,Volume", 50, 1, (day, price) =>
                $"{day:O},{price:F4},{price:F4},{price:F4},{price:F4},{price:F4},1000"
            );
        }

        Write("VIX.csv", "DATE,OPEN,HIGH,LOW,CLOSE", 20, -2, (day, level) => $"{day:MM/dd/yyyy},{level:F2},{level:F2},{level:F2},{level:F2}");
        Write("DGS10.csv", "DATE,DGS10", 4, 0, (day, rate) => $"{day:O},{rate:F2}");
        Write("DTB3.csv", "DATE,DTB3", 2, 0, (day, rate) => $"{day:O},{rate:F2}");
        var reports =
            from bank in new[] { "JPM", "BAC", "C" }
            from quarter in Enumerable.Range(-1, 18)
            select $"{new DateOnly(2015, 1, 1).AddMonths(3 * quarter).AddDays(-1):O},{bank},{random.Next(900, 1100)},{random.Next(80, 120)}";
        folder.Write("balance_sheets.csv", string.Join('\n', reports.Prepend("date,institution,assets,equity")));
    }
}
