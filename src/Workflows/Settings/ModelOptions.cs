using System.Globalization;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The options that say what is estimated.</summary>
internal static class ModelOptions
{
    public static OptionTable<FitSettings> All { get; } = new();

    public static OptionDefinition Systems { get; } = All.AddNames(
        new(
            "system",
            "A,B|all|others|portfolio",
            "The series whose risk is measured, such as an index. With all, every ordered pair of series. "
                + "A portfolio is built from all the institutions, and others from all but the one measured. "
                + "Default in a monitor: others.",
            OptionArity.List
        ),
        apply: (settings, given, panel) => settings with { Systems = ReadSystems(given, panel) },
        record: settings => SettingValues.List(settings.Systems)
    );

    public static OptionDefinition Institutions { get; } = All.AddNames(
        new("institutions", "A,B", "The institutions. Default: every other series.", OptionArity.List),
        apply: (settings, given, panel) => settings with { Institutions = ReadInstitutions(given, panel) },
        record: settings => SettingValues.List(settings.Institutions?.Order(StringComparer.Ordinal))
    );

    public static OptionDefinition Tau { get; } = All.Add(
        new("tau", "LEVELS", "Quantile levels, as 0.025,0.05 or as from:to:step. Default: 0.05.", OptionArity.List),
        apply: (settings, given) => settings with { Taus = QuantileLevels.Read(given) },
        record: settings => new JsonArray([.. settings.Taus.Select(tau => (JsonNode)tau)])
    );

    public static OptionDefinition TauSystem { get; } = All.Add(
        new("tau-system", "LEVEL", "The system's level, where it differs from the institution's. Default: each --tau."),
        apply: (settings, given) => settings with { TauSystem = given.Share() },
        record: settings => settings.TauSystem
    );

    public static OptionDefinition Model { get; } = All.Add(
        new(
            "model",
            ModelChoices.Names,
            $"{ModelChoices.Help} Give several with commas. Default: static; volatility in a monitor.",
            OptionArity.List
        ),
        apply: (settings, given) => settings with { Models = ModelChoices.Read(given) },
        record: settings => SettingValues.List(settings.Models.Select(Words.Of))
    );

    public static OptionDefinition Pool { get; } = All.Add(
        new(
            "pool",
            "levels|none",
            "Whether tail fits borrow from the centre of the distribution. "
                + "Default: none; levels in the volatility model."
        ),
        apply: (settings, given) => settings with { Pool = given.Choice<Pooling>() },
        record: settings => settings.Pool is { } pool ? Words.Of(pool) : null
    );

    public static OptionDefinition Horizon { get; } = All.Add(
        new(
            "horizon",
            "N|estimate",
            "Periods over which the dynamic model's trends drift. Default: five years' worth; estimate under --prior paper."
        ),
        apply: (settings, given) => settings with { Horizon = ReadHorizon(given) },
        record: settings => settings.Horizon is null ? null : (JsonNode?)settings.Horizon.Periods ?? "estimate"
    );

    public static OptionDefinition Lag { get; } = All.Add(
        new(
            "lag",
            "N",
            "Periods by which state and firm variables are lagged. From 1, the next period is forecast. Default: 0; 1 in a backtest or monitor."
        ),
        apply: (settings, given) => settings with { Lag = given.WholeNumber(least: 0) },
        record: settings => settings.Lag
    );

    public static OptionDefinition CompareVar { get; } = All.Add(
        new("compare-var", "", "Also fit the system's own VaR, and regress CoVaR and ΔCoVaR on it.", OptionArity.Flag),
        apply: (settings, given) => settings with { CompareVar = given.Flag() },
        record: settings => settings.CompareVar
    );

    public static OptionDefinition Rearrange { get; } = All.Add(
        new("rearrange", "", "Sort VaR and CoVaR over the levels at each date, so that no quantiles cross.", OptionArity.Flag),
        apply: (settings, given) => settings with { Rearrange = given.Flag() },
        record: settings => settings.Rearrange
    );

    private static List<string> ReadSystems(GivenOption given, Panel panel)
    {
        var known = panel.Returns.Select(series => series.Name).ToList();

        // ALL is also a ticker: in any spelling but "all", a series of that name comes first.
        var everyPair =
            given.List() is [var only]
            && Panel.NameComparer.Equals(only, "all")
            && (only == "all" || !known.Contains(only, Panel.NameComparer));
        string Spelled(string name) => BuiltSystems.NameIn(name, panel) ?? panel.Find(name, "system").Name;
        return everyPair ? known : [.. given.Names(known).Select(Spelled).Distinct()];
    }

    private static List<string> ReadInstitutions(GivenOption given, Panel panel)
    {
        var names = given.Names(panel.Returns.Select(series => series.Name));
        return [.. names.Select(name => panel.Find(name, "institution").Name).Distinct()];
    }

    private static Horizon ReadHorizon(GivenOption given)
    {
        var text = given.Text();
        if (text.Trim().Equals("estimate", StringComparison.OrdinalIgnoreCase))
        {
            return Gpu.Horizon.Estimate;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var periods);
        return isNumber && periods >= 1 && double.IsFinite(periods)
            ? Gpu.Horizon.Of(periods)
            : throw given.Refusal(text, "a number of periods, at least 1, or estimate");
    }
}
