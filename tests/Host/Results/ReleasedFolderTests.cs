using System.IO.Compression;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Results;

/// <summary>
/// What the release wrote stays usable as options and columns are added. No test depends on today's draws.
/// </summary>
public sealed class ReleasedFolderTests : IDisposable
{
    private readonly Workspace work = StoredFolders.Copy();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_finished_folder_is_recognised_keeps_its_warning_and_gets_a_report()
    {
        var before = File.ReadAllText(work["released/finished/ranking.csv"]);

        Assert.Contains("already holds these results", Run("finished").Succeeded().Error);
        Tool.Run("report", work["released/finished"]).Succeeded();

        Assert.Equal(before, File.ReadAllText(work["released/finished/ranking.csv"]));
        var notice = Assert.Single(StudyResults.Open(work["released/finished"]).Notices);
        Assert.Equal((NoticeKind.Warning, "uncoded"), (notice.Kind, notice.Code));
        Assert.StartsWith("2 of 24 fits not converged", notice.Message);
    }

    [Theory]
    [InlineData("unfinished", "csv")]
    [InlineData("parquet", "parquet")]
    public void An_unfinished_folder_resumes_with_the_estimates_that_it_had(string folder, string format)
    {
        Assert.Contains("Resuming: 1 of 2", Run(folder, "--format", format).Succeeded().Error);

        var expected = work.Table("released/finished/parameters.csv").Where(row => row["institution"] is "A" or "");
        var resumed = StudyResults.Open(work[$"released/{folder}"]);
        Assert.Equal(
            expected.Select(row => row.Number("mean")),
            resumed
                .Rows("parameters")
                .Where(row => row.Text("institution") is "A" or "")
                .Select(row => row.Number("mean")!.Value),
            (stored, found) => Math.Abs(stored - found) <= 1e-8 * Math.Abs(stored)
        );
        Assert.Equal(work.Table("released/finished/ranking.csv").Length, resumed.Rows("ranking").Count());
    }

    [Fact]
    public void The_shards_merge_into_the_tables_of_the_finished_folder()
    {
        Tool.Run("merge", work["released/shard-2"], work["released/shard-1"], "--out", work["merged"]).Succeeded();

        foreach (var file in work.Record("released/finished").Files)
        {
            var expected = work.Table($"released/finished/{file}");
            IEnumerable<string> Cells(PlainCsv[] rows) =>
                rows.SelectMany(row => expected[0].Header.Select(column => row[column]));
            Assert.Equal(Cells(expected), Cells(work.Table($"merged/{file}")));
        }
    }

    [Fact]
    public void A_run_goes_on_under_the_full_names_that_the_release_gave_its_series()
    {
        const string Second = "released/wordy/shard-2";
        Assert.Contains("already holds these results", FitWordy("released/wordy/shard-1", "--shard", "1/2").Succeeded().Error);

        // The second time, the record is no longer the release's own.
        for (var turn = 0; turn < 2; turn++)
        {
            RunRecordFile.Write(work[Second], work.Record(Second) with { Finished = false });
            File.Delete(work[$"{Second}/{Part.FileName(1)}"]);
            FitWordy(Second, "--shard", "2/2").Succeeded();
        }

        Tool.Run("merge", work["released/wordy/shard-1"], work[Second], "--out", work["merged"]).Succeeded();

        var parameters = work.Table("merged/parameters.csv");
        Assert.Equal(["ALDR Return", "BRCH Return"], parameters.Select(row => row["institution"]).Distinct());
        Assert.Contains("VIX Historical Data", parameters.Select(row => row["parameter"]));
    }

    [Fact]
    public void A_fresh_run_shortens_those_names_unless_an_option_gives_one_in_full()
    {
        FitWordy("released/wordy/shard-1", "--overwrite").Succeeded();
        FitWordy("named", "--institutions", "BRCH Return").Succeeded();

        Assert.Equal(["ALDR", "BRCH"], work.Record("released/wordy/shard-1").Institutions);
        Assert.Equal(["BRCH Return"], work.Record("named").Institutions);
    }

    [Fact]
    public void Remarks_that_a_released_part_has_only_in_words_are_given_their_codes()
    {
        const string Thin = "only 1.2 observations are expected in the tail, for 3 coefficients: use fewer regressors";
        const string Hugs = "the fit hugs the data: 0 points lie below it where 6 are expected; give a longer horizon";
        IEnumerable<string> Found(string message) =>
            ReleasedParts
                .RemarksIn(new Verdict(new RowKey("base", "", "A", "dynamic", 0.01), "var", "unconverged", message))
                .Select(remark => $"{remark.Code}: {remark.Message}");

        Assert.Equal([$"thin-tail: {Thin}"], Found($"not converged: bulk ESS 9; raise draws; {Thin}"));
        Assert.Equal([$"hugs-data: {Hugs}"], Found(Hugs));
    }

