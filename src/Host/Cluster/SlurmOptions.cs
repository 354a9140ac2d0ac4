using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Host.Cluster;

/// <summary>The options that say what to ask Slurm for.</summary>
internal static class SlurmOptions
{
    public const int DefaultShards = 10;

    public static readonly OptionDefinition Shards = new("shards", "N", "Tasks in the job array, and at most one for each institution. Default: 10.");
    public static readonly OptionDefinition Partition = new("partition", "NAME", "Slurm's partition.");
    public static readonly OptionDefinition Account = new("account", "NAME", "The Slurm account to charge.");
    public static readonly OptionDefinition Time = new("time", "LIMIT", "The time limit of each task and of the merge, as 30 or 2:00:00.");
    public static readonly OptionDefinition Cpus = new("cpus", "N", "CPUs for each task, all of which it uses.");
    public static readonly OptionDefinition Gpus = new("gpus", "[TYPE:]N", "GPUs for each task. The merge gets none.");
    public static readonly OptionDefinition Memory = new("memory", "SIZE", "Memory for each task and for the merge, as 2G.");
    public static readonly OptionDefinition Sbatch = new(
        "sbatch",
        "NAME[=VALUE]",
        "Any other long option of sbatch, without its dashes, as qos=long. Repeatable.",
        OptionArity.Repeated
    );

    /// <summary>What the script sets itself, and depends on.</summary>
    private static readonly string[] Reserved = ["array", "chdir", "dependency", "job-name", "parsable", "wrap"];

    public static IReadOnlyList<OptionDefinition> All { get; } = [Shards, Partition, Account, Time, Cpus, Gpus, Memory, Sbatch];

    /// <summary>sbatch's arguments for the tasks and the merge alike. Slurm judges their values.</summary>
    public static IReadOnlyList<string> Requests(OptionValues values)
    {
        var clash = values.All(Sbatch).FirstOrDefault(text => text.Length == 0 || text[0] == '-' || Reserved.Contains(text.Split('=')[0]));
        return clash is not null
            ? throw OptionValues.Refusal(Sbatch, clash, $"an option without its dashes, and none of {string.Join(", ", Reserved)}")
            :
            [
                .. Request("partition", values.Text(Partition)),
                .. Request("account", values.Text(Account)),
                .. Request("time", values.Text(Time)),
                .. Request("mem", values.Text(Memory)),
                .. values.All(Sbatch).Select(text => "--" + text),
            ];
    }

    /// <summary>sbatch's arguments for the tasks alone.</summary>
    public static IReadOnlyList<string> TaskRequests(OptionValues values) =>
        [
            .. Request("cpus-per-task", values.WholeNumber(Cpus, least: 1, most: 4096) is { } cpus ? $"{cpus}" : null),
            .. Request("gres", values.Text(Gpus) is { } gpus ? $"gpu:{gpus}" : null),
        ];

    private static string[] Request(string name, string? value) => value is null ? [] : [$"--{name}={value}"];
}
