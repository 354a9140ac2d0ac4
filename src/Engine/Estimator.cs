using System.Collections.Concurrent;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Running;

namespace CoVaR.Gpu;

/// <summary>
/// Estimates Bayesian VaR, CoVaR and ΔCoVaR. Each method blocks until it is done, and throws <see cref="InputException"/> for
/// unusable settings, <see cref="DeviceException"/> if a GPU fails, and <see cref="OperationCanceledException"/> when
/// cancelled. A fit that is skipped or fails throws nothing: its status says so, and the others go on.
/// </summary>
public static class Estimator
{
    /// <summary>Fits every institution, and returns all the results together.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="settings">What to estimate.</param>
    /// <param name="compute">The hardware to use.</param>
    /// <param name="progress">Told as each fit ends.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static FitResult Fit(
        Panel panel,
        FitSettings settings,
        ComputeOptions? compute = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var results = new Dictionary<string, InstitutionResult>();
        var result = FitEach(panel, settings, finished => results[finished.Institution] = finished, compute, progress, cancellation);
        return result with { Institutions = [.. panel.Returns.Select(series => results.GetValueOrDefault(series.Name)).OfType<InstitutionResult>()] };
    }

    /// <summary>
    /// Fits every institution, handing over each one's results as it finishes. Memory does not grow with the institutions, and
    /// what was delivered before a cancellation or an error stands.
    /// </summary>
    /// <param name="panel">The data.</param>
    /// <param name="settings">What to estimate.</param>
    /// <param name="deliver">Called for one institution at a time, from any thread and in no fixed order.</param>
    /// <param name="compute">The hardware to use.</param>
    /// <param name="progress">Told as each fit ends.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static FitResult FitEach(
        Panel panel,
        FitSettings settings,
        Action<InstitutionResult> deliver,
        ComputeOptions? compute = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(deliver);
        var scenario = ScenarioOf(panel, settings);
        var units = Plan.Of([scenario]);
        var contributions = new Dictionary<string, Contribution[]>();
        using var runner = Runner.Open(compute ?? new(), units.SelectMany(unit => unit.Fits));
        runner.Run(
            units,
            (unit, results) =>
            {
                lock (contributions)
                {
                    contributions[unit.Institution] = [.. results[0].Series.Select(Contribution.Of)];
                    deliver(results[0]);
                }
            },
            progress,
            cancellation
        );
        var ranking = Ranking.Of(units.SelectMany(unit => contributions[unit.Institution]), scenario.Measures.RankBy);
        return new FitResult { Ranking = ranking, Notices = [.. SettingsAdvice.Of(scenario)], Backend = runner.Choice };
    }

    /// <summary>Forecasts each period from earlier ones alone, and tests the forecasts. The panel itself must not look ahead.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="settings">What to estimate. The lag must be at least 1.</param>
    /// <param name="windows">The windows. Default: expanding, refitted every period, from half-way through the panel.</param>
    /// <param name="compute">The hardware to use.</param>
    /// <param name="progress">Told as each fit ends.</param>
    /// <param name="cancellation">Stops the run.</param>
    public static BacktestResult Backtest(
        Panel panel,
        FitSettings settings,
        BacktestSettings? windows = null,
        ComputeOptions? compute = null,
        IProgress<RunProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var scenario = ScenarioOf(panel, settings);
        var units = BacktestUnit.Plan(scenario, windows ?? new());
        var results = new ConcurrentDictionary<string, IReadOnlyList<BacktestSeries>>();
        using var runner = Runner.Open(compute ?? new(), units.SelectMany(unit => unit.Fits));
        runner.Run(units, (unit, series) => results[unit.Institution] = series, progress, cancellation);
        return new BacktestResult
        {
            Series = [.. units.SelectMany(unit => results[unit.Institution])],
            Notices = [.. SettingsAdvice.Of(scenario)],
            Backend = runner.Choice,
        };
    }

    private static Scenario ScenarioOf(Panel panel, FitSettings settings)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(settings);
        return new Scenario("", panel, settings);
    }
}
