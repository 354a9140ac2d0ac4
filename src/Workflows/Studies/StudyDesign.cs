using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Studies;

/// <summary>An option as a line of a study gives it. No values means the option's default.</summary>
internal sealed record Setting(OptionDefinition Option, IReadOnlyList<string> Values, int Line);

internal sealed record Alternative(string Label, IReadOnlyList<Setting> Settings);

internal sealed record Axis(string Name, IReadOnlyList<Alternative> Alternatives, int Line)
{
    public IEnumerable<OptionDefinition> Options =>
        Alternatives.SelectMany(alternative => alternative.Settings).Select(setting => setting.Option).Distinct();
}

/// <summary>Settings that hold throughout, and axes whose alternatives are crossed into scenarios.</summary>
internal sealed record StudyDesign(string Path, IReadOnlyList<Setting> Fixed, IReadOnlyList<Axis> Axes)
{
    private const int MostScenarios = 10_000;

    /// <summary>Whether its scenarios are monitored rather than fitted.</summary>
    public bool IsMonitor { get; init; }

    /// <summary>Every combination, with the last axis changing fastest.</summary>
    /// <param name="overrides">
    /// The command line's options. Each replaces the study's value, or its list of alternatives.
    /// </param>
    public IReadOnlyList<ScenarioRequest> Scenarios(OptionValues overrides)
    {
        var axes = Axes.Where(axis => !axis.Options.Any(option => option.Name == axis.Name && overrides.Has(option)))
            .ToList();
        CheckOneSetterEach(axes, overrides);
        var count = axes.Aggregate(1.0, (product, axis) => product * axis.Alternatives.Count);
        InputException.Unless(
            count <= MostScenarios,
            "too-many-scenarios",
            $"{Path} has {count:0} scenarios, and the limit is {MostScenarios}. Split it into several studies."
        );

        List<Alternative[]> combinations =
        [
            [],
        ];
        foreach (var axis in axes)
        {
            combinations =
            [
                .. combinations.SelectMany(_ => axis.Alternatives, Alternative[] (chosen, next) => [.. chosen, next]),
            ];
        }

        var scenarios = combinations.ConvertAll(chosen => Scenario(axes, chosen, overrides));
        var repeated = scenarios.CountBy(scenario => scenario.Name).FirstOrDefault(name => name.Value > 1).Key;
        InputException.Unless(
            repeated is null,
            "bad-axis",
            $"{Path}: two scenarios would be named '{repeated}'. Rename an alternative."
        );
        return scenarios;
    }

    /// <summary>An option that an axis sets cannot be set by another axis, nor on the command line.</summary>
    private void CheckOneSetterEach(List<Axis> axes, OptionValues overrides)
    {
        var setters = new Dictionary<OptionDefinition, Axis>();
        foreach (var axis in axes)
        {
            foreach (var option in axis.Options)
            {
                InputException.Unless(
                    !overrides.Has(option),
                    "bad-axis",
                    $"{Path}, line {axis.Line}: the axis '{axis.Name}' sets {option.Name}, so {option.Spelled} cannot be given too.",
                    option.Name
                );
                InputException.Unless(
                    setters.TryAdd(option, axis),
                    "bad-axis",
                    $"{Path}, line {axis.Line}: the axes '{setters[option].Name}' and '{axis.Name}' both set {option.Name}.",
                    option.Name
                );
            }
        }
    }

    private ScenarioRequest Scenario(List<Axis> axes, Alternative[] chosen, OptionValues overrides)
    {
        var settings = chosen
            .SelectMany(alternative => alternative.Settings)
            .Concat(Fixed)
            .DistinctBy(setting => setting.Option)
            .Where(setting => setting.Values.Count > 0 && !overrides.Has(setting.Option))
            .ToList();
        var values = settings.Aggregate(overrides, (earlier, setting) => earlier.With(setting.Option, setting.Values));
        var request = new ScenarioRequest(values)
        {
            Axes = [.. axes.Zip(chosen, (axis, alternative) => KeyValuePair.Create(axis.Name, alternative.Label))],
        };
        var scenario = axes.Count > 0 ? $"{Path}, scenario '{request.Name}'" : Path;
        return request with
        {
            Locate = name =>
                settings.Find(setting => setting.Option.Name == name) is { } cause
                    ? $"{Path}, line {cause.Line}"
                    : scenario,
        };
    }
}
