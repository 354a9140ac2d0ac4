namespace CoVaR.Gpu.Host.Tests.Cluster;

/// <summary>
/// Submits to a shell script that stands in for a site's sbatch, and notes each call on a line of its own.
/// </summary>
public sealed class MockSbatchTests : IDisposable
{
    /// <summary>A site whose partition "gpu" takes only jobs that ask for one.</summary>
    private const string DemandsGpu = """
        case "$*" in
          *--gres=*) echo 41 ;;
          *--partition=gpu*) echo 'sbatch: error: QOSMinGRES' >&2; exit 1 ;;
          *) echo 42 ;;
        esac
        """;

    private readonly Workspace work = new(Panels.Simulated(dates: 100, firms: 2));

    public void Dispose() => work.Dispose();

    [SkippableTheory]
    [InlineData("echo 41", "afterany:41,singleton", "")]
    [InlineData(
        "echo 'Welcome to HPC 2; 30 days left'; echo '41;north'; echo 'Quota: 95'",
        "afterany:41,singleton",
        "Welcome to HPC 2"
    )]
    [InlineData(@"printf 'Mind the rules\r\nSubmitted batch job 41\r\n'", "afterany:41,singleton", "Mind the rules")]
    [InlineData("cat > swallowed; echo 41", "afterany:41,singleton", "")]
    [InlineData("echo 2024; echo 41", "singleton", "")]
    [InlineData("echo queued", "singleton", "queued")]
    public void The_merge_depends_on_the_arrays_number_or_its_name_and_never_on_a_banner(
        string sbatch,
        string dependency,
        string banner
    )
    {
        var run = Submit(sbatch).Succeeded();

        Assert.Contains($" --dependency={dependency} --wrap=", Calls()[1]);
        Assert.Contains(banner, run.Error);
    }

    [SkippableFact]
    public void The_merge_can_have_a_partition_of_its_own()
    {
        var run = Submit(DemandsGpu, "--partition", "gpu", "--gpus", "1", "--merge-partition", "short").Succeeded();

        Assert.Contains("--partition=gpu ", Calls()[0]);
        Assert.Contains("--partition=short ", Calls()[1]);
        Assert.Contains("Submitted the merge as job 42", run.Output);
    }

    [SkippableFact]
    public void A_merge_that_is_refused_leaves_a_command_that_merges_by_hand()
    {
        const string Folder = "it's $HOME";

        var run = Submit(DemandsGpu, "--partition", "gpu", "--gpus", "1", "--out", Folder);

        Assert.Equal(2, run.ExitCode);
        Assert.All(
            ["Slurm refused the merge", "QOSMinGRES", "--merge-partition"],
            text => Assert.Contains(text, run.Error)
        );
        Assert.Contains("Submitted the shards as job array 41", run.Output);
        foreach (var index in new[] { 1, 2 })
        {
            Tool.Run("run", work["study.toml"], "--shard", $"{index}/2", "--out", work[$"{Folder}/shards/{index}"])
                .Succeeded();
        }

        ChildProcess.Run("sh", ["-c", run.Output.TrimEnd().Split('\n')[^1]]).Succeeded();
        Assert.Equal(2, work.Table($"{Folder}/ranking.csv").Length);
    }

    private string[] Calls() => File.ReadAllLines(work["calls"]);

    private ChildProcess Submit(string sbatch, params string[] options)
    {
        SubmitTests.SkipOnWindows();
        var script = work.Write("bin/sbatch", $"#!{Needs.Program("sh")}\nprintf '%s\\n' \"$*\" >> calls\n{sbatch}\n");
        ChildProcess.Run("chmod", ["+x", script]).Succeeded();
        var path = new Dictionary<string, string>
        {
            ["PATH"] = $"{work["bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
        };
        return ChildProcess.Run("dotnet", [ToolProcess.Assembly, "submit", work.Study(), .. options], work.Root, path);
    }
}
