using System.Text.Json;
using System.Text.RegularExpressions;
using CoVaR.Gpu.Workflows.Report;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Report;

public sealed class ReportCommandTests : IDisposable
{
    private readonly Market market = new();

    public void Dispose() => market.Dispose();

    [Fact]
    public void The_page_is_the_same_bytes_whatever_the_threads_or_shards_and_when_rebuilt_without_the_inputs()
    {
        string[] options = ["--tau", "0.1,0.2", "--firm", market.Firm, "--compare-var"];
        var page = Page(market.Run("fit", "plain", [.. options, "--threads", "1"]));
        string[] shards = [market.Run("fit", "first", [.. options, "--shard", "1/2"]), market.Run("fit", "second", [.. options, "--shard", "2/2"])];
        Tool.Run(["merge", .. shards, "--out", market["merged"]]).Succeeded();
        var bare = market.Run("fit", "bare", [.. options, "--threads", "3", "--no-report"]);
        Assert.All([bare, .. shards], folder => Assert.False(File.Exists(Path.Combine(folder, "report.html"))));

        Array.ForEach([market.Returns, market.State, market.Firm], File.Delete);
        Assert.Contains("report.html", Tool.Run("report", bare).Succeeded().Output);
        Assert.Equal(page, Page(market["merged"]));
        Assert.Equal(page, Page(bare));
    }

    [Fact]
    public void The_same_command_writes_a_page_that_a_kill_left_undone()
    {
        var page = Page(market.Run("fit", "out"));
        File.Delete(market["out/report.html"]);
        Assert.Equal(page, Page(market.Run("fit", "out")));
    }

    [Fact]
    public void Parquet_tables_give_the_time_series_that_CSV_tables_do()
    {
        string[] Measures(string folder) => [.. Slices(folder, "measures").Select(slice => slice.GetRawText())];
        var fromCsv = Measures(market.Run("fit", "csv"));
        Assert.Equal(4, fromCsv.Length);
        Assert.Equal(fromCsv, Measures(market.Run("fit", "parquet", "--format", "parquet")));
    }

