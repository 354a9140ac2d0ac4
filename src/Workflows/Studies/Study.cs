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
internal sealed record Study(string Path, IReadOnlyList<Setting> Fixed, IReadOnlyList<Axis> Axes)
{
    private const int MostScenarios = 10_000;

    /// <summary>Every combination, with the last axis changing fastest.</summary>
    /// <param name="overrides">The command line's options. Each replaces the study's value, or its list of alternatives.</param>
    public IReadOnlyList<ScenarioRequest> Scenarios(OptionValues overrides)
    {
        var axes = Axes.Where(axis => !axis.Options.Any(option => option.Name == axis.Name && overrides.Has(option))).ToList();
        var setters = new Dictionary<OptionDefinition, Axis>();
        foreach (var (axis, option) in axes.SelectMany(axis => axis.Options.Select(option => (axis, option))))
        {
            InputException.Unless(
                !overrides.Has(option),
                $"{Path}, line {axis.Line}: the axis '{axis.Name}' sets {option.Name}, so {option.Spelled} cannot be given too."
            );
            InputException.Unless(
                setters.TryAdd(option, axis),
                $"{Path}, line {axis.Line}: the axes '{setters[option].Name}' and '{axis.Name}' both set {option.Name}."
            );
        }

        var count = axes.Aggregate(1.0, (product, axis) => product * axis.Alternatives.Count);
        InputException.Unless(
            count <= MostScenarios,
            $"{Path} has {count:0} scenarios, and the limit is {MostScenarios}. Split it into several studies."
        );
        var combinations = axes.Aggregate(new List<Alternative[]> { Array.Empty<Alternative>() }, (earlier, axis) =>
            [.. earlier.SelectMany(chosen => axis.Alternatives.Select(Alternative[] (alternative) => [.. chosen, alternative]))]
        );
        var scenarios = combinations.ConvertAll(chosen => Scenario(axes, chosen, overrides));
        var repeated = scenarios.CountBy(scenario => scenario.Name).FirstOrDefault(name => name.Value > 1).Key;
        InputException.Unless(repeated is null, $"{Path}: two scenarios would be named '{repeated}'. Rename an alternative.");
        return scenarios;
    }

    /// <summary>Whether an error's message is about this setting: it names the option, or quotes a value.</summary>
    private static bool Concerns(string message, Setting setting) =>
        $" {message}".Contains($" {setting.Option.Spelled} ", StringComparison.Ordinal)
        || message.StartsWith(setting.Option.Name + " ", StringComparison.Ordinal)
        || setting.Values.Any(value => message.Contains(setting.Option.IsPath ? value : $"'{value}'", StringComparison.Ordinal));

    private ScenarioRequest Scenario(List<Axis> axes, Alternative[] chosen, OptionValues overrides)
    {
        var settings = chosen
            .SelectMany(alternative => alternative.Settings)
            .Concat(Fixed)
            .DistinctBy(setting => setting.Option)
            .Where(setting => setting.Values.Count > 0 && !overrides.Has(setting.Option))
            .ToList();
        var request = new ScenarioRequest(settings.Aggregate(overrides, (values, setting) => values.With(setting.Option, setting.Values)))
        {
            Axes = [.. axes.Zip(chosen, (axis, alternative) => KeyValuePair.Create(axis.Name, alternative.Label))],
        };
        return request with
        {
            Locate = message =>
                settings
                    .OrderByDescending(setting => message.StartsWith(setting.Option.Spelled + " ", StringComparison.Ordinal))
                    .FirstOrDefault(setting => Concerns(message, setting))
                    is { } cause
                    ? $"{Path}, line {cause.Line}: {message}"
                    : $"{Path}{(axes.Count > 0 ? $", scenario '{request.Name}'" : "")}: {message}",
        };
    }
}
