using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>All the options of <c>covar fit</c>, which are also the keys of a study.</summary>
internal static class FitOptions
{
    public static IReadOnlyList<OptionDefinition> All { get; } =
    [.. InputOptions.All, .. ModelOptions.All, .. PriorOptions.All, .. SamplingOptions.All, .. RunOptions.All];

    /// <summary>A scenario's settings, bar the names that <see cref="ModelOptions.Name"/> adds once the panel is read.</summary>
    public static FitSettings Read(OptionValues values, RunSettings run) =>
        SamplingOptions.Apply(ModelOptions.Read(values), values) with
        {
            Prior = PriorOptions.Read(values),
            KeepDraws = run.Draws is not null,
            LastDateOnly = run.LastDateOnly,
        };

    /// <summary>A scenario's settings by option name, with defaults filled in. Null leaves the choice to the data or the back end.</summary>
    public static JsonObject Describe(OptionValues values, FitSettings settings)
    {
        var record = new JsonObject();
        foreach (var option in InputOptions.All)
        {
            record[option.Name] = SettingValues.AsGiven(values, option);
        }

        ModelOptions.Describe(settings, record);
        PriorOptions.Describe(settings.Prior, record);
        SamplingOptions.Describe(settings, record);
        return record;
    }
}
