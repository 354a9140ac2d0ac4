using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Risk;

namespace CoVaR.Gpu.Running;

/// <summary>One institution in one scenario, with the systems that it is paired with. Every kind of run plans its fits here.</summary>
internal sealed class Subject
{
    private readonly FitData alone;
    private readonly FitData watching;
    private readonly Dictionary<Series, FitData> paired;

    private Subject(Scenario scenario, Series institution, Series[] systems)
    {
        Scenario = scenario;
        Institution = institution;
        Systems = systems;
        alone = new FitData(scenario.Panel, null, institution);
        watching = new FitData(scenario.Panel, null, institution, scenario.Settings.Systems.Count == 1 ? systems[0] : null);
        paired = systems.ToDictionary(system => system, system => new FitData(scenario.Panel, system, institution));
        Regressors = new LaggedRegressors(alone.Regressors, scenario.Settings.Lag);
    }

    public Scenario Scenario { get; }

    public Series Institution { get; }

    public IReadOnlyList<Series> Systems { get; }

    public LaggedRegressors Regressors { get; }

    /// <summary>Each institution of the scenario, in the panel's order.</summary>
    /// <exception cref="InputException">The settings are unusable, or name a series that the panel lacks.</exception>
    public static IEnumerable<Subject> AllOf(Scenario scenario) =>
        scenario.Pairs().Select(pair => new Subject(scenario, pair.Institution, pair.Systems));

    /// <summary>The rows at which the institution has a return and every regressor.</summary>
    public int[] Observed() => Regressors.Observed(0, Scenario.Panel.Dates.Count, Institution);

    /// <summary>One equation's fit when the institution's level is <paramref name="tau"/>.</summary>
    public Fit FitOf(Model model, Equation equation, double tau, Series? system, Window window)
    {
        var own = model.LooksBack ? watching : alone;
        var data = equation is Equation.Var or Equation.Median ? own : paired[system!];
        return new Fit(data, Scenario.Settings, model, equation, LevelOf(equation, tau), window);
    }

    /// <summary>One model's series in one window, by system and τ. <paramref name="adapt"/> may change each fit.</summary>
    public IEnumerable<SeriesPlan> SeriesIn(Model model, Window window, Func<Fit, Fit> adapt, bool comparesVar)
    {
        var measures = Scenario.Measures.Of(model);
        Equation[] equations = [Equation.Var, Equation.Median, Equation.Covar, .. measures.SelectMany(measure => measure.Equations).Distinct()];

        // Equal fits are one object, since a network would otherwise hold each VaR and median once for every system.
        var known = new Dictionary<Fit, Fit>();
        Fit Once(Fit fit) => known.TryAdd(fit, fit) ? fit : known[fit];
        var taus = Scenario.Taus;
        foreach (var system in Systems)
        {
            foreach (var tau in taus)
            {
                var fits = Array.ConvertAll(equations, equation => Once(adapt(FitOf(model, equation, tau, system, window))));
                yield return new SeriesPlan(Scenario.Settings, measures, fits)
                {
                    SystemVar = comparesVar ? SystemFit(model, tau, system, window) : null,
                };
            }
        }
    }

    /// <summary>The system's own VaR serves every institution, unless that has variables or a system of its own.</summary>
    private Fit SystemFit(Model model, double tau, Series system, Window window)
    {
        var panel = Scenario.Panel;
        if (!alone.Regressors.SequenceEqual(panel.State) || BuiltSystems.NameIn(system.Name, panel) == BuiltSystems.Others)
        {
            return FitOf(model, Equation.System, tau, system, window);
        }

        var whole = new Window(0, panel.Dates.Count, panel.Dates.Count);
        return new Fit(new FitData(panel, system, null), Scenario.Settings, model, Equation.System, LevelOf(Equation.System, tau), whole);
    }

    private double LevelOf(Equation equation, double tau) =>
        equation switch
        {
            Equation.Median => 0.5,
            Equation.Covar or Equation.System => Scenario.Settings.TauSystem ?? tau,
            _ => tau,
        };
}
