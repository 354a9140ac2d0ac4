using CoVaR.Gpu.Planning;

namespace CoVaR.Gpu.Backtesting;

/// <summary>
/// One quantile to forecast: the institution's, or with a <paramref name="System"/> the system's at the institution's realised return.
/// </summary>
internal sealed record Target(Series? System, double Tau);

/// <summary>The backtest of one institution: every target under every model, refitted in each window.</summary>
internal sealed class BacktestUnit
{
    private readonly Series institution;
    private readonly List<Window> windows = [];

    private BacktestUnit(Scenario scenario, Series institution, Series[] systems, BacktestSettings settings, int start)
    {
        (Scenario, this.institution) = (scenario with { Settings = scenario.Settings with { KeepDraws = false } }, institution);
        Targets = [.. systems.Prepend(null).SelectMany(system => scenario.Taus.Select(tau => new Target(system, tau)))];
        Regressors = new LaggedRegressors(scenario.Panel.RegressorsOf(institution.Name), scenario.Settings.Lag);
        var observed = Regressors.Observed(0, scenario.Panel.Dates.Count, institution);
        int NextObserved(int row)
        {
            var place = Array.BinarySearch(observed, row);
            return place >= 0 ? row
                : ~place < observed.Length ? observed[~place]
                : int.MaxValue;
        }

        for (var to = start; to < scenario.Panel.Dates.Count; to += settings.Refit)
        {
            // A window always reaches a whole refit ahead, so its fit is the same however many dates follow.
            var from = NextObserved(to - (settings.Window ?? to));
            if (from < to && NextObserved(to) < to + settings.Refit)
            {
                windows.Add(new Window(from, to, to + settings.Refit));
            }
        }
    }

    public Scenario Scenario { get; }

    public string Institution => institution.Name;

    public IReadOnlyList<Target> Targets { get; }

    public LaggedRegressors Regressors { get; }

    public IEnumerable<Fit> Fits => Targets.SelectMany(target => Scenario.Models.SelectMany(model => FitsOf(target, model)));

    /// <summary>A rough time on one core, as for a <see cref="WorkUnit"/>.</summary>
    public double Seconds => Fits.Sum(Cost.Seconds);

    /// <summary>One unit for each institution, in the panel's order.</summary>
    /// <exception cref="InputException">The settings are unusable, or would let a forecast see its own date.</exception>
    public static IReadOnlyList<BacktestUnit> Plan(Scenario scenario, BacktestSettings settings)
    {
        var (pairs, dates) = (scenario.Pairs(), scenario.Panel.Dates);
        InputException.Unless(
            scenario.Settings.Lag >= 1,
            "A backtest needs a lag of at least 1: at lag 0 a forecast would use the regressors of its own date."
        );
        InputException.Unless(
            settings.Refit >= 1 && settings.Refit <= dates.Count,
            $"refit must be from 1 to the panel's {dates.Count} periods, not {settings.Refit}."
        );
        InputException.Unless(settings.Window is null or >= 12, $"window must be at least 12 periods, not {settings.Window}.");
        var start = settings.Start is { } first
            ? dates.Count(date => date < first)
            : (int)Math.Min(dates.Count, (long?)settings.Window + scenario.Settings.Lag ?? (dates.Count / 2));
        InputException.Unless(
            start < dates.Count,
            $"Nothing is left to forecast: the panel has {dates.Count} dates and ends on {dates[^1]:O}. Give an earlier start or a shorter window."
        );
        InputException.Unless(start > 0, $"The backtest's start must come after the panel's first date, {dates[0]:O}.");
        return [.. pairs.Select(pair => new BacktestUnit(scenario, pair.Institution, pair.Systems, settings, start))];
    }

    /// <summary>The fits of one target and model, oldest window first.</summary>
    public IEnumerable<Fit> FitsOf(Target target, QuantileModel model) =>
        windows.Select(window => new Fit(
            Scenario.Panel,
            Scenario.Settings,
            target.System is null ? Equation.Var : Equation.Covar,
            model,
            target.Tau,
            target.System,
            institution,
            window
        )
        {
            Vintage = Scenario.Panel.Dates[window.To - 1],
        });
}
