using System.Globalization;
using System.Xml.Linq;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Report;

/// <summary>The page in Chromium. Every test also proves that it logs no error and makes no request: see <see cref="OpenReport"/>.</summary>
public sealed class PageTests(Browser browser) : IClassFixture<Browser>
{
    [SkippableFact]
    public async Task Plotted_values_are_those_of_measures_csv_for_each_institution_level_and_model()
    {
        using var market = new Market();
        var folder = market.Run(
            "fit",
            "out",
            "--firm",
            market.Firm,
            "--tau",
            "0.05,0.1",
            "--model",
            "static,dynamic",
            "--institutions",
            "ALPHA,BETA,GAMMA",
            "--lag",
            "1",
            "--compare-var"
        );
        var measures = PlainCsv.Read(Path.Combine(folder, "measures.csv"));
        await using var report = await browser.Open(folder);
        foreach (var (institution, tau, model, label) in
            new[] { ("GAMMA", "0.1", "static", "Static"), ("BETA", "0.05", "dynamic", "Dynamic") })
        {
            await report.Choose("institution", institution);
            await report.Choose("tau", tau);
            await report.Choose("model", label.ToLowerInvariant());
            (string Chart, string Trace, string Measure)[] drawn =
            [
                ("var-chart", "VaR", "var"),
                ("covar-chart", "CoVaR", "covar"),
                ("delta_covar-chart", label, "delta_covar"),
                ("covar-levels-chart", $"τ = {tau}", "covar"),
                ("beta-levels-chart", $"τ = {tau}", "beta"),
            ];
            foreach (var (chart, trace, measure) in drawn.SkipLast(model == "static" ? 1 : 0))
            {
                var rows = Array.FindAll(measures, row =>
                    (row["institution"], row["tau"], row["model"], row["measure"]) == (institution, tau, model, measure)
                );
                Assert.Equal(159, rows.Length);
                Assert.Equal(rows.Select(row => row["date"]), await report.Plotted<string>(chart, trace, "x"));
                Assert.Equal(rows.Select(row => row.Number("mean")), await report.Plotted<double>(chart, trace, "y"));
                Assert.Equal(rows.Select(row => End(row, "lower")), await report.Plotted<double>(chart, $"{trace} lower", "y"));
                Assert.Equal(rows.Select(row => End(row, "upper")), await report.Plotted<double>(chart, $"{trace} upper", "y"));
            }

            Assert.Equal(
                Rows(folder, "panels/1/returns").Skip(1).Select(row => row.Number(institution)),
                await report.Plotted<double>("var-chart", $"Returns of {institution}", "y")
            );
            Assert.Equal(
                Rows(folder, "panels/1/imputed").Where(row => row["institution"] == institution).Select(row => row.Number("mean")),
                await report.Plotted<double>("imputed-chart-0", "Filled in", "y")
            );

            var ranking = Array.FindAll(Rows(folder, "ranking"), row => (row["tau"], row["model"]) == (tau, model));
            Assert.Equal(ranking.Select(row => row.Number("delta_covar")), await report.Plotted<double>("ranking-chart", null, "x"));
            Assert.Equal(
                ranking.Select(row => row.Number("var")).Order(),
                (await report.Plotted<double>("scatter-chart", null, "x")).Order()
            );
            Assert.Contains($"{ranking[0]["institution"]} has the leading estimate", await report.Text("#answer"));
            Assert.Equal(ranking.Select(row => row["institution"]), await report.Texts("#comparison-table td.name"));
        }

        Assert.Equal(
            Rows(folder, "ranking").Where(row => row["model"] == "dynamic").Select(row => row.Number("delta_covar")).Order(),
            (await report.Plotted<double>("levels-chart", null, "marker.color")).Order()
        );
        Assert.Equal(4, (await report.Texts("#convergence .plot")).Length);
        Assert.Contains("lagged by 1 week", await report.Text("#cautions dl"));
        Assert.Contains(Rows(folder, "next_period")[0]["date"], await report.Text("#latest-table"));
        Assert.Empty(await report.Texts(".simulated"));
    }

