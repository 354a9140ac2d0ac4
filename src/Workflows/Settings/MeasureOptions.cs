using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The options that say what is made of the fits.</summary>
internal static class MeasureOptions
{
    private const string Every = "all";
    private const string None = "none";

    public static OptionTable<FitSettings> All { get; } = new();

    public static OptionDefinition Measures { get; } = All.Add(
        new(
            "measures",
            "A,B|all",
            $"Further measures: {string.Join(", ", Further.Select(measure => measure.Name))}. "
                + "With all, those that the model and data allow. Default: none.",
            OptionArity.List
        ),
        apply: (settings, given) => settings with { Measures = given.Choosing(() => ReadNames(given)) },
        record: settings => SettingValues.List(settings.Measures)
    );

    public static OptionDefinition RankBy { get; } = All.Add(
        new("rank-by", "MEASURE", "The measure by which institutions are ranked. Default: delta_covar."),
        apply: (settings, given) =>
            settings with { RankBy = given.Choosing(() => KnownMeasures.Named(given.Text(), "rank-by").Name) },
        record: settings => settings.RankBy
    );

    public static OptionDefinition MarketFall { get; } = All.Add(
        new("market-fall", "SHARE", "The fall in the system's value that LRMES and SRISK suppose. Default: 0.4."),
        apply: (settings, given) => settings with { MarketFall = given.Share() },
        record: settings => settings.MarketFall
    );

    public static OptionDefinition CapitalRatio { get; } = All.Add(
        new("capital-ratio", "SHARE", "The share of assets that SRISK asks to be held as equity. Default: 0.08."),
        apply: (settings, given) => settings with { CapitalRatio = given.Share() },
        record: settings => settings.CapitalRatio
    );

    private static IEnumerable<Measure> Further => KnownMeasures.Catalogue.All.Where(measure => !measure.IsStandard);

    /// <summary>In one order and spelling, so that a run resumes however they are listed.</summary>
    private static List<string> ReadNames(GivenOption given)
    {
        var names = given.List();
        var named = names.Except([Every, None], Panel.NameComparer).Select(name => KnownMeasures.Named(name)).ToList();
        var further = Further.Where(named.Contains).Select(measure => measure.Name);
        return names.Contains(Every, Panel.NameComparer) ? [Every, .. further] : [.. further];
    }
}
