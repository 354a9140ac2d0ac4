using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>A folder that holds a whole monitor, finished or in the middle of an update.</summary>
internal sealed class StoredMonitor
{
    private static readonly TableSchema[] Needed =
        [Tables.Measures, MonitorTables.Windows, Tables.History, Tables.Totals];

    private StoredMonitor(ResultFolder folder) => Folder = folder;

    /// <summary>The options in which an update may differ, beside those that never bear on results.</summary>
    public static OptionDefinition[] Free { get; } = [InputOptions.From, InputOptions.To];

    public ResultFolder Folder { get; }

    /// <summary>The monitor that a run would carry on; null if it starts afresh or resumes a first run.</summary>
    public static StoredMonitor? For(RunSettings run)
    {
        var record = run.Overwrite || run.Shard is not null ? null : RunRecordFile.Read(run.Folder);
        var hasRows = record is { Finished: true } or { UpdatedFrom: not null };
        return hasRows && record is { Shard: null } && record.Kind == RunKind.Monitor
            ? new StoredMonitor(new ResultFolder(run.Folder, record))
            : null;
    }

    /// <summary>Refuses other settings than the monitor's, except in the <paramref name="free"/> options.</summary>
    public void CheckSettings(RunSettings run, IEnumerable<ScenarioRecord> scenarios, OptionDefinition[] free)
    {
        ScenarioRecord Bound(ScenarioRecord scenario)
        {
            var settings = scenario.Settings.DeepClone().AsObject();
            Array.ForEach(free, option => settings.Remove(option.Name));
            return scenario with { Settings = settings, Regressors = [] };
        }

        var there = Folder.Record with { Scenarios = [.. Folder.Record.Scenarios.Select(Bound)] };
        var here = there with { Settings = RunOptions.Describe(run), Scenarios = [.. scenarios.Select(Bound)] };
        var differences = RunDifferences.Between(there, here);
        InputException.Unless(
            differences is null,
            "folder-holds-other-run",
            $"{Folder.Root} holds another monitor: {differences}. Use another --out, or --overwrite to replace it.",
            RunOptions.Out.Name
        );
    }

    /// <exception cref="InputException">
    /// A file is gone or damaged, or the fresh data cannot follow the stored.
    /// </exception>
    public Continuation Continue(LoadedPanel fresh)
    {
        var record = Folder.Record;
        var known = KnownDataFile.NameIn(fresh.Folder);

        // The other files are written anew, and the notices exist only if there were some.
        var notices = record.Finished ? record.Files.Where(Folder.FileName(MonitorTables.Notices).Equals) : [];
        var lost = Needed.Select(Folder.FileName).Concat(notices).Append(known).FirstOrDefault(IsGone);
        InputException.Unless(
            lost is null,
            "result-file-gone",
            $"The monitor in {Folder.Root} cannot be carried on, as its {lost} is gone. "
                + "Restore it, or use --overwrite.",
            RunOptions.Out.Name
        );
        return Continuation.Of(KnownDataFile.Read(Folder.PathOf(known)), fresh.Prepared.Panel);
    }

    /// <summary>An update that was interrupted has stored its data, but has yet to compute their dates.</summary>
    public DateOnly FirstToCompute(string scenario, DateOnly byTheData) =>
        Folder.Record is { Finished: false, UpdatedFrom: { } pending }
        && pending.TryGetValue(scenario, out var date)
        && date < byTheData
            ? date
            : byTheData;

    private bool IsGone(string file) => !File.Exists(Folder.PathOf(file));
}
