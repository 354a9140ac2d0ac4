using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Running;

/// <summary>Turns scenarios into fits of the whole sample, grouped by institution.</summary>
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
        var listedSystemFits = new HashSet<Fit>();
        foreach (var subject in Subject.AllOf(scenario))
        {
            var series = scenario
                .Models.SelectMany(model => subject.SeriesIn(model, Windows.Whole(subject, model), fit => fit, scenario.Settings.CompareVar))
                .ToList();
            var fits = series
                .SelectMany(plan => plan.Fits)
                .Distinct()
                .Where(fit => fit.Institution is not null || listedSystemFits.Add(fit))
                .OrderBy(fit => fit.Model.Key)
                .ThenBy(fit => fit.Equation);
            yield return (subject.Institution.Name, new ScenarioPart(scenario, [.. fits], series));
        }
    }
}
