using System.Security.Cryptography;
using System.Text;

namespace CoVaR.Gpu.Host.Cluster;

/// <summary>
/// The shell script that hands a study to Slurm: a job array with a task for each shard, and a merge that waits for it. Every path is
/// absolute.
/// </summary>
internal sealed record SlurmScript
{
    /// <summary>The words that start this tool.</summary>
    public required IReadOnlyList<string> Tool { get; init; }

    /// <summary>The result folder, which also holds the shards and the logs.</summary>
    public required string Folder { get; init; }

    public required int Shards { get; init; }

    /// <summary>The shards that are not yet finished, rising.</summary>
    public required IReadOnlyList<int> Pending { get; init; }

    /// <summary>The study and its options, for <c>covar run</c>.</summary>
    public required IReadOnlyList<string> RunArguments { get; init; }

    public required IReadOnlyList<string> MergeArguments { get; init; }

    /// <summary>Whether a task takes as many threads as Slurm gave it CPUs. Without cgroups it would take the whole node's.</summary>
    public required bool ThreadsFromSlurm { get; init; }

    public required IReadOnlyList<string> Requests { get; init; }

    public required IReadOnlyList<string> TaskRequests { get; init; }

    /// <summary>One name for all the jobs of a folder, so that a merge also waits for the tasks of an earlier submission.</summary>
    public string JobName => "covar-" + Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Folder)))[..8];

    public static string ShardFolder(string folder, int index) => Path.Combine(folder, "shards", $"{index}");

    public string Text()
    {
        var submit = ShellWords.Join(["sbatch", "--parsable", $"--job-name={JobName}", $"--chdir={Folder}", "--requeue", "--open-mode=append"]);
        var task =
            $"exec {ShellWords.Join([.. Tool, "run", .. RunArguments])} --shard \"$SLURM_ARRAY_TASK_ID/{Shards}\" --out \"shards/$SLURM_ARRAY_TASK_ID\""
            + (ThreadsFromSlurm ? " --threads \"${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}\"" : "");
        var merge = $"exec {ShellWords.Join([.. Tool, "merge"])} $(seq -f shards/%.0f {Shards}) {ShellWords.Join(["--out", ".", .. MergeArguments])}";
        string[] array =
            Pending.Count == 0
                ? []
                :
                [
                    "# A task that is requeued resumes its shard.",
                    $"array=$({submit} {ShellWords.Join([$"--array={Ranges(Pending)}", Log("shard-%a"), .. TaskRequests, .. Requests])} \\",
                    $"  --wrap={ShellWords.Quote(task)})",
                    "array=${array%%;*}",
                    "echo \"Submitted the shards as job array $array\"",
                    "",
                ];
        string[] lines =
        [
            "#!/bin/sh",
            "set -eu",
            $"mkdir -p {ShellWords.Quote(Path.Combine(Folder, "logs"))}",
            "",
            .. array,
            "# The merge runs however the tasks end: one that skipped a fit exits with 3. Its log names any unfinished shard.",
            $"merge=$({submit} --dependency={(Pending.Count == 0 ? "" : "\"afterany:$array\",")}singleton {ShellWords.Join([Log("merge"), .. Requests])} \\",
            $"  --wrap={ShellWords.Quote(merge)})",
            "echo \"Submitted the merge as job ${merge%%;*}\"",
            "",
        ];
        return string.Join('\n', lines);
    }

    /// <summary>Slurm expands % patterns in the whole of a log's path, even the part that comes from --chdir.</summary>
    private string Log(string name) =>
        Folder.Contains('\\', StringComparison.Ordinal)
            ? throw new InputException($"Slurm cannot name its logs under {Folder}, which has a backslash. Use another --out.")
            : $"--output={Folder.Replace("%", "%%", StringComparison.Ordinal)}/logs/{name}.log";

    /// <summary>1, 2, 3, 7 as "1-3,7".</summary>
    private static string Ranges(IReadOnlyList<int> rising) =>
        string.Join(
            ',',
            rising
                .Index()
                .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")
        );
}
