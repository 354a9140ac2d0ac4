using System.Text.Json.Nodes;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>Turns scenarios into work.</summary>
/// <param name="Plan">Plans the work.</param>
/// <param name="Record">Adds the command's own settings to a scenario's in run.json.</param>
internal sealed record Planner(Func<IReadOnlyList<Scenario>, IWork> Plan, Action<JsonObject>? Record = null)
{
    /// <summary>Checks the command's own settings against the data, and says what follows from them.</summary>
    public Func<IReadOnlyList<Scenario>, IEnumerable<Notice>> Advise { get; init; } = _ => [];
}

/// <summary>
/// How a command that writes a result folder is planned. What it stores is its <see cref="Results.RunKind"/>.
/// </summary>
/// <param name="Command">Its name, in the tool and in run.json.</param>
/// <param name="Options">The options that it takes.</param>
/// <param name="ReadPlanner">Reads the options that are its own, before any file is read.</param>
internal sealed record JobKind(
    string Command,
    IReadOnlyList<OptionDefinition> Options,
    Func<OptionValues, RunSettings, Planner> ReadPlanner
)
{
    public static JobKind Fit { get; } = new("fit", FitOptions.All, ReadFitPlanner);

    public static JobKind Run { get; } = Fit with { Command = "run" };

    public static JobKind Backtest { get; } =
        new("backtest", [.. WindowOptions.All, .. BenchmarkOptions.All, .. FitOptions.All], ReadBacktestPlanner)
        {
            Defaults = OptionValues.Empty.With(ModelOptions.Lag, "1"),
            Forecasts = true,
            Idle =
            [
                ModelOptions.CompareVar,
                ModelOptions.Rearrange,
                MeasureOptions.RankBy,
                MeasureOptions.MarketFall,
                MeasureOptions.CapitalRatio,
                RunOptions.SaveDraws,
                RunOptions.Dates,
                RunOptions.AsOf,
            ],
        };

    /// <summary>Where its defaults differ from a fit's.</summary>
    public OptionValues Defaults { get; init; } = OptionValues.Empty;

    /// <summary>Whether no value of the panel may depend on a later date.</summary>
    public bool Forecasts { get; init; }

    /// <summary>Changes each panel between its reading and its use.</summary>
    public Func<LoadedPanel, LoadedPanel> Amend { get; init; } = panel => panel;

    /// <summary>Options that it accepts, so that a fit's command line can be reused, but has no use for.</summary>
    public IReadOnlyList<OptionDefinition> Idle { get; init; } = [];

    private static Planner ReadFitPlanner(OptionValues values, RunSettings run) =>
        new(scenarios => new FitWork(Plan.Of(scenarios), run.Draws, run.AsOf))
        {
            Advise = scenarios => AsOfDate.Check(run, scenarios),
        };

    private static Planner ReadBacktestPlanner(OptionValues values, RunSettings run)
    {
        var windows = BenchmarkOptions.All.Apply(WindowOptions.All.Apply(new BacktestSettings(), values), values);
        return new Planner(
            scenarios => new BacktestWork(BacktestUnit.Plan(scenarios.Single(), windows), windows),
            record =>
            {
                WindowOptions.All.Record(windows, record);
                BenchmarkOptions.All.Record(windows, record);
            }
        );
    }
}