    [SkippableTheory]
    [InlineData("adj", "95% calibrated interval")]
    [InlineData("hpd", "95% HPD interval")]
    public async Task The_interval_is_the_calibrated_one_where_there_is_one_and_is_named(string kind, string name)
    {
        using var market = new Market();
        var folder = market.Run("fit", "out", "--tau", "0.1", "--no-report");
        foreach (var path in kind == "hpd" ? new[] { market["out/measures.csv"], market["out/ranking.csv"] } : [])
        {
            var lines = File.ReadAllLines(path);
            var header = lines[0].Split(',');
            File.WriteAllLines(
                path,
                [
                    lines[0],
                    .. lines
                        .Skip(1)
                        .Select(line => string.Join(',', line.Split(',').Select((cell, column) => header[column].Contains("adj_") ? "" : cell))),
                ]
            );
        }

        Tool.Run("report", folder).Succeeded();
        await using var report = await browser.Open(folder);

        var ranking = Rows(folder, "ranking");
        var rows = Rows(folder, "measures").Where(row => (row["institution"], row["measure"]) == (ranking[0]["institution"], "var"));
        Assert.Equal(rows.Select(row => row.Number($"{kind}_lower")), await report.Plotted<double>("var-chart", "VaR lower", "y"));
        Assert.Equal(
            ranking.Select(row => row.Number($"delta_covar_{kind}_upper") - row.Number("delta_covar")),
            await report.Plotted<double>("ranking-chart", null, "error_x.array")
        );
        Assert.All([await report.Text("#answer"), await report.Text("#ranking-chart .remark"), await report.Text("#var-chart .remark")], text =>
            Assert.Contains(name, text)
        );
        Assert.Equal(kind == "hpd", (await report.Text("#answer")).Contains("overstates the certainty"));
    }

    [SkippableFact]
    public async Task Names_stay_text_in_the_page_its_charts_and_saved_files()
    {
        const string System = "</script><i>S&P";
        const string Variable = "<b>%{y}</b>";
        string[] names = ["<a href=\"x\">A</a>", "&lt;$x^2$ %{x}", "=1+1, 'Inc.'", "__proto__", "2020-01-01", "../Société 銀行"];
        using var market = new Market(names, System, Variable);
        await using var report = await browser.Open(market.Run("fit", "out", "--firm", market.Firm, "--tau", "0.1,0.2"));

        Assert.EndsWith(System, await report.Text("h1"));
        Assert.EndsWith(System, await report.Page.GetTitleAsync());
        var ranked = await report.Texts("#ranking-table td:nth-child(2)");
        Assert.Equal(names.Order(StringComparer.Ordinal), ranked.Order(StringComparer.Ordinal));
        Assert.Equal(ranked, await report.Texts("#ranking-chart .ytick text"));
        Assert.Equal(ranked, await report.Texts("#levels-chart .ytick text"));
        Assert.StartsWith(ranked[0], await report.Hover("ranking-chart"));
        foreach (var (place, name) in names.Index())
        {
            await report.Choose("institution", name);
            Assert.Contains($"Returns of {name}", await report.Texts("#var-chart .legendtext"));
            Assert.Contains(name[..Math.Min(name.Length, 11)], await report.Text("#scatter-chart .textpoint"));
            Assert.Equal(Variable, await report.Text("#imputed-chart-0 .ytitle"));
            Assert.Empty(await report.Texts("main a, body i, body b"));

            var saved = await report.Save("covar-chart", market[$"saved{place}"]);
            Assert.Matches(@"^covar-[\p{L}\p{N}-]+\.svg$", Path.GetFileName(saved));
            var svg = XDocument.Load(saved);
            Assert.Contains($"CoVaR of {System} when {name} is at its VaR", svg.Root!.Value);
            Assert.DoesNotContain(svg.Descendants(), node => node.Name.LocalName is "a" or "script");
        }

        await report.Choose("tau", "0.2");
        await report.Page.HoverAsync("#var-chart .nsewdrag");
        await report.Page.WaitForSelectorAsync("#var-chart .hoverlayer .legendtext");
        Assert.Contains($"Returns of {names[^1]}: ", await report.Text("#var-chart .hoverlayer .legendtext"));
    }

