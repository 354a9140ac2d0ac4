using CoVaR.Gpu.Workflows.Demo;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Monitoring;
using CoVaR.Gpu.Workflows.Settings;
using CoVaR.Gpu.Workflows.Studies;

namespace CoVaR.Gpu.Workflows;

/// <summary>
/// A run with its options checked, its files read and its fits planned, ready to be written into a resumable folder.
/// Options go by the tool's names without the dashes, each with the words that would follow it on the command line.
/// </summary>
public sealed class Study
{
    internal Study(Job job) => Job = job;

    /// <summary>The result folder.</summary>
    public string Folder => Job.Settings.Folder;

    /// <summary>The names of the scenarios. A study without axes has one, "base".</summary>
    public IReadOnlyList<string> Scenarios => [.. Job.Scenarios.Select(scenario => scenario.Name)];

    /// <summary>The institutions of the whole run, whatever the shard.</summary>
    public IReadOnlyList<string> Institutions => [.. Job.Work.Units.Select(unit => unit.Institution)];

    /// <summary>
    /// The options that hold for the whole run, such as <c>threads</c> and <c>shard</c>, where the study file or the
    /// caller gave them. A flag is here only if it is set.
    /// </summary>
    public IReadOnlyDictionary<string, string> Settings =>
        RunOptions
            .All.Where(option => option.Arity == OptionArity.Flag ? Job.Values.Flag(option) : Job.Values.Has(option))
            .ToDictionary(option => option.Name, option => string.Join(',', Job.Values.All(option)));

    internal Job Job { get; }

    /// <summary>The options that a command takes.</summary>
    /// <param name="command">fit, backtest, monitor, demo, run, prepare, merge or report.</param>
    public static IReadOnlyList<OptionDefinition> OptionsOf(string command) => [.. CommandOptions.Of(command)];

    /// <summary>Plans one scenario, as the tool's command of that name does.</summary>
    /// <param name="command">
    /// fit, backtest, monitor, or demo, which at once writes its simulated files into the folder.
    /// </param>
    /// <param name="options">The command's options.</param>
    /// <param name="notify">Told the notes and warnings about the data and the options.</param>
    /// <exception cref="InputException">An option or a file is unusable.</exception>
    public static Study FromOptions(
        string command,
        IReadOnlyDictionary<string, string[]> options,
        Action<Notice>? notify = null
    )
    {
        var kind = CommandOptions.JobOf(command);
        var values = CommandOptions.Read(command, options);
        var job = kind == DemoJob.Kind ? DemoJob.Load(values) : Load(kind, [new ScenarioRequest(values)]);
        new Observer(notify, null, default).Tell(job.Notices);
        return new Study(job);
    }

    /// <summary>Plans every scenario of a study file, as <c>covar run</c> does.</summary>
    /// <param name="path">The TOML file.</param>
    /// <param name="options">
    /// Options of <c>fit</c>. Each replaces the study's value, or its list of alternatives.
    /// </param>
    /// <param name="notify">Told the notes and warnings about the data and the options.</param>
    /// <exception cref="InputException">
    /// The study, an option or a file is unusable. The message names the line.
    /// </exception>
    public static Study FromFile(
        string path,
        IReadOnlyDictionary<string, string[]>? options = null,
        Action<Notice>? notify = null
    )
    {
        var overrides = CommandOptions.Read(JobKind.Run.Command, options);
        var observer = new Observer(notify, null, default);
        var remarks = new Remarks();
        var design = StudyFile.Read(path, remarks);
        observer.Tell(remarks.All);
        var job = Load(design.IsMonitor ? MonitorJob.Kind : JobKind.Run, design.Scenarios(overrides));
        observer.Tell(job.Notices);
        return new Study(job);
    }

    /// <summary>
    /// The same study with other values of <c>out</c>, <c>shard</c> and <c>overwrite</c>. No file is read again,
    /// unless either folder holds a monitor to carry on.
    /// </summary>
    /// <param name="folder">The result folder.</param>
    /// <param name="shard">A part of the run, such as "2/8"; null for all of it.</param>
    /// <param name="overwrite">Whether to delete the folder's earlier results.</param>
    public Study Into(string folder, string? shard = null, bool overwrite = false)
    {
        var values = Job.Values.With(RunOptions.Out, folder).With(RunOptions.Overwrite, overwrite ? "true" : "false");
        values = shard is null ? values.Without(RunOptions.Shard) : values.With(RunOptions.Shard, shard);
        return new Study(MonitorJob.Moved(Job with { Values = values, Settings = RunOptions.Read(values) }));
    }

    /// <summary>Counts the fits, and estimates time, memory and disk.</summary>
    public StudyEstimate Estimate() => new(Job);

    /// <summary>Whether the folder has these results already, so that <see cref="Run"/> would fit nothing.</summary>
    /// <exception cref="InputException"><see cref="Run"/> would be refused the folder.</exception>
    public bool IsFinished() => Job.IsFinished();

    /// <summary>
    /// The date from which <see cref="Run"/> would bring the folder's monitor up to date, leaving earlier rows as they
    /// are. Null if the folder holds no monitor to carry on, or one that is up to date.
    /// </summary>
    /// <exception cref="InputException">The monitor cannot be carried on, as when earlier data were revised.</exception>
    public DateOnly? UpdatesFrom() => Job.Update?.FirstDate();

    /// <summary>
    /// Does whatever the folder still lacks, and blocks until it is finished. After a cancellation, a
    /// <see cref="DeviceException"/> or an error of the disk, the institutions that were finished are kept, and running
    /// the same study again resumes.
    /// </summary>
    /// <param name="notify">Told the notes and warnings about the run and its results.</param>
    /// <param name="progress">Told as each fit ends.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="InputException">
    /// The folder holds another run or cannot be written, or <c>dry-run</c> is set.
    /// </exception>
    public StudyResults Run(
        Action<Notice>? notify = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        InputException.Unless(
            !Job.Settings.DryRun,
            "dry-run",
            "This study sets dry-run, so it can be estimated but not run.",
            RunOptions.DryRun.Name
        );
        return new StudyResults(Execution.Run(Job, new Observer(notify, progress, cancellation)));
    }

    private static Job Load(JobKind kind, IReadOnlyList<ScenarioRequest> requests) =>
        kind == MonitorJob.Kind ? MonitorJob.Load(requests) : JobLoader.Load(kind, requests);
}
