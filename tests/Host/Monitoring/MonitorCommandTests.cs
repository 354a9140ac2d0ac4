using CoVaR.Gpu.Workflows.Preparation;
using static System.FormattableString;
using static CoVaR.Gpu.Host.Tests.Monitoring.Downloads;

namespace CoVaR.Gpu.Host.Tests.Monitoring;

public sealed class MonitorCommandTests : IDisposable
{
    private readonly Downloads market = new();

    private Workspace Work => market.Work;

    public void Dispose() => market.Dispose();

    [Fact]
    public void With_prices_alone_it_ranks_each_period_after_the_first_two_years()
    {
        var panel = Panels.Simulated(dates: 111, firms: 2, regressors: 0);
        foreach (var series in panel.Returns)
        {
            var rows = panel.Dates.Select((date, row) => Invariant($"{date:O},{50 * Math.Exp(series.Values.Take(row + 1).Sum() / 100)}\n"));
            Work.Write($"{series.Name}.csv", $"Date,Adj Close\n{string.Concat(rows)}");
        }

        var run = Tool.Run("monitor", "--prices", Work["F0.csv"], Work["F1.csv"], Work["SYS.csv"], "--out", Work["out"]).Succeeded();

        Assert.StartsWith($"ΔCoVaR on others at {panel.Dates[^1]:O}: volatility model, τ = 0.05", run.Output);
        Assert.Contains($"the coming period, {panel.Dates[^1].AddDays(7):O}", run.Output);
        Assert.Equal(panel.Dates.Skip(1 + 104), Work.Table("out/history.csv").Select(row => row.Date).Distinct());
        Assert.Equal([panel.Dates[105], panel.Dates[109]], Work.Table("out/windows.csv").Select(row => row.Date).Distinct());
        Assert.True(File.Exists(Work["out/report.html"]));
    }

    [Fact]
    public void The_history_ranks_each_dates_measures_and_the_totals_add_them_up()
    {
        market.Download(Close(45));
        market.Monitor("out", [.. market.Everything, "--rank-by", "srisk"]).Succeeded();
        var measures = Work.Table("out/measures.csv").ToLookup(row => (row.Date, row["measure"]));
        var history = Work.Table("out/history.csv");
        var groups = Work.Table("groups.csv").ToDictionary(row => row["institution"], row => row["group"]);

        foreach (var ranking in history.GroupBy(row => row.Date))
        {
            var worstFirst = measures[(ranking.Key, "srisk")].OrderByDescending(row => row.Number("mean"));
            Assert.Equal(
                worstFirst.Select((row, place) => (row["institution"], row["mean"], place + 1.0)),
                ranking.Select(row => (row["institution"], row["mean"], row.Number("rank")))
            );
        }

        Assert.All(history, row =>
        {
            var before = Array.Find(history, other => other["institution"] == row["institution"] && other.Date == row.Date.AddDays(-7));
            Assert.Equal(row.Number("mean") - (before?.Number("mean") ?? double.NaN), row.Number("change"), 1e-5);
            Assert.Equal(row.Number("rank") - (before?.Number("rank") ?? double.NaN), row.Number("rank_change"));
        });

        Assert.Contains(measures[(Week(45), "srisk")], row => row.Number("mean") < 0);
        var totals = Work.Table("out/totals.csv");
        Assert.Equal(measures.Count, totals.Count(total => total["group"] == ""));
        Assert.Equal(["", "Banks", "Brokers"], totals.Select(total => total["group"]).Distinct());
        Assert.All(totals, total =>
        {
            var members = measures[(total.Date, total["measure"])].Where(row => total["group"] is "" || groups[row["institution"]] == total["group"]);
            double[] means = [.. members.Select(row => row.Number("mean"))];
            var expected = total["measure"] switch
            {
                "srisk" => means.Sum(mean => Math.Max(0, mean)),
                "delta_covar_money" => means.Sum(),
                _ => means.Average(),
            };
            Assert.Equal(means.Length, total.Number("institutions"));
            Assert.Equal(expected, total.Number("value"), 1e-8 * Math.Abs(expected));
        });

        // Errors that move together put a mean's interval between that of independent errors and that of equal ones.
        Assert.All(totals.Where(total => total["group"] == "" && total["measure"] == "delta_covar"), total =>
        {
            double[] widths = [.. measures[(total.Date, "delta_covar")].Select(row => row.Number("adj_upper") - row.Number("adj_lower"))];
            var independent = Math.Sqrt(widths.Sum(width => width * width)) / widths.Length;
            Assert.InRange(total.Number("upper") - total.Number("lower"), 1.1 * independent, widths.Average());
        });
    }

