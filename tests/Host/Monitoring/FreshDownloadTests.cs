using System.Text.RegularExpressions;
using CoVaR.Gpu.Workflows.Monitoring;
using MathNet.Numerics.Distributions;
using static CoVaR.Gpu.Host.Tests.Monitoring.Downloads;

namespace CoVaR.Gpu.Host.Tests.Monitoring;

/// <summary>What an update makes of files that are not simply the earlier ones with more rows.</summary>
public sealed class FreshDownloadTests : IDisposable
{
    private readonly Downloads market = new();

    private Workspace Work => market.Work;

    public void Dispose() => market.Dispose();

    [Fact]
    public void A_revision_is_named_with_its_date_nothing_is_changed_and_the_advice_works()
    {
        Begin();
        var before = market.Snapshot("out");
        market.Download(Close(39), change: (firm, day, price) => firm == "B" && day == 62 ? 1.03 * price : price);

        var refused = market.Monitor("out");

        refused.Refused($"revised: B from {Day(62):O} (by up to 2.96). Nothing was changed", "--overwrite");
        Assert.Equal(2, market.Monitor("out", "--dry-run").ExitCode);
        Assert.Equal(before, market.Snapshot("out"));
        market.Monitor("out", "--from", Regex.Match(refused.Error, @"--from ([\d-]+)").Groups[1].Value).Succeeded();
        market.Download(Close(39));
        market.Monitor("unrevised").Succeeded();
        Assert.Equal(market.RowsThrough("unrevised", Week(40)), market.RowsThrough("out", Week(40)));
    }

    [Fact]
    public void Prices_that_were_adjusted_and_rounded_again_carry_on_from_the_stored_returns()
    {
        market.Download(Close(38), change: (_, _, price) => Math.Round(price, 2));
        market.Monitor("out").Succeeded();
        var rows = market.RowsThrough("out", Week(38));
        var returns = File.ReadAllLines(Work["out/panels/1/returns.csv"]);

        market.Download(Close(39), change: (_, day, price) => Math.Round(day < Close(39) ? 0.987 * price : price, 2));
        market.Monitor("out").Succeeded();

        Assert.Contains("stored-data-kept", market.Codes("out"));
        Assert.Equal(rows, market.RowsThrough("out", Week(38)));
        Assert.Equal(returns[..^1], File.ReadAllLines(Work["out/panels/1/returns.csv"])[..^2]);
    }

    [Theory]
    [InlineData(4, 0.9871)]
    [InlineData(4, 0.999)]
    [InlineData(30, 0.9871)]
    [InlineData(30, 0.9995)]
    [InlineData(300, 0.95)]
    public void Rounding_to_cents_is_never_taken_for_a_revision_and_a_moved_return_always_is(double level, double dividend)
    {
        var random = new Random(3);
        var log = 0.0;
        double[] prices = [.. Normal.Samples(random, 0, 0.02).Take(5000).Select(move => level * Math.Exp(log = (0.99 * log) + move))];
        double[] Returns(Func<int, double> factor) =>
            [
                .. Enumerable
                    .Range(1, prices.Length - 1)
                    .Select(day => 100 * Math.Log(Math.Round(factor(day) * prices[day], 2) / Math.Round(factor(day - 1) * prices[day - 1], 2))),
            ];

        var stored = Returns(_ => 1);
        var rescaled = Returns(_ => dividend);
        var rounding = new Rounding(stored, rescaled, isReturn: true);
        var revised = new Rounding(stored, Returns(day => day > 2000 ? dividend * 1.02 : dividend), isReturn: true);

        Assert.DoesNotContain(Enumerable.Range(0, stored.Length), row => !rounding.Explains(row));
        Assert.Equal([2000], Enumerable.Range(0, stored.Length).Where(row => !revised.Explains(row)));
    }

    [Fact]
    public void A_download_of_the_last_month_gives_what_the_whole_history_does()
    {
        Begin();
        market.Download(Close(40), firstDay: Close(35) - 2);
        market.Monitor("out").Succeeded();

        market.Download(Close(40));
        market.Monitor("once").Succeeded();
        Work.AssertSameResults("once", "out");
    }

