using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>A run with its data read, its settings checked and its fits planned. Nothing has been written yet.</summary>
internal sealed record Job(
    string Command,
    RunSettings Settings,
    IReadOnlyList<ScenarioRecord> Scenarios,
    IReadOnlyList<LoadedPanel> Panels,
    IWork Work
)
{
    /// <summary>Files to write beside the panels before any fit.</summary>
    public IReadOnlyList<Attachment> Extras { get; init; } = [];

    public IEnumerable<Attachment> Attachments => Panels.Select(panel => panel.Copy()).Concat(Extras);

    /// <summary>The units that this run does: all, or its shard's.</summary>
    public IReadOnlyList<int> Units => Sharding.UnitsOf(Work.Units, Settings.Shard);

    private IReadOnlyList<string> Notes => [.. Panels.SelectMany(panel => panel.Prepared.Notes).Distinct()];

    private IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Plans the fits of the scenarios, or with <paramref name="windows"/> the backtest of the only one.</summary>
    /// <exception cref="InputException">An option or a file is unusable.</exception>
    public static Job Load(string command, IReadOnlyList<ScenarioRequest> requests, BacktestSettings? windows = null)
    {
        // Every option is checked before any file is read, since reading may take a while.
        var run = requests[0].Read(RunOptions.Read);
        var unnamed = requests.Select(request => request.Read(values => FitOptions.Read(values, run))).ToList();
        var inputs = requests.Select(request => request.Read(InputOptions.Read)).ToList();

        var (cache, panels) = (new InputCache(), new OrderedDictionary<string, LoadedPanel>());
        var (scenarios, records) = (new List<Scenario>(), new List<ScenarioRecord>());
        for (var index = 0; index < requests.Count; index++)
        {
            var request = requests[index];
            var key = string.Join('\n', InputOptions.All.Select(option => string.Join('\0', request.Values.All(option))));
            if (!panels.TryGetValue(key, out var loaded))
            {
                panels[key] = loaded = new(
                    request.Read(_ => PanelLoader.Load(inputs[index], forecasting: windows is not null, cache, run.Compute.Threads)),
                    $"panels/{panels.Count + 1}"
                );
            }

            var scenario = request.Read(values =>
                Checked(new Scenario(request.Name, loaded.Prepared.Panel, ModelOptions.Name(unnamed[index], values, loaded.Prepared.Panel)))
            );
            scenarios.Add(scenario);
            records.Add(
                new(
                    request.Name,
                    new OrderedDictionary<string, string>(request.Axes),
                    loaded.Folder,
                    loaded.Regressors,
                    FitOptions.Describe(request.Values, scenario.Settings)
                )
            );
        }

        if (windows is not null)
        {
            WindowOptions.Describe(windows, records[0].Settings);
        }

        IWork work = windows is null
            ? new FitWork(Plan.Of(scenarios), run.Draws)
            : new BacktestWork(BacktestUnit.Plan(scenarios.Single(), windows), windows);
        var idleHorizon =
            unnamed.Exists(settings => settings.Horizon is not null) && !unnamed.Exists(settings => settings.Models.Contains(QuantileModel.Dynamic));
        return new Job(command, run, records, [.. panels.Values], work)
        {
            Warnings =
            [
                .. panels.Values.SelectMany(panel => panel.Prepared.Warnings).Distinct(),
                .. idleHorizon ? ["--horizon has no effect without --model dynamic."] : Array.Empty<string>(),
            ],
        };
    }

    /// <summary>Shows what reading the data had to say.</summary>
    public void Tell(Screen screen)
    {
        foreach (var note in Notes)
        {
            screen.Note(note);
        }

        foreach (var warning in Warnings)
        {
            screen.Warn(warning);
        }
    }

    /// <summary>The record that the folder has until the run is finished.</summary>
    public RunRecord Record(BackendChoice backend)
    {
        var isBacktest = Work is BacktestWork;
        return new RunRecord
        {
            Format = RunRecord.CurrentFormat,
            Version = RunRecord.ToolVersion,
            Command = Command,
            Finished = false,
            Simulated = Command == "demo",
            Backend = Words.Of(backend.Backend),
            Device = backend.Device,
            BackendReason = backend.Reason,
            Shard = Settings.Shard,
            Settings = RunOptions.Describe(Settings),
            Inputs = [.. Panels.SelectMany(panel => panel.Prepared.Files).Distinct()],
            Axes =
            [
                .. Scenarios[0].Axes.Keys.Select(axis => new AxisRecord(axis, [.. Scenarios.Select(scenario => scenario.Axes[axis]).Distinct()])),
            ],
            Scenarios = Scenarios,
            Institutions = [.. Work.Units.Select(unit => unit.Institution)],
            Statuses = new Dictionary<string, int>(),
            Timings = new Timings(DateTimeOffset.UtcNow, null, 0, 0),
            Notes = Notes,
            InputWarnings = Warnings,
            Warnings = Warnings,
            Files =
            [
                .. Tables.FileNames(isBacktest, Settings.Format),
                .. Attachments.SelectMany(attachment => attachment.Files),
                .. Units.SelectMany(Work.FilesOf),
            ],
        };
    }

    private static Scenario Checked(Scenario scenario)
    {
        _ = scenario.Pairs();
        return scenario;
    }
}
