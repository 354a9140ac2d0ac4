using System.Text.Json.Nodes;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>All the options of <c>covar fit</c>, which are also the keys of a study.</summary>
internal static class FitOptions
{
    private static readonly OptionTable<FitSettings>[] Tables =
    [
        ModelOptions.All,
        MeasureOptions.All,
        PriorOptions.All,
        SamplingOptions.All,
    ];

    public static IReadOnlyList<OptionDefinition> All { get; } =
    [.. InputOptions.All, .. Tables.SelectMany(table => table), .. RunOptions.All];

    /// <summary>A scenario's settings, bar the names that <see cref="Name"/> adds once the panel is read.</summary>
    public static FitSettings Read(OptionValues values, RunSettings run)
    {
        var defaults = new FitSettings
        {
            Systems = [],
            KeepDraws = run.Draws is not null,
            LastDateOnly = run.LastDateOnly,
        };
        return Tables.Aggregate(defaults, (settings, table) => table.Apply(settings, values));
    }

    /// <summary>The series that the options name. A list is also taken whole, since a name may hold a comma.</summary>
    public static IEnumerable<string> SeriesNamed(OptionValues values) =>
        new[] { ModelOptions.Systems, ModelOptions.Institutions }.SelectMany(option =>
            values.All(option).Concat(values.List(option) ?? [])
        );

    /// <summary>Adds what names series, spelled as the panel spells them.</summary>
    public static FitSettings Name(FitSettings unnamed, OptionValues values, Panel panel)
    {
        var named = Tables.Aggregate(unnamed, (settings, table) => table.ApplyNames(settings, values, panel));
        if (named.Systems.Count == 0)
        {
            var choices = Spelling.Hint("", panel.Returns.Select(series => series.Name));
            var message =
                $"Name the system with --system NAME, or give --system all.{choices} "
                + "Without an index, --system others builds one from the other institutions.";
            throw new InputException("no-system", message) { Setting = ModelOptions.Systems.Name };
        }

        return named;
    }

    /// <summary>
    /// A scenario's settings by option name, with defaults filled in. Null leaves the choice to the data or the back
    /// end.
    /// </summary>
    public static JsonObject Describe(OptionValues values, FitSettings settings)
    {
        var record = new JsonObject();
        foreach (var option in InputOptions.All)
        {
            record[option.Name] = SettingValues.AsGiven(values, option);
        }

        foreach (var table in Tables)
        {
            table.Record(settings, record);
        }

        record[RunOptions.AsOf.Name] = values.Date(RunOptions.AsOf) is { } asOf ? $"{asOf:O}" : null;
        return record;
    }
}
