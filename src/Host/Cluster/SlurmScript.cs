using System.Text;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Host.Cluster;

/// <summary>
/// The shell script that hands a study to Slurm: a job array with a task for each shard, and a merge that waits for it.
/// Every path is absolute.
/// </summary>
internal sealed record SlurmScript
{
    /// <summary>The script's exit status when any shards were queued, but their merge was not.</summary>
    public const int MergeNotQueued = 4;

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

    /// <summary>
    /// Whether a task takes as many threads as Slurm gave it CPUs. Without cgroups it would take the whole node's.
    /// </summary>
    public required bool ThreadsFromSlurm { get; init; }

    public required IReadOnlyList<string> TaskRequests { get; init; }

    public required IReadOnlyList<string> MergeRequests { get; init; }

    /// <summary>
    /// One name for all the jobs of a folder, so that a merge also waits for the tasks of an earlier submission.
    /// </summary>
    public string JobName => "covar-" + Convert.ToHexStringLower(Sha256.Of(Encoding.UTF8.GetBytes(Folder)))[..8];

    public static string ShardFolder(string folder, int index) => Path.Combine(folder, "shards", $"{index}");

    public string Text() => Opening() + (Pending.Count > 0 ? QueueTasks() : "") + QueueMerge();

    private string Opening() =>
        $$"""
            #!/bin/sh
            set -eu
            mkdir -p {{ShellWords.Quote(Path.Combine(Folder, "logs"))}}

            # Takes what sbatch printed, where a site may have put a banner, and prints the job's number if just one line can be it.
            job_number() {
              printf '%s\n' "$1" | awk '
                { line = $0; sub(/\r$/, "", line); sub(/^Submitted batch job /, "", line) }
                line ~ /^[0-9]+(;[^ ]*)?$/ { sub(/;.*/, "", line); number = line; found++; next }
                NF { print | "cat >&2" }
                END { if (found == 1) print number }'
            }
            name={{JobName}}
            after=


            """;

    private string QueueTasks()
    {
        var run = ShellWords.Join([.. Tool, "run", .. RunArguments]);
        var threads = ThreadsFromSlurm ? " --threads \"${SLURM_CPUS_PER_TASK:-$SLURM_CPUS_ON_NODE}\"" : "";
        var task =
            $"exec {run} --shard \"$SLURM_ARRAY_TASK_ID/{Shards}\" --out \"shards/$SLURM_ARRAY_TASK_ID\"{threads}";
        return $$"""
            # A task that is requeued resumes its shard.
            array=$({{Sbatch([$"--array={Ranges(Pending)}", Log("shard-%a"), .. TaskRequests])}} \
              --wrap={{ShellWords.Quote(task)}} </dev/null) || { printf '%s\n' "$array" >&2; exit 1; }
            number=$(job_number "$array")
            after=${number:+afterany:$number,}
            echo "Submitted the shards as job array ${number:-$name}"


            """;
    }

    private string QueueMerge()
    {
        var shards = $"$(seq -f shards/%.0f {Shards})";
        var merge =
            $"{ShellWords.Join([.. Tool, "merge"])} {shards} {ShellWords.Join(["--out", ".", .. MergeArguments])}";
        var byHand = $"cd {ShellWords.Quote(Folder)} && {merge}";
        return $$"""
            # The merge runs however the tasks end: one that skipped a fit exits with 3. Its log names any unfinished shard.
            # With singleton it waits for every earlier job of its name, even where the array's number is unknown.
            merge=$({{Sbatch([Log("merge"), .. MergeRequests])}} --dependency="${after}singleton" \
              --wrap={{ShellWords.Quote("exec " + merge)}} </dev/null) || {
              printf '%s\n' "$merge" >&2
              echo 'The merge is not queued. Once the shards have ended, this merges them:'
              printf '%s\n' {{ShellWords.Quote(byHand)}}
              exit {{MergeNotQueued}}
            }
            number=$(job_number "$merge")
            echo "Submitted the merge as job ${number:-$name}"

            """;
    }

    private string Sbatch(IEnumerable<string> arguments) =>
        ShellWords.Join(
            [
                "sbatch",
                "--parsable",
                $"--job-name={JobName}",
                $"--chdir={Folder}",
                "--requeue",
                "--open-mode=append",
                .. arguments,
            ]
        );

    /// <summary>Slurm expands % patterns in the whole of a log's path, even the part that comes from --chdir.</summary>
    private string Log(string name) =>
        Folder.Contains('\\', StringComparison.Ordinal)
            ? throw new UsageException(
                "bad-option-value",
                $"Slurm cannot name its logs under {Folder}, which has a backslash. Use another --out.",
                "out"
            )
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