    [Fact]
    public void The_stored_folder_of_format_1_gets_a_page_with_all_its_series()
    {
        var stored = ResultFolder.Open(Path.Combine(Needs.Checkout, "tests", "Host", "Results", "Version1", "finished"));
        foreach (var file in stored.Record.Files.Append("run.json"))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(market[$"out/{file}"])!);
            File.Copy(stored.PathOf(file), market[$"out/{file}"]);
        }

        Tool.Run("report", market["out"]).Succeeded();
        Assert.Equal(stored.Record.Scenarios.Count * stored.Record.Institutions.Count, Slices(market["out"], "measures").Count());
    }

    [Fact]
    public void The_page_forbids_the_network_keeps_the_licence_and_names_no_folder()
    {
        var folder = market.Run("fit", "out", "--firm", market.Firm);
        Assert.Matches("content=\"default-src 'none'; script-src 'sha256-[^' ]+' 'sha256-[^' ]+';", Page(folder));
        Assert.Contains("Licensed under the MIT license", Page(folder));

        var results = ResultFolder.Open(folder);
        var description = RunDescription.Of(results, PanelOutline.AllOf(results), new PageFocus()).ToJsonString();
        Assert.Contains("firm.csv has no rows", description);
        Assert.DoesNotContain(Path.GetFileName(Path.GetDirectoryName(market.Returns))!, description);
    }

    [Fact]
    public void A_page_keeps_within_its_limit_by_leaving_out_the_lowest_ranked()
    {
        var folder = market.Run("fit", "out", "--tau", "0.1", "--model", "static,dynamic", "--system", "DELTA");
        var limit = new FileInfo(Path.Combine(folder, "report.html")).Length - 20_000;
        var omission = ReportPage.Write(ResultFolder.Open(folder), new PageFocus(), limit, default)
            .Single(omission => omission.Excerpt == Excerpts.Measures);

        Assert.InRange(new FileInfo(Path.Combine(folder, "report.html")).Length, 0, limit);
        var bestRanks = PlainCsv
            .Read(Path.Combine(folder, "ranking.csv"))
            .GroupBy(row => row["institution"])
            .ToDictionary(rows => rows.Key, rows => rows.Min(row => row.Number("rank")));
        string[] kept = [.. Slices(folder, "measures").Select(slice => slice[3].GetString()!)];
        Assert.Equal(bestRanks.Keys.Order(), kept.Concat(omission.LeftOut).Order());
        Assert.True(kept.Max(name => bestRanks[name]) <= omission.LeftOut.Min(name => bestRanks[name]));
        Assert.Equal($"Time series are left out for {4 - kept.Length} of 4 institutions.", omission.Sentence);
    }

    [Fact]
    public void A_chosen_name_may_hold_a_comma_and_a_mistyped_one_gets_a_suggestion()
    {
        using var named = new Market(["Apple, Inc.", "BETA", "GAMMA"]);
        var folder = named.Run("fit", "out", "--no-report");
        Tool.Run("report", folder, "--institutions", "GAMA").Refused("Did you mean 'GAMMA'?");
        Tool.Run("report", folder, "--institutions", "apple, inc.,GAMMA").Succeeded();
        Assert.Equal(["Apple, Inc.", "GAMMA"], Slices(folder, "measures").Select(slice => slice[3].GetString()).Order());
    }

    [Fact]
    public void A_folder_without_a_whole_run_is_told_apart_and_left_alone()
    {
        Tool.Run("report", market["absent"]).Refused("is not a result folder");
        Assert.False(Path.Exists(market["absent"]));
        Tool.Run("report", market.Run("fit", "shard", "--shard", "1/2")).Refused("only shard 1/2");

        var folder = market.Run("fit", "out", "--no-report");
        using (FolderClaim.TakeFinished(folder))
        {
            Tool.Run("report", folder).Refused("Another covar is writing");
        }

        RunRecordFile.Write(folder, ResultFolder.Open(folder).Record with { Finished = false });
        Tool.Run("report", folder).Refused("is unfinished");
        Assert.Empty(Directory.GetFiles(market[""], "report.html*", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("measures.csv", @"(?<=2010-01-08,var,[^,]*,)[^,]*", "oops", "row 5, column 'mean' holds 'oops'")]
    [InlineData("measures.csv", @"(?<=2010-01-08,var,[^,]*,)[^,]*", "NaN", "row 5, column 'mean' has no value")]
    [InlineData("measures.csv", @"(?<=2010-01-08,var,[^,]*,)[^,]*", "", "row 5, column 'mean' has no value")]
    [InlineData("measures.csv", "2010-01-08", "10/01/2020", "row 5, column 'date'")]
    [InlineData("measures.csv", @",[^,]*,[^,]*\n\z", "", "is cut short")]
    [InlineData("measures.csv", @"[^\n]*\n\z", "", "lacks rows for 'DELTA'")]
    [InlineData("measures.csv", ",mean,", ",average,", "no column 'mean'")]
    [InlineData("measures.csv", null, null, "is gone")]
    [InlineData("ranking.csv", @"[^\n]*\n\z", "", "lacks rows for")]
    [InlineData("ranking.csv", ",ok,1,", ",ok,,", "row 2, column 'rank' has no value")]
    [InlineData("ranking.csv", null, null, "is gone")]
    [InlineData("fits.csv", @"[^\n]*\n\z", "", "it has 19 rows, and run.json counts 20")]
    [InlineData("parameters.csv", "ALPHA", "OMEGA", "row 2 is about 'OMEGA'")]
    [InlineData("panels/1/returns.csv", "2010-01-08", "", "row 3, column 'date' has no value")]
    [InlineData("panels/1/returns.csv", null, null, "is gone")]
    [InlineData("run.json", "\"tau\"", "\"level\"", "no valid 'tau'")]
    public void A_damaged_folder_is_refused_by_file_and_place_and_keeps_its_page(string file, string? pattern, string? replacement, string place)
    {
        var folder = market.Run("fit", "out", "--tau", "0.1,0.2");
        var (path, page) = (Path.Combine(folder, file), Page(folder));
        if (pattern is null)
        {
            File.Delete(path);
        }
        else
        {
            File.WriteAllText(path, new Regex(pattern).Replace(File.ReadAllText(path), replacement!, 1));
        }

        var refusal = Tool.Run("report", folder);
        refusal.Refused(place);
        Assert.StartsWith($"error: {path} ", refusal.Error);
        Assert.Equal(page, Page(folder));
    }

    [Fact]
    public void Rows_that_are_not_drawn_are_not_parsed_yet_are_missed_when_cut_off()
    {
        var folder = market.Run("fit", "out", "--no-report");
        var path = market["out/measures.csv"];
        var lines = File.ReadAllLines(path);
        lines[^9] += "x";
        File.WriteAllLines(path, lines);
        Tool.Run("report", folder, "--institutions", "ALPHA").Succeeded();
        Tool.Run("report", folder, "--institutions", "DELTA").Refused($"row {lines.Length - 8}, column 'adj_upper'");

        File.WriteAllLines(path, lines[..^3]);
        Tool.Run("report", folder, "--institutions", "ALPHA").Refused("lacks rows for 'DELTA'");
    }

    [Fact]
    public void Forecasts_that_were_cut_short_are_refused()
    {
        market.Run("backtest", "out", "--refit", "80", "--institutions", "ALPHA");
        File.WriteAllLines(market["out/forecasts.csv"], File.ReadAllLines(market["out/forecasts.csv"])[..11]);
        Tool.Run("report", market["out"]).Refused("forecasts.csv", "it has 10 rows, and backtest.csv counts");
    }

    private static string Page(string folder) => File.ReadAllText(Path.Combine(folder, "report.html"));

    private static IEnumerable<JsonElement> Slices(string folder, string table) =>
        JsonElement
            .Parse(Page(folder).Split("type=\"application/json\">")[1].Split("</script>")[0])
            .GetProperty("slices")
            .EnumerateArray()
            .Where(slice => slice[0].GetString() == table);
}
