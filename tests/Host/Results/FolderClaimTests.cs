namespace CoVaR.Gpu.Host.Tests.Results;

public sealed class FolderClaimTests : IDisposable
{
    private readonly Workspace work = new(Panels.Simulated(dates: 100, firms: 2));

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData("--seed 2", "its --seed is 1, not 2")]
    [InlineData("--tau 0.05,0.1", "its --tau is [0.05], not [0.05, 0.1]")]
    [InlineData("--use X0", "its --use is unset, not [X0]")]
    [InlineData("--prior-beta-variance 4", "--prior-beta-variance")]
    [InlineData("--format parquet", "its --format is csv, not parquet")]
    [InlineData("--dates last", "--dates")]
    [InlineData("--save-draws csv", "--save-draws")]
    [InlineData("--shard 1/2", "the shard is none there and 1/2 here")]
    [InlineData("--backend reference", "the back end used is cpu there and reference here")]
    public void Other_settings_are_refused_by_name_and_change_nothing(string options, string expected)
    {
        work.Fit("out").Succeeded();
        var before = File.ReadAllText(work["out/run.json"]);

        work.Fit("out", options.Split(' ')).Refused(expected, "--overwrite");

        Assert.Equal(before, File.ReadAllText(work["out/run.json"]));
    }

    [Fact]
    public void A_changed_input_is_noticed()
    {
        work.Fit("out").Succeeded();
        File.WriteAllLines(work["state.csv"], File.ReadAllLines(work["state.csv"]).Select((line, row) => row == 50 ? line[..11] + "1,2" : line));

        work.Fit("out").Refused("state.csv has changed");
    }

    [Fact]
    public void A_run_that_another_version_began_is_resumed_with_a_warning()
    {
        work.Fit("out").Succeeded();
        Workflows.Results.RunRecordFile.Write(work["out"], work.Record("out") with { Version = "0.9.0", Finished = false });

        Assert.Contains("Versions 0.9.0 and", work.Fit("out").Succeeded().Error);
        Assert.Contains(work.Record("out").Warnings, warning => warning.StartsWith("Versions 0.9.0 and", StringComparison.Ordinal));
    }

    [Fact]
    public void What_changes_no_result_may_differ()
    {
        var first = work.Fit("out").Succeeded();
        File.Move(work["returns.csv"], work["moved.csv"]);

        var second = work.Fit(
                "out",
                "--returns",
                work["moved.csv"],
                "--threads",
                "3",
                "--backend",
                "auto",
                "--seed",
                "1",
                "--tau",
                "0.050",
                "--system",
                "sys",
                "--prior",
                "scaled"
            )
            .Succeeded();

        Assert.Contains("already holds these results", second.Error);
        Assert.Equal(first.Output, second.Output);
    }

    [Fact]
    public void Overwrite_deletes_all_that_was_written_and_nothing_else()
    {
        string[] own = ["draws/0001-F0/copy.csv", "next_period.csv", "notes.txt", "notes.txt.1.unfinished", "panels/mine.csv", "parts/mine.zip"];
        work.Fit("out", "--save-draws", "csv", "--tau", "0.1,0.2").Succeeded();
        Array.ForEach(own, file => work.Write($"out/{file}", "mine"));
        work.Write("out/report.html", "from covar report");
        work.Write("out/measures.csv.99999999.unfinished", "from a killed run");

        work.Fit("out", "--overwrite", "--format", "parquet").Succeeded();

        work.Fit("fresh", "--format", "parquet").Succeeded();
        Assert.Equal(work.Files("fresh").Concat(own).Order(StringComparer.Ordinal), work.Files("out"));
        Assert.All(own, file => Assert.Equal("mine", File.ReadAllText(work[$"out/{file}"])));
        Assert.False(Directory.Exists(work["out/draws/0002-F1"]));
    }

    [Theory]
    [InlineData("ranking.csv", "mine", "is in the way")]
    [InlineData("panels/1/returns.csv", "mine", "is in the way")]
    [InlineData("report.html", "mine", "is in the way")]
    [InlineData("run.json", "{\"epochs\": 3}", "not a record that covar wrote")]
    [InlineData("run.json", "{\"format\": 1}", "not a record that covar wrote")]
    [InlineData("run.json", "", "not a record that covar wrote")]
    [InlineData("run.json", "{\"format\": 2}", "has format 2")]
    public void A_file_that_is_not_ours_is_never_replaced(string file, string text, string expected)
    {
        work.Write($"out/{file}", text);

        work.Fit("out", "--overwrite").Refused(expected);

        Assert.Equal([file], work.Files("out"));
        Assert.Equal(text, File.ReadAllText(work[$"out/{file}"]));
    }

    [Fact]
    public void Results_may_share_a_folder_with_their_inputs()
    {
        var before = File.ReadAllText(work["returns.csv"]);

        work.Fit(".").Succeeded();
        work.Fit(".", "--overwrite", "--from", "2010-03-01").Succeeded();

        Assert.Equal(before, File.ReadAllText(work["returns.csv"]));
    }

    [Fact]
    public void Overwrite_refuses_to_delete_its_own_input()
    {
        work.Fit("out").Succeeded();

        work.Fit("out", "--overwrite", "--returns", work["out/panels/1/returns.csv"]).Refused("is an input");
    }

    [Fact]
    public void A_record_cannot_have_a_file_outside_its_folder_deleted()
    {
        work.Fit("out").Succeeded();
        Workflows.Results.RunRecordFile.Write(work["out"], work.Record("out") with { Files = ["../state.csv"] });

        work.Fit("out", "--overwrite").Refused("not inside the folder");
        Assert.True(File.Exists(work["state.csv"]));
    }

    [Fact]
    public void A_finished_folder_that_lost_a_table_says_so()
    {
        work.Fit("out").Succeeded();
        File.Delete(work["out/measures.csv"]);

        work.Fit("out").Refused("measures.csv is gone");
    }
}
