using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Host.Tests.Jobs;

public sealed class ShardTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Theory]
    [InlineData(1, "csv")]
    [InlineData(3, "csv")]
    [InlineData(2, "parquet")]
    [InlineData(7, "csv")]
    public void Merged_shards_give_the_plain_runs_bytes(int shards, string format)
    {
        var study = work.Study(
            "system = ['SYS', 'F0']",
            "lag = [0, 1]",
            "tau = [0.1, 0.2]",
            "compare-var = true",
            "save-draws = 'csv'",
            $"format = '{format}'"
        );
        var plain = Tool.Run("run", study, "--out", work["plain"]).Succeeded();
        var folders = Enumerable.Range(1, shards).Select(index => work[$"shard {index}"]).ToList();
        for (var index = 1; index <= shards; index++)
        {
            Tool.Run("run", study, "--shard", $"{index}/{shards}", "--out", folders[index - 1]).Succeeded();
        }

        var merged = Tool.Run(["merge", .. folders.AsEnumerable().Reverse(), "--out", work["merged"], "--no-report"]).Succeeded();

        work.AssertSameResults("plain", "merged");
        Assert.Equal(plain.Output.Replace(work["plain"], work["merged"], StringComparison.Ordinal), merged.Output);
        Assert.Contains("already holds these results", Tool.Run("run", study, "--out", work["merged"]).Succeeded().Error);
    }

    [Fact]
    public void Shards_cover_each_institution_once_and_differ_by_less_than_one_in_cost()
    {
        var random = new Random(1);
        UnitOutline[] units =
        [
            .. Enumerable.Range(0, 440).Select(unit => new UnitOutline($"{unit}", 1, 0, unit % 2 == 0 ? 1_000_000 : random.Next(10_000_000))),
        ];

        var shards = Enumerable.Range(1, 16).Select(index => Sharding.UnitsOf(units, new Shard(index, 16))).ToList();

        Assert.Equal(Enumerable.Range(0, 440), shards.SelectMany(shard => shard).Order());
        var loads = shards.ConvertAll(shard => shard.Sum(unit => units[unit].Weight / 1e6));
        Assert.InRange(loads.Max() - loads.Min(), 0, 1);
    }

    [Fact]
    public void Merge_names_what_is_missing_repeated_mismatched_or_unfinished()
    {
        foreach (var (folder, shard) in new[] { ("a", "1/3"), ("b", "2/3"), ("c", "3/3"), ("halves", "2/2") })
        {
            work.Fit(folder, "--shard", shard).Succeeded();
        }

        work.Fit("seeded", "--shard", "3/3", "--seed", "2").Succeeded();
        work.Fit("whole").Succeeded();

        Merge("b").Refused("shards 1/3, 3/3 are missing");
        Merge("a", "b", "b").Refused("shard 2/3 is repeated", "shard 3/3 is missing");
        Merge("a", "b", "seeded").Refused("seeded does not match", "its --seed is 2, not 1");
        Merge("a", "halves", "c").Refused("halves does not match", "shard 2/3 is missing");
        Merge("a", "b", "whole", "nowhere").Refused("whole is a whole run", "nowhere is not a folder");
        Tool.Run("merge", work["a"], work["b"], work["c"], "--out", work["b"], "--overwrite").Refused("holds a shard");
        File.Delete(Directory.GetFiles(work["c/parts"])[0]);
        Merge("a", "b", "c").Refused("no shard has a whole parts/");
        RunRecordFile.Write(work["c"], work.Record("c") with { Finished = false });
        Merge("a", "b", "c").Refused("shard 3/3", "is unfinished");
        Assert.False(Path.Exists(work["merged"]));
    }

    [Fact]
    public void A_skipped_fit_gives_exit_3_from_its_shard_and_from_the_merge()
    {
        using var flat = new Workspace(work.Panel.Changed((name, _, value) => name == "F0" ? 0 : value));

        Assert.Equal([0, 3], new[] { flat.Fit("1", "--shard", "1/2").ExitCode, flat.Fit("2", "--shard", "2/2").ExitCode }.Order());
        Assert.Equal(3, Tool.Run("merge", flat["1"], flat["2"], "--out", flat["merged"], "--no-report").ExitCode);
    }

    private ChildProcess Merge(params string[] folders) => Tool.Run(["merge", .. folders.Select(folder => work[folder]), "--out", work["merged"]]);
}
