using CoVaR.Gpu.Backtesting;
using CoVaR.Gpu.Backtesting.Garch;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Running;

/// <summary>The backtest of one institution: every target under every model, refitted in each window, beside the benchmarks.</summary>
internal sealed class BacktestUnit : IUnit<IReadOnlyList<BacktestSeries>>
{
    /// <summary>The time that the GARCH benchmark takes for each date of a window, in one margin or correlation.</summary>
    private const double GarchSecondsPerDate = 1.5e-6;

    private readonly Subject subject;
    private readonly bool withGarch;
    private readonly Window[] windows;
    private readonly Target[] targets;

    private BacktestUnit(Subject subject, BacktestSettings settings, int start)
    {
        this.subject = subject;
        withGarch = settings.WithGarch;
        windows = [.. Windows.Moving(subject.Observed(), settings, start)];
        IEnumerable<Target> AtEachLevel(Equation equation, Series? system) =>
            Scenario.Taus.Select(tau => new Target(equation, subject.Institution, system, tau));
        var ofSystems = Scenario.Measures.All.SelectMany(measure => measure.Equations).Prepend(Equation.Covar).Distinct();
        targets =
        [
            .. AtEachLevel(Equation.Var, null),
            .. ofSystems.SelectMany(equation => subject.Systems.SelectMany(system => AtEachLevel(equation, system))),
        ];
    }

    public Scenario Scenario => subject.Scenario;

    public string Institution => subject.Institution.Name;

    /// <summary>Made afresh at each reading, since all of a long backtest's would take much memory.</summary>
    public IReadOnlyCollection<Fit> Fits => [.. targets.SelectMany(target => ModelsOf(target).SelectMany(model => FitsOf(target, model)))];

    public double Seconds
    {
        get
        {
            var garchFits = withGarch ? 1 + (2 * subject.Systems.Count) : 0;
            return Fits.Sum(Cost.Seconds) + (garchFits * GarchSecondsPerDate * windows.Sum(window => (double)(window.To - window.From)));
        }
    }

    public long Bytes => Math.Min(Cost.SliceBytes, Fits.Sum(Cost.Bytes));

    /// <summary>One unit for each institution, in the panel's order.</summary>
    /// <exception cref="InputException">The settings are unusable, or would let a forecast see its own date.</exception>
    public static IReadOnlyList<BacktestUnit> Plan(Scenario scenario, BacktestSettings settings)
    {
        var subjects = Subject.AllOf(scenario).ToList();
        InputException.Unless(
            scenario.Settings.TauSystem is null,
            "bad-option-value",
            "A backtest judges both equations at each --tau. Add the system's level there, in place of --tau-system.",
            "tau-system"
        );
        var start = Windows.Start(scenario, settings, expandingStart: scenario.Panel.Dates.Count / 2);
        return subjects.ConvertAll(subject => new BacktestUnit(subject, settings, start));
    }

    public Undertaking<IReadOnlyList<BacktestSeries>> Begin()
    {
        var steps = new List<Step>();
        Track TrackOf(Target target, Model model)
        {
            var results = new WindowForecasts[windows.Length];
            foreach (var (index, fit) in FitsOf(target, model).Index())
            {
                steps.Add(new Step([fit], outcomeOf => new Ending([], () => results[index] = WindowForecasts.Of(fit, outcomeOf(fit)))));
            }

            return new Track(target, model.Forecaster, results);
        }

        var tracks = Array.ConvertAll(targets, target => ModelsOf(target).Select(model => TrackOf(target, model)).ToArray());
        return new(steps, workers => Scoring.Of(WithBenchmarks(tracks, workers), workers));
    }

    private IEnumerable<Model> ModelsOf(Target target) =>
        Scenario.Models.Where(model =>
            target.Equation is Equation.Var or Equation.Covar || Scenario.Measures.Of(model).Any(measure => measure.Equations.Contains(target.Equation))
        );

    private IEnumerable<Fit> FitsOf(Target target, Model model) => windows.Select(window => FitOf(target, model, window));

    private Fit FitOf(Target target, Model model, Window window) =>
        Windows.InSequence(subject.FitOf(model, target.Equation, target.Tau, target.System, window), Depth.Mean);

    /// <summary>Each target's tracks, then the benchmarks', which forecast in every window where the first model does.</summary>
    private List<Track> WithBenchmarks(Track[][] byTarget, Workers workers)
    {
        var historical = Array.ConvertAll(targets, _ => new WindowForecasts[windows.Length]);
        var garch = Array.ConvertAll(targets, _ => new WindowForecasts[windows.Length]);
        workers.For(windows.Length, window =>
        {
            var models = new GarchWindow(subject.Institution, windows[window]);
            for (var target = 0; target < targets.Length; target++)
            {
                var fit = FitOf(targets[target], Scenario.Models[0], windows[window]);
                var isForecast = byTarget[target][0].Windows[window].Forecasts.Length > 0;
                historical[target][window] = isForecast ? WindowForecasts.Of(fit, HistoricalSimulation.Forecasts) : WindowForecasts.None;
                garch[target][window] = isForecast && withGarch ? WindowForecasts.Of(fit, models.Forecasts) : WindowForecasts.None;
            }
        });

        var tracks = new List<Track>();
        for (var target = 0; target < targets.Length; target++)
        {
            tracks.AddRange(byTarget[target]);
            if (withGarch)
            {
                tracks.Add(new Track(targets[target], Forecaster.Garch, garch[target]));
            }

            tracks.Add(new Track(targets[target], Forecaster.Historical, historical[target]));
        }

        return tracks;
    }
}
