using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>
/// A run with its data read, its settings checked and its fits planned. Nothing has been written yet.
/// </summary>
internal sealed record Job
{
    public required string Command { get; init; }

    /// <summary>The options of its first scenario, which include those of the whole run.</summary>
    public required OptionValues Values { get; init; }

    public required RunSettings Settings { get; init; }

    public required IReadOnlyList<ScenarioRecord> Scenarios { get; init; }

    public required IReadOnlyList<LoadedPanel> Panels { get; init; }

    public required IReadOnlyList<ModelRecord> Models { get; init; }

    public required IReadOnlyList<MeasureRecord> Measures { get; init; }

    public GroupFile? Groups { get; init; }

    public required IWork Work { get; init; }

    /// <summary>What there is to say about the data and the options: the notes, then the warnings.</summary>
    public required IReadOnlyList<Notice> Notices { get; init; }

    /// <summary>Whether the data are the demo's.</summary>
    public bool Simulated { get; init; }

    /// <summary>Files to write beside the panels before any fit.</summary>
    public IReadOnlyList<Attachment> Extras { get; init; } = [];

    /// <summary>How it carries on from its folder's results; null if it computes them all.</summary>
    public IUpdate? Update { get; init; }

    public IEnumerable<Attachment> Attachments => Panels.Select(panel => panel.Copy()).Concat(Extras);

    /// <summary>The units that this run does: all, or its shard's.</summary>
    public IReadOnlyList<int> Units => Sharding.UnitsOf(Work.Units, Settings.Shard);

    /// <summary>The record that the folder has until the run is finished.</summary>
    public RunRecord Record(BackendChoice backend)
    {
        AxisRecord Axis(string name) => new(name, [.. Scenarios.Select(scenario => scenario.Axes[name]).Distinct()]);

        var inputs = Panels.SelectMany(panel => panel.Prepared.Files).Distinct();
        var record = new RunRecord
        {
            Format = RunRecord.CurrentFormat,
            Version = RunRecord.ToolVersion,
            Command = Command,
            Finished = false,
            Simulated = Simulated,
            Backend = Words.Of(backend.Backend),
            Device = backend.Device,
            BackendReason = backend.Reason,
            Shard = Settings.Shard,
            Settings = RunOptions.Describe(Settings),
            Inputs = [.. Groups is null ? inputs : inputs.Append(Groups.Identity)],
            Axes = [.. Scenarios[0].Axes.Keys.Select(Axis)],
            Scenarios = Scenarios,
            StoredModels = Models,
            StoredMeasures = Measures,
            Groups = Groups?.ByInstitution,
            Institutions = [.. Work.Units.Select(unit => unit.Institution)],
            Statuses = new Dictionary<string, int>(),
            Timings = new Timings(DateTimeOffset.UtcNow, null, 0, 0),
            Notes = [],
            InputWarnings = [],
            Warnings = [],
            Files =
            [
                .. RunKind.Of(Command)!.FileNames(Settings.Format, Settings.AsOf),
                .. Attachments.SelectMany(attachment => attachment.Files),
                .. Units.SelectMany(Work.FilesOf),
            ],
        };
        return record.Telling(Notices, []);
    }

    /// <summary>Whether the folder has these results already, and they are not to be overwritten.</summary>
    /// <exception cref="InputException">A run would be refused the folder.</exception>
    public bool IsFinished()
    {
        if (Update is not null)
        {
            return Update.FirstDate() is null;
        }

        var record = Record(new BackendChoice { Backend = Settings.Compute.Backend });

        // Only the machine that runs the job can say which back end "auto" means.
        if (Settings.Compute.Backend == Backend.Auto && RunRecordFile.Read(Settings.Folder) is { } earlier)
        {
            record = record with { Backend = earlier.Backend };
        }

        return FolderClaim.Examine(Settings.Folder, record, Settings.Overwrite) is { Finished: true }
            && !Settings.Overwrite;
    }
}
