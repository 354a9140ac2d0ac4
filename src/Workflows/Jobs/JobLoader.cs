using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>Checks a run's options, reads its data and plans its fits.</summary>
internal sealed class JobLoader
{
    private readonly InputCache cache = new();
    private readonly OrderedDictionary<string, LoadedPanel> panels = [];
    private readonly JobKind kind;
    private readonly RunSettings run;

    private JobLoader(JobKind kind, RunSettings run)
    {
        this.kind = kind;
        this.run = run;
    }

    /// <exception cref="InputException">An option or a file is unusable.</exception>
    public static Job Load(JobKind kind, IReadOnlyList<ScenarioRequest> given)
    {
        var requests = given.Select(request => request with { Values = kind.Defaults.With(request.Values) }).ToList();
        return new JobLoader(kind, requests[0].Read(RunOptions.Read)).Load(requests);
    }

    private static Scenario Named(ScenarioRequest request, FitSettings unnamed, Panel panel)
    {
        var scenario = new Scenario(request.Name, panel, FitOptions.Name(unnamed, request.Values, panel));

        // Pairing checks the settings, here where an error can still be traced to its line in a study.
        _ = scenario.Pairs();
        return scenario;
    }

    private Job Load(List<ScenarioRequest> requests)
    {
        // Every option is checked before any file is read, since reading may take a while.
        var planner = requests[0].Read(values => kind.ReadPlanner(values, run));
        var unnamed = requests.ConvertAll(request => request.Read(values => FitOptions.Read(values, run)));
        var named = requests.SelectMany(request => request.Read(FitOptions.SeriesNamed)).ToList();
        var usesDays = unnamed.Exists(ModelChoices.UseDays);
        var stored = NamesStored();
        var inputs = requests.ConvertAll(request =>
            request.Read(InputOptions.Read).Naming(named).Keeping(stored) with { UsesDays = usesDays }
        );

        var scenarios = new List<Scenario>();
        var records = new List<ScenarioRecord>();
        foreach (var (request, settings, input) in requests.Zip(unnamed, inputs))
        {
            var panel = request.Read(values => PanelFor(values, input));
            var scenario = request.Read(_ => Named(request, settings, panel.Prepared.Panel));
            var recorded = FitOptions.Describe(request.Values, scenario.Settings);
            planner.Record?.Invoke(recorded);
            var axes = new OrderedDictionary<string, string>(request.Axes);
            scenarios.Add(scenario);
            records.Add(new ScenarioRecord(request.Name, axes, panel.Folder, panel.Regressors, recorded));
        }

        var work = planner.Plan(scenarios);
        var groups = requests[0].Read(_ => ReadGroups(inputs[0], work));
        Notice[] notices =
        [
            .. panels.Values.SelectMany(panel => panel.Prepared.Notices),
            .. groups?.Notices ?? [],
            .. scenarios.SelectMany(SettingsAdvice.Of),
            .. requests[0].Read(_ => planner.Advise(scenarios)),
            .. IdleOptions.Of(kind, requests.ConvertAll(request => request.Values), scenarios),
        ];
        return new Job
        {
            Command = kind.Command,
            Values = requests[0].Values,
            Settings = run,
            Scenarios = records,
            Panels = [.. panels.Values],
            Models = ModelRecord.Of(scenarios),
            Measures = MeasureRecord.Of(scenarios),
            Groups = groups,
            Work = work,
            Notices = [.. notices.Distinct().OrderBy(notice => notice.Kind)],
        };
    }

    /// <summary>Version 1.0.0 did not shorten names, and a run that it began can only go on under the names that it gave.</summary>
    private NameList NamesStored()
    {
        try
        {
            return !run.Overwrite && RunRecordFile.Read(run.Folder) is { } record
                ? new NameList(record.Institutions.Concat(record.Scenarios.SelectMany(scenario => scenario.Regressors)))
                : default;
        }
        catch (Exception problem) when (problem is InputException or IOException or UnauthorizedAccessException)
        {
            // Claiming the folder reports it.
            return default;
        }
    }

    private GroupFile? ReadGroups(InputSettings input, IWork work)
    {
        List<string> institutions = [.. work.Units.Select(unit => unit.Institution)];
        return run.Groups is { } path
            ? RunOptions.Groups.AnswerFor(() => GroupFile.Read(path, input.Hints, institutions))
            : null;
    }

    /// <summary>Scenarios with the same input options share a panel.</summary>
    private LoadedPanel PanelFor(OptionValues values, InputSettings input)
    {
        var key = string.Join('\n', InputOptions.All.Select(option => string.Join('\0', values.All(option))));
        if (!panels.TryGetValue(key, out var loaded))
        {
            var prepared = PanelLoader.Load(input, kind.Forecasts, cache, run.Compute.Threads);
            loaded = kind.Amend(new LoadedPanel(prepared, $"panels/{panels.Count + 1}"));
            panels[key] = loaded;
        }

        return loaded;
    }
}
