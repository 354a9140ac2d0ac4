using CoVaR.Gpu.Workflows;
using static CoVaR.Gpu.Host.Tests.Monitoring.Downloads;

namespace CoVaR.Gpu.Host.Tests.Monitoring;

public sealed class UpdateTests : IDisposable
{
    private readonly Downloads market = new();

    private Workspace Work => market.Work;

    public void Dispose() => market.Dispose();

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Updated_week_by_week_a_folder_has_the_bytes_of_one_computed_at_once(string format)
    {
        string[] options = [.. market.Everything, "--format", format];

        // Through three refits, two listings and a failure, and twice in the middle of a week.
        int[] lastDays = [Close(37), Close(38), Close(39), Close(40) - 2, Close(40), Close(41), Close(42), Close(43) - 3, Close(45)];
        foreach (var lastDay in lastDays)
        {
            market.Download(lastDay);
            market.Monitor("weekly", options).Succeeded();
        }

        market.Monitor("once", options).Succeeded();
        Work.AssertSameResults("once", "weekly");
        var dates = StudyResults.Open(Work["weekly"]).Rows("history").ToLookup(row => row.Text("institution"), row => row.Date("date"));
        Assert.Equal(Enumerable.Range(36, 10).Select(week => (DateOnly?)Week(week)), dates["A"]);
        Assert.Equal(Week(40), dates["FAIL"].Max());
        Assert.InRange(dates["LATE"].Min()!.Value, Week(37), Week(45));
        Assert.Empty(dates["NEW"]);
    }

    [Theory]
    [InlineData("volatility")]
    [InlineData("static")]
    [InlineData("dynamic")]
    public void Later_data_change_no_earlier_row(string model)
    {
        string[] options = [.. market.Everything, "--model", model, "--tau", "0.1,0.2", "--rearrange"];
        market.Download(Close(44));
        market.Monitor("calm", options).Succeeded();

        // From week 38, the third of its window, prices swing wildly. That week's own figures precede it.
        market.Download(Close(42), change: (_, day, price) => day > Close(37) ? price * (1 + (0.1 * (day % 3))) : price);
        market.Monitor("wild", options).Succeeded();

        Assert.Equal(market.RowsThrough("calm", Week(38)), market.RowsThrough("wild", Week(38)));
        Assert.NotEqual(market.RowsThrough("calm", Week(40)), market.RowsThrough("wild", Week(40)));
    }

    [Fact]
    public void An_update_fits_only_the_last_window_and_ranks_no_old_date()
    {
        market.Download(Close(44));
        market.Monitor("out").Succeeded();
        var history = File.ReadAllText(Work["out/history.csv"]);
        File.WriteAllText(Work["out/history.csv"], history.Replace(",delta_covar,,", ",delta_covar,marked,", StringComparison.Ordinal));
        var before = market.Snapshot("out");
        market.Download(Close(45));

        var estimate = market.Monitor("out", "--dry-run").Succeeded().Output;
        Assert.Equal(before, market.Snapshot("out"));
        var told = market.Monitor("out").Succeeded().Error;

        // Three fits for each of the four firms that still trade.
        Assert.Matches(@"Fits: +12\n", estimate.ReplaceLineEndings("\n"));
        Assert.Contains($"1 date from {Week(45):O}", told);
        Assert.All(Work.Table("out/history.csv"), row => Assert.Equal(row.Date < Week(45), row["group"] == "marked"));
        Assert.Contains("already holds these results", market.Monitor("out").Succeeded().Error);
    }

    [SkippableTheory]
    [InlineData("panels/1/returns.csv")]
    [InlineData("panels/1/known.json.gz")]
    [InlineData("parts/0003.zip")]
    [InlineData("history.csv")]
    [InlineData("totals.csv")]
    [InlineData("next_period.csv")]
    [InlineData("windows.csv")]
    public void An_update_that_stops_at_any_file_loses_no_row_and_is_finished_with_newer_files(string file)
    {
        Needs.That(File.Exists("/dev/full"), "/dev/full");
        market.Download(Close(38) - 2);
        market.Monitor("out").Succeeded();
        var rows = market.RowsThrough("out", Week(37));
        market.Download(Close(41));
        var study = Study.FromOptions("monitor", OptionsOf(market.Line("out", "--threads", "1")));

        // The folder has been claimed, and its leftovers deleted, by the time that the back end is named.
        void FillDisk(Notice notice)
        {
            if (notice.Code == "backend-chosen")
            {
                Directory.CreateDirectory(Work["out/parts"]);
                File.CreateSymbolicLink(Work[$"out/{file}.{Environment.ProcessId}.unfinished"], "/dev/full");
            }
        }

        Assert.Throws<IOException>(() => study.Run(FillDisk));

        Assert.False(Work.Record("out").Finished);
        Assert.Equal(rows, market.RowsThrough("out", Week(37)));
        market.Download(Close(42));
        market.Monitor("out").Succeeded();
        market.Monitor("once").Succeeded();
        Work.AssertSameResults("once", "out");
    }

