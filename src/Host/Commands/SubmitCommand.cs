using CoVaR.Gpu.Host.Cluster;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>
/// <c>covar submit</c>: checks a study here, then hands its unfinished shards and their merge to Slurm.
/// </summary>
internal static class SubmitCommand
{
    private static readonly IReadOnlyList<OptionDefinition> RunOptions = Study.OptionsOf("run");
    private static readonly OptionDefinition Out = RunOptions.Single(option => option.Name == "out");
    private static readonly OptionDefinition Overwrite = RunOptions.Single(option => option.Name == "overwrite");
    private static readonly OptionDefinition PrintOnly = new(
        "dry-run",
        "",
        "Print the script that would submit the jobs, and write nothing.",
        OptionArity.Flag
    );

    /// <summary>The options that a task must not get from the study.</summary>
    private static readonly string[] NotForTasks = ["overwrite", "dry-run", "shard"];

    /// <summary>The options that reach each task as they were given.</summary>
    private static readonly OptionDefinition[] Forwarded =
    [
        .. RunOptions.Where(option => option != Out && !NotForTasks.Contains(option.Name)),
    ];

    public static CommandDefinition Definition { get; } =
        new(
            "submit",
            "Run a study on Slurm, as a job array of shards and a merge that waits for them.",
            [.. SlurmOptions.All, PrintOnly, Out, Overwrite, .. Forwarded],
            Run
        )
        {
            Argument = StudyCommands.StudyFile,
        };

    private static int Run(Arguments arguments, Screen screen)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new UsageException(
                "slurm-missing",
                "Slurm needs the cluster's own paths, not Windows'. Run this on the cluster."
            );
        }

        var requests = SlurmOptions.Read(arguments);
        var overwrite = arguments.Has(Overwrite);
        var loaded = Load(arguments, screen);
        var folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(loaded.Folder));
        var study = loaded.Into(folder, shard: null, overwrite);

        // Asking also refuses now what a task would refuse after its wait in the queue.
        if (study.IsFinished())
        {
            screen.Note(
                "already-finished",
                $"{folder} already holds these results. --overwrite would compute them again."
            );
            return ExitCode.Success;
        }

        if (study.UpdatesFrom() is { } from)
        {
            throw new UsageException(
                "update-not-sharded",
                $"{folder} lacks only the dates from {from:O}, which need no shards: give 'covar run' the same study. "
                    + "--overwrite would compute every date again."
            );
        }

        var shards = Math.Min(requests.Shards, study.Institutions.Count);
        bool IsPending(int index) =>
            !study.Into(SlurmScript.ShardFolder(folder, index), $"{index}/{shards}", overwrite).IsFinished();
        var script = new SlurmScript
        {
            Tool = ToolWords(),
            Folder = folder,
            Shards = shards,
            Pending = [.. Enumerable.Range(1, shards).Where(IsPending)],
            RunArguments =
            [
                Path.GetFullPath(arguments.Text(StudyCommands.StudyFile)!),
                .. Forwarded.Where(arguments.Has).SelectMany(option => WordsFor(option, arguments)),
            ],
            MergeArguments = study.Settings.ContainsKey("no-report") ? ["--no-report"] : [],
            ThreadsFromSlurm = !study.Settings.ContainsKey("threads"),
            TaskRequests = requests.ForTasks,
            MergeRequests = requests.ForMerge,
        };
        if (!arguments.Has(PrintOnly))
        {
            Submit(script, overwrite, screen);
        }
        else if (overwrite)
        {
            const string Message = "--dry-run deletes nothing, so its script cannot --overwrite. Use another --out.";
            throw new UsageException("bad-usage", Message, Overwrite.Name);
        }
        else
        {
            screen.Output.Write(script.Text());
        }

        return ExitCode.Success;
    }

    /// <summary>
    /// Loads the study without the flags that are for this command, to see whether it would hand them to every task.
    /// </summary>
    private static Study Load(Arguments arguments, Screen screen)
    {
        var study = StudyCommands.Load(arguments, [Out, .. Forwarded], screen);
        if (Array.Find(NotForTasks, study.Settings.ContainsKey) is { } option)
        {
            var path = arguments.Text(StudyCommands.StudyFile);
            throw new UsageException(
                "study-not-submittable",
                $"{path} sets {option}, which every task would obey each time that it starts. Remove it from the study.",
                option
            );
        }

        return study;
    }

    private static void Submit(SlurmScript script, bool overwrite, Screen screen)
    {
        // Whatever can be refused here is, before anything is deleted.
        var text = script.Text();
        Submission.CheckSlurmIsHere();
        if (overwrite)
        {
            Clear(script.Folder);
        }

        Submission.Run(text, screen);
        var finished = script.Shards - script.Pending.Count;
        if (finished > 0)
        {
            screen.Note("resuming", $"{finished} of {Wording.Count(script.Shards, "shard")} finished already.");
        }

        screen.Print(
            $"The results will be in {script.Folder}, and the logs in its logs folder. 'squeue --name {script.JobName}' shows the jobs."
        );
    }

    /// <summary>NAME=VALUE keeps a value that starts with a dash from being read as an option.</summary>
    private static IEnumerable<string> WordsFor(OptionDefinition option, Arguments arguments) =>
        option.Arity == OptionArity.Flag
            ? [option.Spelled]
            : arguments
                .All(option)
                .Select(value => $"{option.Spelled}={(option.IsPath ? Path.GetFullPath(value) : value)}");

    /// <summary>This program: its own launcher, or the dotnet host and the assembly.</summary>
    private static string[] ToolWords() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) switch
        {
            "covar" => [Environment.ProcessPath!],
            "dotnet" => [Environment.ProcessPath!, typeof(SubmitCommand).Assembly.Location],
            _ => ["dotnet", typeof(SubmitCommand).Assembly.Location],
        };

    /// <summary>Deletes the merged results and every shard's, however many shards there were.</summary>
    private static void Clear(string folder)
    {
        var parent = Path.GetDirectoryName(SlurmScript.ShardFolder(folder, 1));
        var shards = Directory.Exists(parent) ? Directory.GetDirectories(parent) : [];
        foreach (var shard in shards.Where(path => Path.GetFileName(path).All(char.IsAsciiDigit)))
        {
            StudyResults.Delete(shard);
        }

        StudyResults.Delete(folder);
    }
}