    [Theory]
    [InlineData("others", false)]
    [InlineData("others", true)]
    [InlineData("portfolio", true)]
    public void A_built_system_gives_the_measures_of_one_computed_by_hand(string system, bool bySize)
    {
        // F1 lists late, and F2 fails.
        var panel = Panels
            .Simulated(dates: 70, firms: 3, regressors: 0)
            .Changed((name, row, value) => (name == "F1" && row < 30) || (name == "F2" && row > 55) ? double.NaN : value);
        static double Size(int firm, int row) => 10 + (firm * firm * 20) + (firm == 1 ? 5 * row : row);
        double ByHand(int row)
        {
            var members = panel.Returns.Index().Skip(system == "others" ? 1 : 0).Where(firm => double.IsFinite(firm.Item.Values[row])).ToList();
            double Weight(int firm) => bySize ? Size(firm, row - 1) : 1;
            var growth = members.Sum(firm => Weight(firm.Index) * Math.Exp(firm.Item.Values[row] / 100)) / members.Sum(firm => Weight(firm.Index));
            return bySize && row == 0 ? double.NaN : 100 * Math.Log(growth);
        }

        var sizes = panel.Returns.SelectMany((series, firm) => panel.Dates.Select((date, row) => Invariant($"{date:O},{series.Name},{Size(firm, row)}\n")));
        string[] weights = bySize ? ["--firm", Work.Write("sizes.csv", $"date,institution,CAP\n{string.Concat(sizes)}"), "--size", "CAP"] : [];
        PreparedFiles.WritePanel(Work["built"], panel);
        PreparedFiles.WritePanel(Work["hand"], new Panel(panel.Dates, [panel.Returns[0], new Series(system, panel.Dates.Select((_, row) => ByHand(row)))]));
        double[] Modes(string folder, string[] options)
        {
            string[] quick = ["--start", $"{panel.Dates[50]:O}", "--refit", "10", "--draws", "50", "--no-report"];
            Tool.Run(["monitor", "--returns", Work[$"{folder}/returns.csv"], "--system", system, "--out", Work[$"{folder}/out"], .. quick, .. options]).Succeeded();
            return [.. Work.Table($"{folder}/out/measures.csv").Where(row => row["institution"] == "F0").Select(row => row.Number("map"))];
        }

        var expected = Modes("hand", []);

        Assert.Equal(20 * 4, expected.Length);
        Assert.Equal(expected, Modes("built", weights), (first, second) => Math.Abs(first - second) < 1e-4);
    }

    [Fact]
    public void As_of_leads_with_an_earlier_date_and_computes_nothing()
    {
        market.Download(Close(45));
        market.Monitor("out").Succeeded();
        var rows = market.RowsThrough("out", Week(45));

        var run = market.Monitor("out", "--as-of", $"{Week(41).AddDays(3):O}").Succeeded();

        Assert.Contains("already holds these results", run.Error);
        Assert.StartsWith($"ΔCoVaR on others at {Week(41):O}", run.Output);
        Assert.Contains($"the coming period, {Week(42):O}", run.Output);
        Assert.Contains("Not measured: NEW (too few data as yet).", market.Monitor("out").Output);
        Assert.Matches($"Since {Week(40):O}: .*no longer measured: FAIL", run.Output);
        var total = Work.Table("out/totals.csv").Single(row => row.Date == Week(41) && row["measure"] == "delta_covar");
        Assert.Contains(Invariant($"The system's mean ΔCoVaR is {total.Number("value"):F2}"), run.Output);
        Assert.Equal(rows, market.RowsThrough("out", Week(45)));
    }

    [Fact]
    public void The_risk_is_said_to_rise_once_returns_have_grown_wilder()
    {
        // Cubing a price triples its log returns.
        market.Download(Close(52), change: (_, day, price) => day > Close(44) ? Math.Pow(price, 3) / 900 : price);

        Assert.Contains("the risk is rising over the quarter", market.Monitor("out").Succeeded().Output);
    }

    [Fact]
    public void Every_window_that_did_not_converge_is_counted_and_marks_its_ranks()
    {
        market.Download(Close(45));

        var run = market.Monitor("out").Succeeded();

        var unconverged = Work.Table("out/history.csv").Count(row => row["status"] == "unconverged");
        var windows = File.ReadLines(Work["out/windows.csv"]).Skip(1).ToList();
        var count = windows.Count(line => line.Contains(",unconverged,", StringComparison.Ordinal));
        Assert.InRange(count, Firms.Length + 1, unconverged);
        Assert.Contains($"{count} of {windows.Count} windows not converged", run.Error);
        Assert.Contains("? marks a rank", run.Output);
    }

    [Theory]
    [InlineData("--lag 0", "lag of at least 1")]
    [InlineData("--as-of 2021-02-01", "before the first date that is measured")]
    [InlineData("--model static --rank-by beta", "a monitor cannot rank by it")]
    public void What_cannot_be_monitored_is_refused(string options, string reason)
    {
        market.Download(Close(38));

        market.Monitor("out", options.Split(' ')).Refused(reason);

        Assert.False(Directory.Exists(Work["out"]));
    }
}
