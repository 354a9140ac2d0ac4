using System.Globalization;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The options that say what is estimated.</summary>
internal static class ModelOptions
{
    private const int MostTaus = 1000;

    public static readonly OptionDefinition Systems = new(
        "system",
        "A,B|all",
        "The series whose risk is measured, such as an index. With all, every ordered pair of series.",
        OptionArity.List
    );
    public static readonly OptionDefinition Institutions = new(
        "institutions",
        "A,B",
        "The institutions. Default: every other series.",
        OptionArity.List
    );
    public static readonly OptionDefinition Tau = new(
        "tau",
        "LEVELS",
        "Quantile levels, as 0.025,0.05 or as from:to:step. Default: 0.05.",
        OptionArity.List
    );
    public static readonly OptionDefinition Model = new(
        "model",
        "static|dynamic",
        "Constant coefficients, or a moving intercept and beta; both with a comma. Default: static.",
        OptionArity.List
    );
    public static readonly OptionDefinition Horizon = new(
        "horizon",
        "N|estimate",
        "Periods over which the dynamic model's trends drift. Default: five years' worth; estimate under --prior paper."
    );
    public static readonly OptionDefinition Lag = new(
        "lag",
        "N",
        "Periods by which state and firm variables are lagged. From 1, the next period is forecast. Default: 0; 1 in a backtest."
    );
    public static readonly OptionDefinition CompareVar = new(
        "compare-var",
        "",
        "Also fit the system's own VaR, and regress CoVaR and ΔCoVaR on it.",
        OptionArity.Flag
    );
    public static readonly OptionDefinition Rearrange = new(
        "rearrange",
        "",
        "Sort VaR and CoVaR over the levels at each date, so that no quantiles cross.",
        OptionArity.Flag
    );

    public static IReadOnlyList<OptionDefinition> All { get; } = [Systems, Institutions, Tau, Model, Horizon, Lag, CompareVar, Rearrange];

    /// <summary>Everything but the names, which need the panel: see <see cref="Name"/>.</summary>
    public static FitSettings Read(OptionValues values) =>
        new()
        {
            Systems = [],
            Taus = Taus(values),
            Models = values.List(Model)?.Select(text => OptionValues.Choose<QuantileModel>(Model, text)).Distinct().Order().ToList()
                ?? [QuantileModel.Static],
            Horizon = values.Text(Horizon) switch
            {
                null => null,
                var text when text.Trim().Equals("estimate", StringComparison.OrdinalIgnoreCase) => Gpu.Horizon.Estimate,
                var text
                    when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var periods)
                        && periods >= 1
                        && double.IsFinite(periods) => Gpu.Horizon.Of(periods),
                var text => throw OptionValues.Refusal(Horizon, text, "a number of periods, at least 1, or estimate"),
            },
            Lag = values.WholeNumber(Lag, least: 0) ?? 0,
            CompareVar = values.Flag(CompareVar),
            Rearrange = values.Flag(Rearrange),
        };

    /// <summary>Adds the systems and institutions, spelled as the panel spells them.</summary>
    public static FitSettings Name(FitSettings settings, OptionValues values, Panel panel)
    {
        string[] known = [.. panel.Returns.Select(series => series.Name)];
        var systems = values.List(Systems)
            ?? throw new InputException($"Name the system with --system NAME, or give --system all.{Spelling.Hint("", known)}");

        // ALL is also a ticker: in any spelling but "all", a series of that name comes first.
        var everyPair =
            systems is [var only] && Panel.NameComparer.Equals(only, "all") && (only == "all" || !known.Contains(only, Panel.NameComparer));
        return settings with
        {
            Systems = everyPair ? known : Names(values, Systems, "system", panel),
            Institutions = values.List(Institutions) is null ? null : Names(values, Institutions, "institution", panel),
        };
    }

    public static void Describe(FitSettings settings, JsonObject record)
    {
        record[Systems.Name] = SettingValues.List(settings.Systems);
        record[Institutions.Name] = SettingValues.List(settings.Institutions?.Order(StringComparer.Ordinal));
        record[Tau.Name] = new JsonArray([.. settings.Taus.Select(tau => (JsonNode)tau)]);
        record[Model.Name] = SettingValues.List(settings.Models.Select(Words.Of));
        record[Horizon.Name] = settings.Horizon is null ? null : (JsonNode?)settings.Horizon.Periods ?? "estimate";
        record[Lag.Name] = settings.Lag;
        record[CompareVar.Name] = settings.CompareVar;
        record[Rearrange.Name] = settings.Rearrange;
    }

    private static List<string> Names(OptionValues values, OptionDefinition option, string role, Panel panel) =>
        Names(values, option, panel.Returns.Select(series => series.Name), name => panel.Find(name, role).Name);

    /// <summary>
    /// Splits at commas, except those inside a known name, as in "Apple, Inc.". <paramref name="find"/> spells each name, or refuses it.
    /// </summary>
    public static List<string> Names(OptionValues values, OptionDefinition option, IEnumerable<string> known, Func<string, string> find)
    {
        var withCommas = known.Where(name => name.Contains(',', StringComparison.Ordinal)).ToHashSet(Panel.NameComparer);
        var mostPieces = withCommas.Select(name => name.Split(',').Length).DefaultIfEmpty(1).Max();
        var names = new List<string>();
        foreach (var pieces in values.All(option).Select(text => text.Split(',')))
        {
            for (var next = 0; next < pieces.Length;)
            {
                string Joined(int count) => string.Join(',', pieces, next, count).Trim();
                var taken = Enumerable
                    .Range(1, Math.Min(mostPieces, pieces.Length - next))
                    .Last(count => count == 1 || withCommas.Contains(Joined(count)));
                names.AddRange(Joined(taken) is { Length: > 0 } name ? [find(name)] : []);
                next += taken;
            }
        }

        return [.. names.Distinct()];
    }

    /// <summary>The levels, rounded to the nine digits that the tables show, so that a level is one key wherever it stands.</summary>
    private static List<double> Taus(OptionValues values) =>
        values
            .List(Tau)
            ?.SelectMany(Levels)
            .Select(level => double.Parse(level.ToString("G9", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            .Distinct()
            .Order()
            .ToList()
        ?? [0.05];

    // In decimal arithmetic, so that 0.01:0.10:0.01 reaches 0.1 exactly.
    private static IEnumerable<decimal> Levels(string text)
    {
        decimal[] numbers =
        [
            .. text.Split(':')
                .Select(part =>
                    decimal.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && number is > 0 and < 1
                        ? number
                        : throw OptionValues.Refusal(Tau, text, "levels strictly between 0 and 1, with a decimal point (5% is 0.05)")
                ),
        ];
        return numbers switch
        {
            [_] => numbers,
            [var from, var to, var step] when from <= to && to - from < MostTaus * step => Enumerable
                .Range(0, (int)((to - from) / step) + 1)
                .Select(index => from + (index * step)),
            _ => throw OptionValues.Refusal(Tau, text, $"a rising range from:to:step of at most {MostTaus} levels, such as 0.01:0.10:0.01"),
        };
    }
}
