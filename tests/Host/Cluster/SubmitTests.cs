using CoVaR.Gpu.Host.Cluster;

namespace CoVaR.Gpu.Host.Tests.Cluster;

public sealed class SubmitTests : IDisposable
{
    private const string Awkward = "it's a \"run\" $HOME `id` 100%j; é";

    private readonly Workspace work = new(Panels.Simulated(dates: 150, firms: 24));

    /// <summary>The script holds this machine's paths, so the tool refuses to write one on Windows.</summary>
    internal static void SkipOnWindows() => Skip.If(OperatingSystem.IsWindows(), "covar submit does not run on Windows.");

    public void Dispose() => work.Dispose();

    [SkippableFact]
    public void A_study_completes_on_a_real_cluster_after_a_task_is_cancelled()
    {
        SkipOnWindows();
        Array.ForEach(["munged", "slurmctld", "slurmd", "sbatch"], program => Needs.Program(program));
        var scripts = Path.Combine(Needs.Checkout, "tests", "Host", "Cluster");
        var study = work[$"{Awkward}.toml"];
        File.Move(work.Study("tau = '0.05:0.25:0.05'", "lag = [0, 1]", "dates = 'last'"), study);

        var run = ChildProcess
            .Run(
                Needs.Program("bash"),
                [
                    Path.Combine(scripts, "with-cluster.sh"),
                    "bash",
                    Path.Combine(scripts, "cancel-and-resubmit.sh"),
                    ToolProcess.Assembly,
                    study,
                    work[Awkward],
                ],
                work.Root
            )
            .Succeeded();

        Assert.Contains("shard 2/2 in shards/2 is unfinished", File.ReadAllText(work[$"{Awkward}/logs/merge.log"]));
        Assert.Contains("Resuming:", File.ReadAllText(work[$"{Awkward}/logs/shard-2.log"]));
        Assert.Contains("1 of 2 shards finished already", run.Error);
        Assert.Contains("already holds these results", run.Error);
        Assert.Equal(1, (int)work.Record(Awkward).Settings["threads"]!);
        Tool.Run("run", study, "--out", work["plain"]).Succeeded();
        work.AssertSameResults("plain", Awkward);
    }

    [SkippableFact]
    public void The_printed_script_passes_on_each_request_and_nothing_is_written()
    {
        SkipOnWindows();
        var script = Submit(
                "--dry-run",
                "--shards",
                "99",
                "--partition",
                "gpu",
                "--time",
                "2:00:00",
                "--cpus",
                "8",
                "--gpus",
                "a100:2",
                "--memory",
                "2G",
                "--account",
                "risk",
                "--sbatch",
                "qos=long",
                "--seed",
                "5"
            )
            .Succeeded()
            .Output.Split('\n');

        var (array, merge) = (
            script.Single(line => line.StartsWith("array=$(", StringComparison.Ordinal)),
            script.Single(line => line.StartsWith("merge=$(", StringComparison.Ordinal))
        );
        Assert.All(["--partition=gpu", "--time=2:00:00", "--mem=2G", "--account=risk", "--qos=long", "--requeue"], request =>
            Assert.All([array, merge], line => Assert.Contains(request, line))
        );
        Assert.All(["--array=1-24 ", "--cpus-per-task=8", "--gres=gpu:a100:2"], request =>
            Assert.True(array.Contains(request, StringComparison.Ordinal) && !merge.Contains(request, StringComparison.Ordinal), request)
        );
        Assert.Contains(script, line => line.Contains("--seed=5", StringComparison.Ordinal));
        Assert.False(Path.Exists(work["out"]));
    }

    [SkippableFact]
    public void Only_unfinished_shards_are_submitted_and_other_settings_are_refused_before_the_queue()
    {
        SkipOnWindows();
        Tool.Run("run", work.Study(), "--shard", "3/6", "--out", work["out/shards/3"]).Succeeded();

        Assert.Contains("--array=1-2,4-6 ", Submit("--dry-run", "--shards", "6").Succeeded().Output);
        Submit("--dry-run", "--shards", "6", "--seed", "2").Refused("its --seed is 1, not 2");
        Submit("--dry-run", "--shards", "5").Refused("the shard is 3/6 there and 3/5 here");
    }

    [SkippableFact]
    public void Overwrite_clears_the_shards_once_and_a_refusal_by_slurm_is_passed_on()
    {
        SkipOnWindows();
        var shell = Needs.Program("sh");
        Tool.Run("run", work.Study(), "--shard", "12/12", "--out", work["out/shards/12"]).Succeeded();
        work.Write("out/shards/12/notes.txt", "mine");
        ChildProcess
            .Run("chmod", ["+x", work.Write("bin/sbatch", $"#!{shell}\necho \"$@\" > asked\necho 'invalid partition specified' >&2\nexit 1\n")])
            .Succeeded();
        var path = new Dictionary<string, string> { ["PATH"] = $"{work["bin"]}:{Environment.GetEnvironmentVariable("PATH")}" };

        ChildProcess
            .Run("dotnet", [ToolProcess.Assembly, "submit", "study.toml", "--overwrite"], work.Root, path)
            .Refused("Slurm refused the job", "invalid partition");

        Assert.Equal([".lock", "notes.txt"], work.Files("out/shards/12"));
        Assert.Contains("--array=1-10 ", File.ReadAllText(work["asked"]));
        Assert.DoesNotContain("--overwrite", File.ReadAllText(work["asked"]));
    }

    [SkippableFact]
    public void What_would_break_a_requeued_task_or_the_merge_is_refused()
    {
        SkipOnWindows();
        Tool.Run("submit", work.Study("overwrite = true"), "--dry-run").Refused("every task would obey");
        Submit("--dry-run", "--sbatch", "dependency=after:1").Refused("--sbatch takes");
        Submit("--dry-run", "--out", work["back\\slash"]).Refused("has a backslash");
    }

    [SkippableFact]
    public void A_shell_takes_any_word_as_it_is_even_when_quoted_twice()
    {
        string[] words = [Awkward, "", "two\nlines", "back\\slash", "*", "~", "#", "'", "a=b"];

        var printed = ChildProcess
            .Run(Needs.Program("sh"), ["-c", ShellWords.Join(["sh", "-c", ShellWords.Join(["printf", "%s|", .. words])])])
            .Succeeded()
            .Output;

        Assert.Equal(string.Join('|', words) + "|", printed);
    }

    private ChildProcess Submit(params string[] options) => Tool.Run(["submit", work.Study(), .. options]);
}
