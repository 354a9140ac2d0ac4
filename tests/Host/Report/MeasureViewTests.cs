using System.Globalization;

namespace CoVaR.Gpu.Host.Tests.Report;

/// <summary>The views of the volatility model, the further measures, a chosen date and the monitor.</summary>
public sealed class MeasureViewTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private const string Banks = "<b>Banks</b>";

    private readonly Market market = new();

    public void Dispose() => market.Dispose();

    [SkippableFact]
    public async Task A_ranking_by_a_share_on_a_built_system_shows_its_groups_measures_and_fits()
    {
        string[] model = ["--model", "volatility", "--system", "others", "--tau", "0.1", "--tau-system", "0.2"];
        string[] measures = ["--measures", "all", "--rank-by", "lrmes", "--firm", market.Firm, "--size", "SIZE"];
        var folder = market.Run("fit", "out", [.. model, .. measures, .. Members()]);
        var ranking = Rows("ranking");
        await using var report = await browser.Open(folder);
        await report.Choose("further", "ΔCoVaR in money");

        Assert.Contains("by LRMES", await report.Text(".lead"));
        Assert.Equal(Numbers(ranking, "lrmes"), await report.Plotted<double>("ranking-chart", null, "x"));
        Assert.Equal(Numbers(ranking, "delta_covar_money"), await report.Plotted<double>("further-chart", null, "x"));
        Assert.Equal(
            ranking.Select(row => (100 * row.Number("lrmes")).ToString("0.0'%';−0.0'%'", CultureInfo.InvariantCulture)),
            await report.Texts("#ranking-table td:nth-child(4)")
        );
        Assert.Equal([Banks, "Funds"], await report.Texts("#ranking-chart .legendtext"));
        var colours = await report.Plotted<string>("ranking-chart", null, "marker.color");
        Assert.Equal(
            ranking.Select(row => row["group"] == ranking[0]["group"]),
            colours.Select(own => own == colours[0])
        );

        var own =
            Rows("measures").Where(row => row["institution"] == ranking[0]["institution"] && row["measure"] == "mes");
        Assert.Equal(Numbers(own, "mean"), await report.Plotted<double>("mes-chart", "Volatility", "y"));
        Assert.StartsWith("CoVaR of the other institutions", await report.Text("#covar-chart h3"));
        Assert.Equal(["CoVaR", "0.2"], (await report.Texts("#fits-table td"))[..2]);
    }

    [SkippableFact]
    public async Task A_fit_is_ranked_at_a_date_given_to_it_or_to_the_report_and_says_that_later_data_count()
    {
        var folder = market.Run("fit", "out", "--tau", "0.1", "--as-of", "2011-03-05");
        foreach (var date in new[] { "2011-03-04", "2012-06-01" })
        {
            var means =
                Numbers(Rows("measures").Where(row => row["date"] == date && row["measure"] == "delta_covar"), "mean");
            await using (var report = await browser.Open(folder))
            {
                Assert.StartsWith($"In the week to {date}, ", await report.Text(".lead"));
                Assert.Equal(means.Order(), await report.Plotted<double>("ranking-chart", null, "x"));
                Assert.Contains("use later data", await report.Text("#answer"));
            }

            Tool.Run("report", folder, "--as-of", "2012-06-03").Succeeded();
        }

        Tool.Run("report", folder, "--as-of", "2009-01-01").Refused("nothing to rank at 2009-01-01");
    }

    [SkippableFact]
    public async Task A_backtest_shows_the_benchmark_and_judges_exceedance_on_dates_of_distress()
    {
        string[] options = ["--model", "volatility", "--benchmark", "garch", "--measures", "covar_exceedance"];
        string[] scope = ["--tau", "0.2", "--refit", "80", "--start", "2012-01-01", "--institutions", "ALPHA"];
        var folder = market.Run("backtest", "out", [.. options, .. scope]);
        await using var report = await browser.Open(folder, width: 360);

        var score = Rows("backtest").Single(row => row["model"] == "garch" && row["equation"] == "covar");
        Assert.Equal(
            [score.Number("distress_hit_rate")],
            await report.Plotted<double>("covar-distress-chart", "GARCH", "x")
        );
        var distress = Rows("forecasts")
            .Where(row => row["model"] == "volatility" && row["equation"] == "var")
            .Where(row => row.Number("realised") < row.Number("forecast"))
            .Select(row => row["date"]);
        Assert.Equal(distress, await report.Plotted<string>("covar_exceedance-breaches-chart", "Return", "x"));
        Assert.Equal(
            Rows("fissler_hoga").Count(row => row["model"] == "volatility"),
            (await report.Texts("#comparisons-table td:first-child")).Count(name => name == "Exceedance CoVaR")
        );
        Assert.Empty(await report.Clipped());
        Tool.Run("report", folder, "--as-of", "2012-06-01").Refused("holds a backtest");
    }

    [SkippableFact]
    public async Task A_monitor_opens_on_the_system_over_time_and_ranks_at_the_date_picked()
    {
        var folder =
            market.Run("monitor", "out", ["--tau", "0.1", "--refit", "30", "--as-of", "2012-09-08", .. Members()]);
        await using var report = await browser.Open(folder);
        var totals = Rows("totals").Where(row => row["measure"] == "delta_covar").ToLookup(row => row["group"]);

        Assert.Equal(
            "system-chart",
            await report.Page.EvaluateExpressionAsync<string>("document.querySelector('figure').id")
        );
        Assert.Equal(Numbers(totals[""], "value"), await report.Plotted<double>("system-chart", "Mean ΔCoVaR", "y"));
        Assert.Equal(Numbers(totals["Funds"], "value"), await report.Plotted<double>("groups-chart", "Funds", "y"));
        Assert.StartsWith("In the week to 2012-09-07,", await report.Text(".lead"));

        // A date on which someone rose.
        var date = Rows("history").Last(row => row["rank_change"].StartsWith('-'))["date"];
        await report.Pick(date);
        var ranking = Array.FindAll(Rows("history"), row => row["date"] == date);
        Assert.Equal(Numbers(ranking, "mean"), await report.Plotted<double>("ranking-chart", null, "x"));
        Assert.Equal(
            Numbers(ranking, "rank_change").Select(places => places.ToString("▼0;▲0;''", CultureInfo.InvariantCulture)),
            await report.Texts("#ranking-table td:nth-child(8)")
        );

        var last = ranking[^1]["institution"];
        await report.Choose("compared", last);
        var own = Array.FindAll(Rows("history"), row => row["institution"] == last);
        Assert.Equal(Numbers(own, "mean"), await report.Plotted<double>("compared-chart", last, "y"));
        Assert.Equal(Numbers(own, "rank"), await report.Plotted<double>("ranks-chart", last, "y"));
        Assert.Empty(await report.Texts("main b"));

        Tool.Run("report", folder, "--as-of", "2010-01-01").Refused("no date as early as 2010-01-01");
        File.WriteAllLines(market["out/history.csv"], File.ReadAllLines(market["out/history.csv"])[..^1]);
        Tool.Run("report", folder).Refused("history.csv", "lacks rows for");
    }

    private static IEnumerable<double> Numbers(IEnumerable<PlainCsv> rows, string column) =>
        rows.Select(row => row.Number(column));

    private PlainCsv[] Rows(string table) => PlainCsv.Read(market[$"out/{table}.csv"]);

    private string[] Members()
    {
        File.WriteAllText(
            market["groups.csv"],
            $"institution,group\nALPHA,{Banks}\nBETA,Funds\nGAMMA,{Banks}\nDELTA,Funds\n"
        );
        return ["--groups", market["groups.csv"], "--institutions", "ALPHA,BETA,GAMMA,DELTA"];
    }
}
