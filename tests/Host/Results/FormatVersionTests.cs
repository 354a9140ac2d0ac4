using System.IO.Compression;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Host.Tests.Results;

/// <summary>Format 1 as it was first written stays readable. No test here depends on the numbers that the engine gives today.</summary>
public sealed class FormatVersionTests : IDisposable
{
    private readonly Workspace work = StoredFolders.Copy();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_finished_folder_opens_and_shows_its_own_numbers()
    {
        var folder = ResultFolder.Open(work["finished"]);
        var stored = work.Table("finished/ranking.csv");

        Assert.Equal((1, "1.0.0", "run"), (folder.Record.Format, folder.Record.Version, folder.Record.Command));
        Assert.Equal(["scaled", "paper"], Assert.Single(folder.Record.Axes).Values);
        Assert.Equal(stored.Select(row => row.Number("delta_covar")), folder.Rows(Tables.Ranking).Select(row => row.Estimate("delta_covar").Mean));
        Assert.Contains(FormattableString.Invariant($"{stored[0].Number("delta_covar"):F2}"), Run("finished").Succeeded().Output);
    }

    [Fact]
    public void The_unfinished_folder_resumes_and_keeps_the_rows_that_it_had()
    {
        string kept;
        using (var part = ZipFile.OpenRead(work["unfinished/parts/0001.zip"]))
        {
            kept = new StreamReader(part.GetEntry("parameters.csv")!.Open()).ReadToEnd();
        }

        Assert.Contains("Resuming: 1 of 2", Run("unfinished").Succeeded().Error);

        Assert.StartsWith(kept, File.ReadAllText(work["unfinished/parameters.csv"]));
        Assert.Equal(work.Table("finished/ranking.csv").Length, work.Table("unfinished/ranking.csv").Length);
    }

    [Fact]
    public void A_new_folder_has_every_file_column_and_field_of_version_1()
    {
        Tool.Run("run", work["study.toml"], "--out", work["new"]).Succeeded();

        Assert.All(work.Record("finished").Files, file =>
            Assert.Empty(work.Table($"finished/{file}")[0].Header.Except(work.Table($"new/{file}")[0].Header))
        );
        string[] Fields(string folder) =>
            [
                .. File.ReadLines(work[$"{folder}/run.json"])
                    .Where(line => line.Contains("\": ", StringComparison.Ordinal))
                    .Select(line => line.Split(':')[0]),
            ];
        Assert.Empty(Fields("finished").Except(Fields("new")));
    }

    [Fact]
    public void Shards_are_dealt_as_format_1_deals_them()
    {
        var panel = Panels.Simulated(dates: 100, firms: 5).Changed((name, row, value) => name is "F0" or "F3" && row < 60 ? double.NaN : value);
        var plan = Plan.Of([new Scenario("", panel, new FitSettings { Systems = ["SYS"], Models = [QuantileModel.Static, QuantileModel.Dynamic] })]);
        var units = new FitWork(plan, draws: null).Units;

        Assert.Equal([24_601, 61_501, 61_501, 24_601, 61_501], units.Select(unit => unit.Weight));
        Assert.Equal(
            [
                [1, 4],
                [0, 2, 3],
            ],
            Enumerable.Range(1, 2).Select(index => Sharding.UnitsOf(units, new Shard(index, 2)))
        );
    }

    private ChildProcess Run(string folder) => Tool.Run("run", work["study.toml"], "--out", work[folder]);
}
