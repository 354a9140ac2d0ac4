using System.Globalization;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Report;

/// <summary>
/// The page as a committee member reads it. Tables are edited to hold the cases that real data brought up.
/// </summary>
public sealed class ReadingTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly Market market = new([.. Enumerable.Range(1, 12).Select(number => $"BANK_{number}")]);

    public void Dispose() => market.Dispose();

    [SkippableFact]
    public async Task The_headline_names_a_winner_only_if_no_other_could_be_first()
    {
        var folder = market.Run("fit", "out", "--tau", "0.1", "--dates", "last", "--no-report");
        var names = Array.ConvertAll(PlainCsv.Read(market["out/ranking.csv"]), row => row["institution"]);
        (int Contenders, string Headline)[] cases =
        [
            (1, $"{names[0]} contributes most to the risk of INDEX."),
            (2, $"{names[0]} or {names[1]} contributes most to the risk of INDEX; the data do not settle which."),
            (9, "No single institution stands out: 9 of 12 could contribute most to the risk of INDEX."),
        ];
        foreach (var (contenders, headline) in cases)
        {
            EditRanking("rank_lower", place => place < contenders ? 1 : place + 1);
            EditRanking("rank_upper", place => Math.Max(contenders, place + 1));
            Tool.Run("report", folder).Succeeded();
            await using var report = await browser.Open(folder);
            Assert.Equal(headline, await report.Text(".lead"));
        }
    }

    [SkippableFact]
    public async Task On_a_phone_the_picture_leads_and_neither_an_outlier_nor_a_crowd_spoils_it()
    {
        var folder = market.Run("fit", "out", "--tau", "0.1,0.2", "--dates", "last", "--no-report");
        double DeltaCovar(int place) => place == 0 ? -80 : -3 + (0.1 * (place % 12));
        EditRanking("delta_covar", DeltaCovar);
        EditRanking("delta_covar_adj_lower", place => DeltaCovar(place) - 0.5);
        EditRanking("delta_covar_adj_upper", place => DeltaCovar(place) + 0.5);
        EditRanking("other_dates", place => place == 0 ? 1 : 0);

        // Ten crowd together. The last is the riskiest on its own, and the system hardly responds to it.
        EditRanking("var", place => place == 11 ? -9 : -5 + (0.01 * place));
        EditRanking("beta", place => place == 11 ? 0.05 : 0.4);
        Tool.Run("report", folder).Succeeded();
        await using var report = await browser.Open(folder, width: 360);
        var names = Array.ConvertAll(PlainCsv.Read(market["out/ranking.csv"]), row => row["institution"]);

        Assert.InRange(await report.FirstChartTop(), 0, 330);
        Assert.Empty(await report.Clipped());
        Assert.Contains("160 weeks", await report.Text("header"));
        Assert.InRange((await report.Range("ranking-chart", "xaxis"))[0], -5, -3.4);
        Assert.Equal("−80.0", await report.Text("#ranking-chart .textpoint"));
        const string Darkest = "document.querySelector('#levels-chart .plot').data[0].marker.cmin";
        Assert.Equal(-3, await report.Page.EvaluateExpressionAsync<double>(Darkest));
        Assert.InRange((await report.Texts("#scatter-chart .textpoint")).Length, 2, 12);
        Assert.Empty(await report.Collisions("scatter-chart"));
        Assert.Contains($"{names[11]} ranks 12th although it is risky on its own", await report.Text("#answer"));
        foreach (var ranking in new[] { "#ranking-chart .ytick", "#levels-chart .ytick", "#ranking-table td.name" })
        {
            Assert.StartsWith($"{names[0]} †", Assert.Single(await report.Texts(ranking), name => name.Contains('†')));
        }
    }

    [SkippableFact]
    public async Task Warnings_are_ordered_by_their_codes_and_names_come_from_run_json()
    {
        var folder = market.Run("fit", "out", "--tau", "0.1", "--institutions", "BANK_1,BANK_2", "--no-report");
        string[] codes = ["filled-holidays", "of-a-later-version", "extrapolation", "fits-unconverged"];
        var warnings = Array.ConvertAll(codes, code => new Notice(NoticeKind.Warning, code, $"About {code}"));
        RunRecordFile.Write(folder, ResultFolder.Open(folder).Record.Telling(warnings, []));
        foreach (var file in Directory.GetFiles(folder).Where(file => Path.GetExtension(file) is ".csv" or ".json"))
        {
            File.WriteAllText(file, File.ReadAllText(file).Replace("static", "toy", StringComparison.Ordinal));
        }

        var record = JsonNode.Parse(File.ReadAllText(market["out/run.json"]))!;
        record["models"]![0]!["description"] = "a <b>plaything</b>";
        record["measures"]![2]!["label"] = "<i>Toy</i>";
        File.WriteAllText(market["out/run.json"], record.ToJsonString());
        Tool.Run("report", folder).Succeeded();
        await using var report = await browser.Open(folder);

        Assert.Equal(codes.Reverse().Select(code => $"About {code}"), await report.Texts("#cautions li"));
        Assert.Equal("About filled-holidays", await report.Text("#cautions details li"));
        Assert.StartsWith("2 warnings", await report.Text("#answer .flag"));
        Assert.Contains("Toy: a <b>plaything</b>.", await report.Texts("#cautions dd"));
        Assert.StartsWith("<i>Toy</i>, units of the weekly returns", await report.Text("#ranking-chart .xtitle"));
        Assert.Equal(160, (await report.Plotted<double>("delta_covar-chart", "Toy", "y")).Length);
    }

    [SkippableFact]
    public async Task A_forecast_far_off_the_scale_is_marked_and_leaves_the_returns_readable()
    {
        var folder = market.Run("backtest", "out", "--refit", "80", "--institutions", "BANK_1", "--no-report");
        Edit("out/forecasts.csv", "forecast", place => place < 10 ? -981 : -3);
        Tool.Run("report", folder).Succeeded();
        await using var report = await browser.Open(folder);

        Assert.InRange((await report.Range("var-breaches-chart", "yaxis"))[0], -15, -3);
        Assert.Contains("10 values off the scale, as far as −981", await report.Text("#var-breaches-chart .remark"));
    }

    private void EditRanking(string column, Func<int, double> valueAt) => Edit("out/ranking.csv", column, valueAt);

    private void Edit(string file, string column, Func<int, double> valueAt)
    {
        var rows = Array.ConvertAll(File.ReadAllLines(market[file]), line => line.Split(','));
        var index = Array.IndexOf(rows[0], column);
        foreach (var (place, row) in rows.Skip(1).Index())
        {
            row[index] = valueAt(place).ToString(CultureInfo.InvariantCulture);
        }

        File.WriteAllLines(market[file], rows.Select(row => string.Join(',', row)));
    }
}