    [Fact]
    public void The_unfinished_backtest_resumes_with_the_forecasts_that_it_had()
    {
        using (var part = ZipFile.OpenRead(work["released/backtest/parts/0001.zip"]))
        {
            part.GetEntry("forecasts.csv")!.ExtractToFile(work["kept.csv"]);
        }

        string[] options =
        [
            "--system",
            "INDEX",
            "--tau",
            "0.25",
            "--refit",
            "10",
            "--chains",
            "2",
            "--draws",
            "1000",
            "--ess",
            "1000",
        ];
        Assert.Contains(
            "Resuming: 1 of 2",
            Tool.Run(work.Line("backtest", "released/backtest", options)).Succeeded().Error
        );

        var forecasts = work.Table("released/backtest/forecasts.csv")
            .ToLookup(row => row["institution"], row => row["forecast"]);
        Assert.Equal(work.Table("kept.csv").Select(row => row["forecast"]), forecasts["A"]);
        Assert.Equal(forecasts["A"].Count(), forecasts["B"].Count());
    }

    [Theory]
    [InlineData("seed", "2", "its --seed is 1, not 2")]
    [InlineData("rearrange", null, "its --rearrange is false, not true")]
    [InlineData("use", "X", "its --use is unset, not [X]")]
    [InlineData("smoother", "device", "its --smoother is cpu, not device")]
    public void An_option_that_the_record_lacks_counts_as_its_default_and_is_compared(
        string option,
        string? other,
        string difference
    )
    {
        var record = work.Record("released/finished");
        foreach (JsonObject settings in record.Scenarios.Select(scenario => scenario.Settings).Append(record.Settings))
        {
            settings.Remove(option);
        }

        RunRecordFile.Write(work["released/finished"], record);

        Run("finished", other is null ? [$"--{option}"] : [$"--{option}", other]).Refused(difference);
        Assert.Contains("already holds these results", Run("finished").Succeeded().Error);
    }

    [Theory]
    [InlineData("unfinished")]
    [InlineData("parquet")]
    public void A_part_is_joined_into_a_table_that_has_gained_columns_which_stay_empty(string name)
    {
        var folder = new ResultFolder(work[$"released/{name}"], work.Record($"released/{name}"));
        var format = folder.Record.TableFormat;
        var part = folder.PathOf(Part.FileName(0));
        var wider = Widened(Tables.Measures);

        JoinedTable.Write(folder, wider, [part, part], default);

        // Without a schema the reader excuses nothing, so the new columns are really in the file.
        var joined = TableRow
            .Of(TableReader.Rows(() => File.OpenRead(folder.PathOf(folder.FileName(wider))), format, name), name)
            .ToList();
        var stored = TableRow.Of(Part.Rows(part, Tables.Measures, format), name).ToList();
        Assert.Equal(wider.Columns.Select(column => column.Name), joined[0].Columns);
        Assert.Equal(2 * stored.Count, joined.Count);
        foreach (var (before, after) in stored.Concat(stored).Zip(joined))
        {
            Assert.Equal(before.Columns.Select(before.Text), before.Columns.Select(after.Text));
            Assert.Equal(["", "", "", ""], after.Columns.Except(before.Columns).Select(after.Text));
        }
    }

    [Fact]
    public void A_finished_table_that_lacks_later_columns_reads_as_empty_there_for_code_the_terminal_and_the_report()
    {
        var ranking = work.Table("released/finished/ranking.csv");
        var older = ranking[0].Header.Where(column => !column.Contains("_adj_", StringComparison.Ordinal)).ToList();
        var lines = ranking.Select(row => string.Join(',', older.Select(column => row[column])));
        File.WriteAllLines(work["released/finished/ranking.csv"], lines.Prepend(string.Join(',', older)));

        var rows = StudyResults.Open(work["released/finished"]).Rows("ranking").ToList();

        Assert.Equal(
            ranking.Select(row => (double?)row.Number("delta_covar")),
            rows.Select(row => row.Number("delta_covar"))
        );
        Assert.All(rows, row => Assert.Null(row.Number("delta_covar_adj_lower")));
        Assert.Contains("95% HPD", Run("finished").Succeeded().Output);
        Tool.Run("report", work["released/finished"]).Succeeded();
    }

    /// <summary>The table with a new column of each type, some of them among the old ones.</summary>
    private static TableSchema Widened(TableSchema table) =>
        table with
        {
            Columns =
            [
                table.Columns[0],
                new("new_text", CellType.Text),
                new("new_date", CellType.Date),
                .. table.Columns.Skip(1),
                new("new_number", CellType.Number),
                new("new_count", CellType.Count),
            ],
        };

    private ChildProcess FitWordy(string folder, params string[] options) =>
        Tool.Run(
            [
                "fit",
                .. new[] { "--returns", work["released/wordy/banks.csv"], "--returns", work["released/wordy/index.csv"] },
                .. new[] { "--state", work["released/wordy/VIX Historical Data.csv"], "--out", work[folder] },
                .. "--system INDEX --tau 0.25 --dates last --backend cpu --no-report".Split(' '),
                .. options,
            ]
        );

    private ChildProcess Run(string folder, params string[] options) =>
        Tool.Run(["run", work["study.toml"], "--out", work[$"released/{folder}"], .. options]);
}
