using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>Plans a monitor: all its dates, or those that its folder still lacks.</summary>
internal sealed class MonitorJob
{
    private readonly IReadOnlyList<ScenarioRequest> requests;
    private readonly List<BacktestSettings> windows;
    private readonly StoredMonitor? stored;
    private readonly Dictionary<Panel, DateOnly> firstNewDates = [];

    private MonitorJob(IReadOnlyList<ScenarioRequest> requests, StoredMonitor? stored)
    {
        this.requests = requests;
        this.stored = stored;
        windows = [.. requests.Select(request => request.Read(values => WindowOptions.All.Apply(new(), values)))];
    }

    /// <summary>Its planner depends on the scenarios and the folder, so <see cref="Load"/> supplies it.</summary>
    public static JobKind Kind { get; } =
        JobKind.Fit with
        {
            Command = "monitor",
            Options = [.. WindowOptions.All, .. FitOptions.All],
            Defaults = OptionValues
                .Empty.With(ModelOptions.Model, "volatility")
                .With(ModelOptions.Lag, "1")
                .With(ModelOptions.Systems, "others"),
            Forecasts = true,
            Idle = [ModelOptions.CompareVar, RunOptions.SaveDraws, RunOptions.Dates],
        };

    /// <exception cref="InputException">An option or a file is unusable.</exception>
    public static Job Load(IReadOnlyList<ScenarioRequest> given)
    {
        var requests = given.Select(request => request with { Values = Kind.Defaults.With(request.Values) }).ToList();
        var run = requests[0].Read(RunOptions.Read);
        var afresh = new MonitorJob(requests, stored: null);
        if (StoredMonitor.For(run) is not { } stored)
        {
            return afresh.Plan();
        }

        try
        {
            return new MonitorJob(requests, stored).PlanUpdate(run);
        }
        catch (InputException refusal)
        {
            // The caller may yet ask for another folder, or to overwrite this one.
            if (afresh.TryPlan() is { } job)
            {
                return job with { Update = new RefusedUpdate(refusal) };
            }

            throw;
        }
    }

    /// <summary>
    /// A job that was given another folder, planned again if it is a monitor and either folder holds one.
    /// </summary>
    public static Job Moved(Job job)
    {
        if (job.Work is not MonitorWork work || (job.Update is null && StoredMonitor.For(job.Settings) is null))
        {
            return job;
        }

        OptionValues Placed(OptionValues values) =>
            new[] { RunOptions.Out, RunOptions.Shard, RunOptions.Overwrite }.Aggregate(values, (placed, option) =>
                job.Values.Has(option) ? placed.With(option, job.Values.All(option)) : placed.Without(option)
            );
        return Load([.. work.Requests.Select(request => request with { Values = Placed(request.Values) })]);
    }

    private static void CheckRanking(Watch watch, RunSettings run)
    {
        var rankBy = watch.Scenario.Measures.RankBy;
        var constant = watch.Scenario.Models.FirstOrDefault(model => !rankBy.IsDated(model));
        InputException.Unless(
            constant is null,
            "measure-unavailable",
            $"The {constant?.Name} model gives no {rankBy.Name} by date, so a monitor cannot rank by it.",
            MeasureOptions.RankBy.Name
        );
        var first = MonitorUnit.FirstDate(watch.Scenario, watch.Windows);
        InputException.Unless(
            !(run.AsOf < first),
            "bad-option-value",
            $"--as-of {run.AsOf:O} is before the first date that is measured, {first:O}. --start moves that.",
            RunOptions.AsOf.Name
        );
    }

    private Job? TryPlan()
    {
        try
        {
            return Plan();
        }
        catch (InputException)
        {
            return null;
        }
    }

    private Job PlanUpdate(RunSettings run)
    {
        // Settings are compared before the data, which would look revised under other settings.
        ScenarioRecord Unread(ScenarioRequest request, BacktestSettings own)
        {
            var settings = FitOptions.Describe(request.Values, request.Read(values => FitOptions.Read(values, run)));
            WindowOptions.All.Record(own, settings);
            return new ScenarioRecord(request.Name, new Dictionary<string, string>(), "", [], settings);
        }

        OptionDefinition[] needData = [ModelOptions.Systems, ModelOptions.Institutions, WindowOptions.Refit];
        stored!.CheckSettings(run, requests.Zip(windows, Unread), [.. StoredMonitor.Free, .. needData]);
        var job = Plan();
        stored.CheckSettings(run, job.Scenarios, StoredMonitor.Free);
        return MonitorUpdate.Attach(job, stored.Folder, ((MonitorWork)job.Work).Watches);
    }

    private Job Plan()
    {
        var kind = Kind with { ReadPlanner = (_, run) => new Planner(all => WorkOf(all, run)), Amend = Continued };
        var job = JobLoader.Load(kind, requests);
        foreach (var (record, watch) in job.Scenarios.Zip(((MonitorWork)job.Work).Watches))
        {
            WindowOptions.All.Record(watch.Windows, record.Settings);
        }

        return job with { Extras = [.. job.Panels.Select(KnownDataFile.Of)] };
    }

    private LoadedPanel Continued(LoadedPanel fresh)
    {
        if (stored?.Continue(fresh) is not { } continued)
        {
            return fresh;
        }

        firstNewDates[continued.Panel] = continued.From;
        Notice[] notices = [.. fresh.Prepared.Notices, .. continued.Notices];
        return fresh with { Prepared = fresh.Prepared with { Panel = continued.Panel, Notices = notices } };
    }

    private MonitorWork WorkOf(IReadOnlyList<Scenario> scenarios, RunSettings run)
    {
        Watch WatchOf(Scenario scenario, OptionValues values, BacktestSettings given)
        {
            var refit = values.Has(WindowOptions.Refit) ? given.Refit : MonitorUnit.DefaultRefit(scenario.Panel);
            var own = given with { Refit = refit };
            var from = stored?.FirstToCompute(scenario.Name, firstNewDates[scenario.Panel]);
            var watch = new Watch(scenario, own, from, MonitorUnit.Plan(scenario, own, from));
            CheckRanking(watch, run);
            return watch;
        }

        var watches = scenarios.Select((scenario, place) =>
            requests[place].Read(values => WatchOf(scenario, values, windows[place]))
        );
        return new MonitorWork(requests, [.. watches]);
    }
}
