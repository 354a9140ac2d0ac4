using CoVaR.Gpu.Backtesting;
using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Running;

/// <summary>The backtest of one institution: every target under every model, refitted in each window.</summary>
internal sealed class BacktestUnit : IUnit<IReadOnlyList<BacktestSeries>>
{
    private readonly Subject subject;
    private readonly Window[] windows;
    private readonly Target[] targets;

    private BacktestUnit(Subject subject, BacktestSettings settings, int start)
    {
        this.subject = subject;
        windows = [.. Windows.Moving(subject, settings, start)];
        IEnumerable<Target> AtEachLevel(Equation equation, Series? system) =>
            Scenario.Taus.Select(tau => new Target(equation, subject.Institution, system, tau));
        targets = [.. AtEachLevel(Equation.Var, null), .. subject.Systems.SelectMany(system => AtEachLevel(Equation.Covar, system))];
    }

    public Scenario Scenario => subject.Scenario;

    public string Institution => subject.Institution.Name;

    /// <summary>Made afresh at each reading, since all of a long backtest's would take much memory.</summary>
    public IReadOnlyCollection<Fit> Fits => [.. targets.SelectMany(target => Scenario.Models.SelectMany(model => FitsOf(target, model)))];

    public double Seconds => Fits.Sum(Cost.Seconds);

    public long Bytes => Math.Min(Cost.SliceBytes, Fits.Sum(Cost.Bytes));

    /// <summary>One unit for each institution, in the panel's order.</summary>
    /// <exception cref="InputException">The settings are unusable, or would let a forecast see its own date.</exception>
    public static IReadOnlyList<BacktestUnit> Plan(Scenario scenario, BacktestSettings settings)
    {
        var subjects = Subject.AllOf(scenario).ToList();
        var start = Windows.Start(scenario, settings);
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
                steps.Add(new Step([fit], (outcomeOf, _) => results[index] = WindowForecasts.Of(fit, outcomeOf(fit))));
            }

            return new Track(target, model.Forecaster, results);
        }

        var tracks = Array.ConvertAll(targets, target => Scenario.Models.Select(model => TrackOf(target, model)).ToList());
        return new(steps, workers => [.. workers.Map(tracks, Score).SelectMany(series => series)]);
    }

    private IEnumerable<Fit> FitsOf(Target target, Model model) =>
        windows.Select(window => Windows.InSequence(subject.FitOf(model, target.Equation, target.Tau, target.System, window), Depth.Mean));

    /// <summary>Scores the models' forecasts of one target, beside historical simulation in each window where the first has any.</summary>
    private IReadOnlyList<BacktestSeries> Score(List<Track> models)
    {
        var first = models[0];
        var historical = FitsOf(first.Target, Scenario.Models[0])
            .Zip(first.Windows, (fit, window) => window.Forecasts.Length == 0 ? WindowForecasts.None : HistoricalSimulation.Of(fit));
        return Scoring.Of([.. models, new Track(first.Target, Forecaster.Historical, [.. historical])]);
    }
}
