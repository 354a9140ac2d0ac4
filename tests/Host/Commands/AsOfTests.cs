namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class AsOfTests : IDisposable
{
    private const int Chosen = 60;

    // F3 ends before the date that is chosen, and F2 begins late.
    private readonly Workspace work = new(
        Panels
            .Simulated(dates: 120, firms: 5)
            .Changed((name, row, value) => (name, row) is ("F3", > 50) or ("F2", < 10) ? double.NaN : value)
    );

    public void Dispose() => work.Dispose();

    private string Date(int row, int daysLater = 0) => $"{work.Panel.Dates[row].AddDays(daysLater):O}";

    [Fact]
    public void The_ranking_at_the_last_date_on_or_before_leads_and_is_that_of_the_measures()
    {
        var run = work.Fit("out", [.. work.Groups(), "--as-of", Date(Chosen, daysLater: 6)]).Succeeded();

        var deltas = work.Table("out/measures.csv").Where(row => row["measure"] == "delta_covar").ToList();
        List<PlainCsv> At(int date) =>
            [.. deltas.Where(row => row["date"] == Date(date)).OrderBy(row => row.Number("mean"))];
        static string Cells(PlainCsv row) => $"{row["institution"]} {row["date"]} {row["mean"]} {row["adj_upper"]}";
        var history = work.Table("out/history.csv");
        Assert.Equal(At(Chosen).Select(Cells), history.Select(Cells));
        Assert.Equal(["1", "2", "3", "4"], history.Select(row => row["rank"]));
        var before = At(Chosen - 1);
        foreach (var row in history)
        {
            var place = before.FindIndex(earlier => earlier["institution"] == row["institution"]);
            Assert.Equal(row.Number("mean") - before[place].Number("mean"), row.Number("change"), 1e-7);
            Assert.Equal(row.Number("rank") - place - 1, row.Number("rank_change"));
        }

        Assert.StartsWith($"ΔCoVaR on SYS at {Date(Chosen)}", run.Output);
        Assert.Matches("F0 +Banks", run.Output);
        Assert.Contains("so they use later data", run.Output);
        Assert.Contains(work.Record("out").Notices, notice => notice.Code == "as-of-uses-later-data");
    }

    [Fact]
    public void A_folder_is_not_passed_off_as_that_of_another_date()
    {
        work.Fit("out", "--as-of", Date(Chosen)).Succeeded();

        work.Fit("out", "--as-of", Date(70)).Refused($"--as-of is {Date(Chosen)} there and {Date(70)} here");
    }

    [Fact]
    public void A_date_at_which_nobody_is_measured_is_warned_of() =>
        Assert.Contains(
            "No institution has a value to rank", work.Fit("out", "--institutions", "F3", "--as-of", Date(Chosen)).Error
        );

    [Fact]
    public void Without_a_date_a_users_own_history_is_left_alone()
    {
        work.Write("out/history.csv", "mine");

        work.Fit("out").Succeeded();
        work.Fit("out", "--overwrite").Succeeded();

        Assert.Equal("mine", File.ReadAllText(work["out/history.csv"]));
    }

    [Theory]
    [InlineData("SYS")]
    [InlineData("all")]
    public void An_average_over_other_dates_is_marked_in_the_table_and_in_the_terminal(string system)
    {
        var output = work.Fit("out", "--system", system, "--tau", "0.25").Succeeded().Output;

        var ranking = work.Table("out/ranking.csv")
            .Where(row => row["system"] == "SYS")
            .OrderBy(row => row["institution"])
            .ToList();
        Assert.Equal(["0", "0", "1", "1", "0"], ranking.Select(row => row["other_dates"]));
        Assert.Equal((Date(10), "110"), (ranking[2]["first_date"], ranking[2]["dates"]));
        var marked = Enumerable.Range(0, 5).Where(firm => output.Contains($"F{firm} *", StringComparison.Ordinal));
        Assert.Equal([2, 3], marked);
    }
}
