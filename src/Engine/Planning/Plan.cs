namespace CoVaR.Gpu.Planning;

/// <summary>Turns scenarios into fits, grouped by institution.</summary>
internal static class Plan
{
    /// <summary>One unit for each institution, in the order in which the scenarios first name them.</summary>
    /// <exception cref="InputException">A scenario's settings are unusable.</exception>
    public static IReadOnlyList<WorkUnit> Of(IEnumerable<Scenario> scenarios) =>
        [
            .. scenarios
                .SelectMany(PartsOf)
                .GroupBy(part => part.Institution, part => part.Part, Panel.NameComparer)
                .Select(parts => new WorkUnit(parts.Key, [.. parts])),
        ];

    private static IEnumerable<(string Institution, ScenarioPart Part)> PartsOf(Scenario scenario)
    {
        var (_, panel, settings) = scenario;
        var listedSystemFits = new HashSet<Fit>();
        foreach (var (institution, systems) in scenario.Pairs())
        {
            var regressors = panel.RegressorsOf(institution.Name);
            var window = WindowOf(panel, institution, new LaggedRegressors(regressors, settings.Lag), settings.Lag);
            var series = new List<SeriesPlan>();
            foreach (var model in scenario.Models)
            {
                var median = new Fit(panel, settings, Equation.Median, model, 0.5, null, institution, window);
                Fit[] vars = [.. scenario.Taus.Select(tau => new Fit(panel, settings, Equation.Var, model, tau, null, institution, window))];
                foreach (var system in systems)
                {
                    var (owner, systemWindow) =
                        regressors.Count > panel.State.Count ? (institution, window) : (null, new Window(0, panel.Dates.Count, panel.Dates.Count));
                    series.AddRange(
                        vars.Select(var => new SeriesPlan(
                            settings,
                            var,
                            median,
                            new Fit(panel, settings, Equation.Covar, model, var.Tau, system, institution, window),
                            settings.CompareVar ? new Fit(panel, settings, Equation.System, model, var.Tau, system, owner, systemWindow) : null
                        ))
                    );
                }
            }

            var fits = series.SelectMany(plan => plan.Fits).Distinct().Where(fit => fit.Institution is not null || listedSystemFits.Add(fit));
            yield return (institution.Name, new ScenarioPart(scenario, [.. fits.OrderBy(fit => fit.Model).ThenBy(fit => fit.Equation)], series));
        }
    }

    /// <summary>From the institution's first observation to its last, and one row further if the next period can be forecast.</summary>
    private static Window WindowOf(Panel panel, Series institution, LaggedRegressors regressors, int lag)
    {
        var rows = regressors.Observed(0, panel.Dates.Count, institution);
        var (from, to) = rows.Length == 0 ? (0, 0) : (rows[0], rows[^1] + 1);
        return new Window(from, to, lag > 0 && to == panel.Dates.Count && regressors.IsComplete(to) ? to + 1 : to);
    }
}