    [Fact]
    public void Killed_again_and_again_an_update_gives_the_bytes_of_a_plain_run()
    {
        market.Download(Close(37));
        market.Monitor("out").Succeeded();
        var rows = market.RowsThrough("out", Week(37));
        var written = File.GetLastWriteTimeUtc(Work["out/history.csv"]);
        market.Download(Close(52));

        Func<bool>[] moments =
        [
            () => File.ReadAllText(Work["out/run.json"]).Contains("updated_from", StringComparison.Ordinal),
            () => File.Exists(Work["out/parts/0002.zip"]),
            () => File.GetLastWriteTimeUtc(Work["out/history.csv"]) != written,
        ];
        foreach (var moment in moments)
        {
            using var tool = new ToolProcess(market.Line("out", "--threads", "1"));
            tool.WaitUntil(moment);
            tool.Kill();
            tool.End();
            Assert.Equal(rows, market.RowsThrough("out", Week(37)));
        }

        market.Monitor("out").Succeeded();
        market.Monitor("once").Succeeded();
        Work.AssertSameResults("once", "out");
    }

    [Fact]
    public void Merged_shards_are_the_plain_run_and_can_be_updated()
    {
        market.Download(Close(39));
        market.Monitor("first", [.. market.Everything, "--shard", "1/2"]).Succeeded();
        market.Monitor("second", [.. market.Everything, "--shard", "2/2"]).Succeeded();
        Tool.Run("merge", Work["second"], Work["first"], "--out", Work["merged"], "--no-report").Succeeded();
        market.Monitor("plain", market.Everything).Succeeded();
        Work.AssertSameResults("plain", "merged");

        market.Download(Close(40));
        Assert.Contains("Updating", market.Monitor("merged", market.Everything).Succeeded().Error);
        market.Monitor("later", market.Everything).Succeeded();
        Work.AssertSameResults("later", "merged");
    }

    [Fact]
    public void A_study_with_axes_is_monitored_submitted_and_updated()
    {
        var study = Work.Write(
            "watch.toml",
            $"""
            command = "monitor"
            prices = "downloads/*.csv"
            frequency = "weekly"
            start = {Week(36):O}
            refit = [2, 3]
            system = [["others"], ["portfolio"]]
            chains = 4
            warmup = 30
            draws = 50
            no-report = true
            out = "out"
            """
        );
        market.Download(Close(38));
        if (!OperatingSystem.IsWindows())
        {
            Assert.Contains("--shard", Tool.Run("submit", study, "--dry-run").Succeeded().Output);
        }

        Tool.Run("run", study).Succeeded();
        market.Download(Close(40));
        if (!OperatingSystem.IsWindows())
        {
            Tool.Run("submit", study, "--dry-run").Refused("need no shards");
        }

        var update = Study.FromFile(study);
        Assert.Equal(Week(38).AddDays(1), update.UpdatesFrom());
        update.Into(Work["once"]).Run();
        update.Run();

        Work.AssertSameResults("once", "out");
        Assert.True(Study.FromFile(study).IsFinished());
        var windows = Work.Table("out/windows.csv").Where(row => row["institution"] == "A").ToLookup(row => row["scenario"], row => row.Date);
        Assert.Equal([Week(36), Week(38), Week(40)], windows["refit=2 system=others"]);
        Assert.Equal([Week(36), Week(39)], windows["refit=3 system=portfolio"]);
    }

    /// <summary>A command line as the library's options, with the back end left to be chosen.</summary>
    private static Dictionary<string, string[]> OptionsOf(string[] line)
    {
        var options = new Dictionary<string, string[]>();
        for (var at = 1; at < line.Length; at++)
        {
            if (line[at] is ['-', '-', .. var name] and not "--backend")
            {
                options[name] = [.. line.Skip(at + 1).TakeWhile(word => !word.StartsWith("--", StringComparison.Ordinal))];
            }
        }

        return options;
    }
}