    [SkippableFact]
    public async Task A_backtest_marks_exactly_the_breaches_of_forecasts_csv()
    {
        using var market = new Market();
        var folder = market.Run("backtest", "out", "--tau", "0.1,0.2", "--refit", "40", "--institutions", "ALPHA,BETA");
        await using var report = await browser.Open(folder);
        await report.Choose("institution", "BETA");
        await report.Choose("tau", "0.2");
        var all = Array.FindAll(Rows(folder, "forecasts"), row => (row["tau"], row["model"]) == ("0.2", "static"));
        bool IsBreach(PlainCsv row) => row.Number("realised") < row.Number("forecast");
        foreach (var equation in new[] { "var", "covar" })
        {
            var rows = Array.FindAll(all, row => (row["institution"], row["equation"]) == ("BETA", equation));
            Assert.Contains(rows, IsBreach);
            Assert.Equal(
                rows.Select(row => row.Number("forecast")),
                await report.Plotted<double>($"{equation}-breaches-chart", "Static", "y")
            );
            Assert.Equal(rows.Where(IsBreach).Select(row => row["date"]), await report.Plotted<string>($"{equation}-breaches-chart", "Breach", "x"));
        }

        var hitRate = all.Where(row => row["equation"] == "var").Average(row => IsBreach(row) ? 100m : 0);
        Assert.Contains(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{hitRate:0.0}% of weekly returns fell below the static model’s 20% VaR"
            ),
            await report.Text(".lead")
        );
    }

    [SkippableFact]
    public async Task A_network_at_the_last_date_shows_its_links_and_fits_a_phone()
    {
        using var market = new Market();
        var folder = market.Run("fit", "out", "--system", "all", "--tau", "0.1", "--dates", "last");
        await using var report = await browser.Open(folder, width: 360);
        await report.Choose("system", "GAMMA");

        Assert.Equal(
            "network",
            await report.Page.EvaluateExpressionAsync<string>("document.querySelector('section').id")
        );
        Assert.Equal(
            Rows(folder, "network").Select(row => row.Number("sent") / 4),
            await report.Plotted<double>("totals-chart", "Sent", "x")
        );
        Assert.Equal(
            Rows(folder, "ranking").Select(row => row.Number("delta_covar")).Order(),
            (await report.Plotted<double>("links-chart", null, "marker.color")).Order()
        );
        Assert.Equal(
            Rows(folder, "ranking").Where(row => row["system"] == "GAMMA").Select(row => row.Number("delta_covar")),
            await report.Plotted<double>("ranking-chart", null, "x")
        );
        Assert.Contains("only the last date", await report.Text("#history"));
        Assert.Empty(await report.Clipped());
    }

    [SkippableFact]
    public async Task A_study_shows_each_scenario_and_leads_with_each_alternative_of_each_axis()
    {
        using var market = new Market();
        File.WriteAllText(
            market["study.toml"],
            "returns = 'returns.csv'\nstate = 'state.csv'\nsystem = 'INDEX'\nbackend = 'cpu'\ness = 50\nout = 'out'\nlag = [0, 1]\ntau = [[0.1], [0.2]]\n"
        );
        Tool.Run("run", market["study.toml"]).Succeeded();
        var (ranking, scenarios) = (Rows(market["out"], "ranking"), Rows(market["out"], "scenarios"));
        string Value(string scenario, string axis) => scenarios.Single(row => (row["scenario"], row["axis"]) == (scenario, axis))["value"];
        var last = ranking[^1]["scenario"];
        await using var report = await browser.Open(market["out"]);
        await report.Choose("scenario", last);

        var own = Array.FindAll(ranking, row => row["scenario"] == last);
        foreach (var (place, axis) in scenarios.Select(row => row["axis"]).Distinct().Index())
        {
            var held = axis == "lag" ? "tau" : "lag";
            var line = ranking
                .Where(row => Value(row["scenario"], held) == Value(last, held))
                .ToLookup(row => row["institution"], row => row.Number("delta_covar"));
            string[] labels = axis == "lag" ? ["lag 0", "lag 1"] : ["0.1", "0.2"];
            foreach (var (alternative, label) in labels.Index())
            {
                Assert.Equal(
                    own.Select(row => line[row["institution"]].ElementAt(alternative)).Order(),
                    (await report.Plotted<double>($"sensitivity-chart-{place}", label, "x")).Order()
                );
            }
        }

        Assert.Contains("How ΔCoVaR depends on the lag", await report.Texts("section:first-child h3"));
    }

    [SkippableFact]
    public async Task A_demo_is_labelled_as_simulated_and_shows_the_truth()
    {
        using var scratch = new ScratchFolder();
        Tool.Run("demo", "--out", scratch["demo"], "--model", "static", "--ess", "50", "--backend", "cpu").Succeeded();
        await using var report = await browser.Open(scratch["demo"]);

        var truths = Rows(scratch["demo"], "truth").ToDictionary(row => row["institution"], row => row.Number("delta_covar"));
        Assert.Contains("Simulated", await report.Text("header"));
        Assert.Equal(
            Rows(scratch["demo"], "ranking").Select(row => truths[row["institution"]]),
            await report.Plotted<double>("ranking-chart", "Simulated truth", "x")
        );
        Assert.Contains("Simulated data", XDocument.Load(await report.Save("ranking-chart", scratch["saved"])).Root!.Value);

        await report.Choose("basis", "the last date");
        Assert.Equal(
            Rows(scratch["demo"], "ranking").Select(row => row.Number("last_delta_covar")).Order(),
            await report.Plotted<double>("ranking-chart", null, "x")
        );
    }

    [SkippableFact]
    public async Task What_was_left_out_is_said_and_the_ranking_stays_whole()
    {
        using var market = new Market();
        var folder = market.Run("fit", "out", "--tau", "0.1");
        Tool.Run("report", folder, "--institutions", "gamma").Succeeded();
        await using var report = await browser.Open(folder);

        Assert.Equal("VaR of GAMMA", await report.Text("#var-chart h3"));
        Assert.Contains("Time series are left out for 3 of 4 institutions.", await report.Text("#cautions"));
        Assert.Equal(4, (await report.Texts("#ranking-table tbody tr")).Length);
        await report.Choose("institution", "ALPHA (no charts)");
        Assert.Contains("--institutions", await report.Text("#history .notice"));
        Assert.Empty(await report.Texts("#var-chart"));
    }

    [SkippableTheory]
    [InlineData("ALPHA,BETA", "ALPHA is the only institution")]
    [InlineData("BETA", "No institution has results")]
    public async Task A_skipped_fit_is_explained_whether_or_not_another_ran(string institutions, string answer)
    {
        using var market = new Market();
        var lines = File.ReadAllLines(market.Returns);
        File.WriteAllLines(
            market.Returns,
            lines.Select((line, row) => row < 5 ? line : string.Join(',', line.Split(',').Select((cell, column) => column == 2 ? "" : cell)))
        );
        Assert.Equal(3, market.Try("fit", "out", "--tau", "0.1", "--institutions", institutions).ExitCode);
        await using var report = await browser.Open(market["out"]);

        Assert.StartsWith(answer, await report.Text(".lead"));
        Assert.Equal(
            ResultFolder.Open(market["out"]).Record.Warnings.Count,
            (await report.Texts("#cautions li")).Length
        );
        if (institutions.Contains(','))
        {
            await report.Choose("institution", "BETA");
        }

        Assert.Contains("was skipped", await report.Text("#history .notice"));
    }

    private static double End(PlainCsv row, string side) => row.Number(row[$"adj_{side}"].Length > 0 ? $"adj_{side}" : $"hpd_{side}");

    private static PlainCsv[] Rows(string folder, string table) => PlainCsv.Read(Path.Combine(folder, $"{table}.csv"));
}
