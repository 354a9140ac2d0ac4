using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>The options of one scenario, before any file is read.</summary>
/// <param name="Values">Its options.</param>
internal sealed record ScenarioRequest(OptionValues Values)
{
    /// <summary>The alternative that it takes on each axis, in the order of the axes.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Axes { get; init; } = [];

    /// <summary>Where in a study an option stands, by its name; for no option, or one that the study leaves unset, the scenario.</summary>
    public Func<string?, string>? Locate { get; init; }

    public string Name => Axes.Count == 0 ? "base" : string.Join(' ', Axes.Select(axis => $"{axis.Key}={axis.Value}"));

    /// <summary>Reads something from the options, so that an error names its place.</summary>
    public T Read<T>(Func<OptionValues, T> read)
    {
        try
        {
            return read(Values);
        }
        catch (InputException problem) when (Locate is not null)
        {
            var message = $"{Locate(problem.Setting)}: {problem.Message}";
            throw new InputException(problem.Code, message, problem) { Setting = problem.Setting };
        }
    }
}