    [Fact]
    public void A_file_that_was_a_week_behind_is_made_good()
    {
        market.Download(Close(38), change: (firm, day, price) => firm == "B" && day > Close(37) ? double.NaN : price);
        market.Monitor("out").Succeeded();
        market.Download(Close(39));

        Assert.Contains($"The rows from {Week(38):O} are computed again", market.Monitor("out").Succeeded().Error);

        market.Monitor("once").Succeeded();
        Work.AssertSameResults("once", "out");
    }

    [Fact]
    public void An_added_file_joins_at_the_new_dates_and_a_dropped_one_leaves()
    {
        market.Download(Close(38), change: (firm, _, price) => firm == "A" ? double.NaN : price);
        market.Monitor("out").Succeeded();
        var rows = market.RowsThrough("out", Week(38));
        market.Download(Close(40), change: (firm, _, price) => firm == "B" ? double.NaN : price);

        var told = market.Monitor("out").Succeeded().Error;

        Assert.Contains("earlier values that the monitor lacked: A from", told);
        Assert.Contains("The files no longer have B.", told);
        Assert.Equal(rows, market.RowsThrough("out", Week(38)));
        var dates = Work.Table("out/history.csv").ToLookup(row => row["institution"], row => row.Date);
        Assert.Equal([Week(39), Week(40)], dates["A"]);
        Assert.Equal([Week(36), Week(37), Week(38)], dates["B"]);
    }

    [Fact]
    public void A_report_that_arrives_after_its_date_counts_from_the_new_dates()
    {
        // The fourth report is dated day 195, in week 39.
        market.Download(Close(43));
        market.WriteReports(lastDay: 194);
        market.Monitor("out", market.Everything).Succeeded();
        var rows = market.RowsThrough("out", Week(43));
        market.Download(Close(44));

        market.Monitor("out", market.Everything).Succeeded();

        Assert.Contains("late-report", market.Codes("out"));
        Assert.Equal(rows, market.RowsThrough("out", Week(43)));
        market.Monitor("once", market.Everything).Succeeded();
        Assert.Equal(File.ReadAllText(Work["once/next_period.csv"]), File.ReadAllText(Work["out/next_period.csv"]));
    }

    [Fact]
    public void A_regressor_that_becomes_usable_is_announced()
    {
        string[] State(int weeks)
        {
            var rows = Enumerable.Range(0, weeks + 1).Select(week => $"{Week(week):O},{(week > 38 ? 1 : 0)}\n");
            return ["--state", Work.Write("crisis.csv", $"date,CRISIS\n{string.Concat(rows)}")];
        }

        market.Download(Close(38));
        market.Monitor("out", State(38)).Succeeded();
        var rows = market.RowsThrough("out", Week(38));
        market.Download(Close(39));

        Assert.Contains("other regressors than the earlier ones for A (CRISIS)", market.Monitor("out", State(39)).Error);
        Assert.Equal(rows, market.RowsThrough("out", Week(38)));
    }

    [Fact]
    public void Files_or_settings_that_cannot_follow_on_are_refused_and_change_nothing()
    {
        Begin();
        var before = market.Snapshot("out");

        market.Download(Close(37));
        market.Monitor("out").Refused($"The data end on {Week(37):O}", "--as-of");
        market.Download(Close(45), firstDay: Close(39));
        market.Monitor("out").Refused($"Give files whose returns start by {Week(37):O}");
        market.Download(Close(39));
        market.Monitor("out", "--tau", "0.1").Refused("another monitor: its --tau is [0.05], not [0.1]");
        market.Monitor("out", "--refit", "2").Refused("its --refit is 4, not 2");
        market.Monitor("out", "--system", "A").Refused("its --system is [others], not [A]");
        Assert.Equal(before, market.Snapshot("out"));

        var known = File.ReadAllBytes(Work["out/panels/1/known.json.gz"]);
        File.WriteAllBytes(Work["out/panels/1/known.json.gz"], known[..^200]);
        market.Monitor("out").Refused("known.json.gz is not as covar wrote it");
        File.Delete(Work["out/history.csv"]);
        market.Monitor("out").Refused("its history.csv is gone");
        market.Monitor("out", "--overwrite").Succeeded();
    }

    private void Begin()
    {
        market.Download(Close(38));
        market.Monitor("out").Succeeded();
    }
}
