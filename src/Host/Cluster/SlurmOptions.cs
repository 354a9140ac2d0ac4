using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Cluster;

/// <summary>
/// What to ask Slurm for: the most shards, and sbatch's arguments for each job. Slurm judges their values.
/// </summary>
internal sealed record SlurmRequests(int Shards, IReadOnlyList<string> ForTasks, IReadOnlyList<string> ForMerge);

/// <summary>The options that say what to ask Slurm for.</summary>
internal static class SlurmOptions
{
    private const int DefaultShards = 10;
    private const int MostShards = 100_000;

    public static readonly OptionDefinition Shards = new(
        "shards",
        "N",
        "Tasks in the job array, and at most one for each institution. Default: 10."
    );
    public static readonly OptionDefinition Partition = new("partition", "NAME", "Slurm's partition.");
    public static readonly OptionDefinition MergePartition = new(
        "merge-partition",
        "NAME",
        "The merge's partition, for where that of the tasks demands a GPU. Default: --partition."
    );
    public static readonly OptionDefinition Account = new("account", "NAME", "The Slurm account to charge.");
    public static readonly OptionDefinition Time = new(
        "time",
        "LIMIT",
        "The time limit of each task and of the merge, as 30 or 2:00:00."
    );
    public static readonly OptionDefinition Cpus = new("cpus", "N", "CPUs for each task, all of which it uses.");
    public static readonly OptionDefinition Gpus = new("gpus", "[TYPE:]N", "GPUs for each task. The merge gets none.");
    public static readonly OptionDefinition Memory = new(
        "memory",
        "SIZE",
        "Memory for each task and for the merge, as 2G."
    );
    public static readonly OptionDefinition Sbatch = new(
        "sbatch",
        "NAME[=VALUE]",
        "Any other long option of sbatch, without its dashes, as qos=long. Repeatable.",
        OptionArity.Repeated
    );

    /// <summary>What the script sets itself, and depends on.</summary>
    private static readonly string[] Reserved = ["array", "chdir", "dependency", "job-name", "parsable", "wrap"];

    public static IReadOnlyList<OptionDefinition> All { get; } =
    [Shards, Partition, MergePartition, Account, Time, Cpus, Gpus, Memory, Sbatch];

    public static SlurmRequests Read(Arguments arguments)
    {
        string[] common =
        [
            .. Request("account", arguments.Text(Account)),
            .. Request("time", arguments.Text(Time)),
            .. Request("mem", arguments.Text(Memory)),
            .. arguments.All(Sbatch).Select(PassedOn),
        ];
        string[] partition = Request("partition", arguments.Text(Partition));
        string[] forTasks =
        [
            .. Request(
                "cpus-per-task",
                arguments.WholeNumber(Cpus, least: 1, most: 4096) is { } cpus ? $"{cpus}" : null
            ),
            .. Request("gres", arguments.Text(Gpus) is { } gpus ? $"gpu:{gpus}" : null),
            .. partition,
            .. common,
        ];

        // sbatch obeys the last mention, so the merge's own partition also wins over one that --sbatch names.
        string[] forMerge = arguments.Text(MergePartition) is { } own
            ? [.. common, .. Request("partition", own)]
            : [.. partition, .. common];
        return new SlurmRequests(
            arguments.WholeNumber(Shards, least: 1, most: MostShards) ?? DefaultShards,
            forTasks,
            forMerge
        );
    }

    private static string PassedOn(string text) =>
        text.Length == 0 || text[0] == '-' || Reserved.Contains(text.Split('=')[0])
            ? throw Arguments.Refusal(
                Sbatch,
                text,
                $"an option without its dashes, and none of {string.Join(", ", Reserved)}"
            )
            : "--" + text;

    private static string[] Request(string name, string? value) => value is null ? [] : [$"--{name}={value}"];
}
