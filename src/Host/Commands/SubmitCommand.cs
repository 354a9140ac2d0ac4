using System.Diagnostics;
using System.Text;
using CoVaR.Gpu.Host.Cluster;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar submit</c>: checks a study here, then hands its unfinished shards and their merge to Slurm.</summary>
internal static class SubmitCommand
{
    private static readonly OptionDefinition PrintOnly = RunOptions.DryRun with
    {
        Help = "Print the script that would submit the jobs, and write nothing.",
    };

    /// <summary>The options that reach each task as they were given.</summary>
    private static readonly OptionDefinition[] Forwarded =
    [
        .. FitOptions.All.Except([RunOptions.Out, RunOptions.Overwrite, RunOptions.Shard, RunOptions.DryRun]),
    ];

    public static CommandDefinition Definition { get; } =
        new(
            "submit",
            "Run a study on Slurm, as a job array of shards and a merge that waits for them.",
            [.. SlurmOptions.All, PrintOnly, RunOptions.Out, RunOptions.Overwrite, .. Forwarded],
            Run
        )
        {
            Argument = RunCommand.StudyPath,
        };

    private static int Run(OptionValues values, Screen screen)
    {
        var (requests, taskRequests) = (SlurmOptions.Requests(values), SlurmOptions.TaskRequests(values));
        var wanted = values.WholeNumber(SlurmOptions.Shards, least: 1, most: Shard.Most) ?? SlurmOptions.DefaultShards;

        // Loaded without the flags that are for this command, to see whether the study would hand them to every task.
        var job = RunCommand.Load(values.Without(RunOptions.Overwrite).Without(PrintOnly), screen);
        InputException.Unless(
            job.Settings is { Overwrite: false, DryRun: false, Shard: null },
            $"{values.Text(RunCommand.StudyPath)} sets overwrite, dry-run or shard, which every task would obey each time that it starts. Remove it from the study."
        );
        job.Tell(screen);

        var (folder, shards, overwrite) = (
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(job.Settings.Folder)),
            Math.Min(wanted, job.Work.Units.Count),
            values.Flag(RunOptions.Overwrite)
        );
        if (IsFinished(job, folder, null, overwrite))
        {
            screen.Note($"{folder} already holds these results. --overwrite would compute them again.");
            return ExitCode.Success;
        }

        var script = new SlurmScript
        {
            Tool = ToolWords(),
            Folder = folder,
            Shards = shards,
            Pending =
            [
                .. Enumerable
                    .Range(1, shards)
                    .Where(index => !IsFinished(job, SlurmScript.ShardFolder(folder, index), new Shard(index, shards), overwrite)),
            ],
            RunArguments =
            [
                Path.GetFullPath(values.Text(RunCommand.StudyPath)!),
                .. Forwarded.Where(values.Has).SelectMany(option => Arguments(option, values)),
            ],
            MergeArguments = job.Settings.Report ? [] : [RunOptions.NoReport.Spelled],
            ThreadsFromSlurm = job.Settings.Compute.Threads is null,
            Requests = requests,
            TaskRequests = taskRequests,
        };
        var text = script.Text();
        if (values.Flag(PrintOnly))
        {
            InputException.Unless(!overwrite, "--dry-run deletes nothing, so its script cannot --overwrite. Use another --out.");
            screen.Output.Write(text);
            return ExitCode.Success;
        }

        InputException.Unless(
            (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(place => File.Exists(Path.Combine(place, "sbatch"))),
            "Slurm's sbatch is not on PATH. Run this on the cluster, or give --dry-run to see the script."
        );
        if (overwrite)
        {
            Clear(folder);
        }

        RunScript(text, screen);
        if (script.Pending.Count < shards)
        {
            screen.Note($"{shards - script.Pending.Count} of {Words.Count(shards, "shard")} finished already.");
        }

        screen.Print($"The results will be in {folder}, and the logs in its logs folder. 'squeue --name {script.JobName}' shows the jobs.");
        return ExitCode.Success;
    }

    /// <summary>Refuses now what a task would refuse after its wait in the queue. Only the node can say which back end it has.</summary>
    private static bool IsFinished(Job job, string folder, Shard? shard, bool overwrite)
    {
        var record = (job with { Settings = job.Settings with { Shard = shard } }).Record(
            new BackendChoice { Backend = job.Settings.Compute.Backend }
        );
        var backend = job.Settings.Compute.Backend == Backend.Auto ? RunRecordFile.Read(folder)?.Backend : null;
        return FolderClaim.Examine(folder, record with { Backend = backend ?? record.Backend }, overwrite) is { Finished: true } && !overwrite;
    }

    /// <summary>NAME=VALUE keeps a value that starts with a dash from being read as an option.</summary>
    private static IEnumerable<string> Arguments(OptionDefinition option, OptionValues values) =>
        option.Arity == OptionArity.Flag
            ? [option.Spelled]
            : values.All(option).Select(value => $"{option.Spelled}={(option.IsPath ? Path.GetFullPath(value) : value)}");

    /// <summary>This program: its own launcher, or the dotnet host and the assembly.</summary>
    private static string[] ToolWords() =>
        Environment.ProcessPath is { } process && Path.GetFileNameWithoutExtension(process) is var name && name is "covar" or "dotnet"
            ? name == "covar"
                ? [process]
                : [process, typeof(SubmitCommand).Assembly.Location]
            : ["dotnet", typeof(SubmitCommand).Assembly.Location];

    /// <summary>Deletes the merged results and every shard's, however many shards there were.</summary>
    private static void Clear(string folder)
    {
        var shards = Path.GetDirectoryName(SlurmScript.ShardFolder(folder, 1));
        foreach (
            var root in (Directory.Exists(shards) ? Directory.GetDirectories(shards) : [])
                .Where(path => Path.GetFileName(path).All(char.IsAsciiDigit))
                .Append(folder)
        )
        {
            FolderClaim.Clear(root);
        }
    }

    private static void RunScript(string text, Screen screen)
    {
        using var shell = Process.Start(
            new ProcessStartInfo("/bin/sh")
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            }
        )!;
        var (output, error) = (shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync());
        shell.StandardInput.Write(text);
        shell.StandardInput.Close();
        shell.WaitForExit();

        static string[] Lines(Task<string> printed) =>
            printed.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        Array.ForEach(Lines(output), screen.Print);
        InputException.Unless(shell.ExitCode == 0, $"Slurm refused the job. {string.Join(" ", Lines(error))}");
        Array.ForEach(Lines(error), screen.Warn);
    }
}
