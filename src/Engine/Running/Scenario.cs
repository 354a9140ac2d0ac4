using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Models;

namespace CoVaR.Gpu.Running;

/// <summary>Data and settings to run, under a name. A study has several.</summary>
internal sealed class Scenario(string name, Panel panel, FitSettings settings)
{
    private IReadOnlyList<(Series Institution, Series[] Systems)>? pairs;

    public string Name => name;

    public Panel Panel => panel;

    public FitSettings Settings => settings;

    public IReadOnlyList<double> Taus => [.. Settings.Taus.Distinct().Order()];

    public IReadOnlyList<Model> Models => field ??= [.. Settings.Models.Distinct().Order().Select(KnownModels.Of)];

    public MeasureChoice Measures => field ??= new MeasureChoice(Models, Settings, Panel);

    /// <summary>Whether a system is built from the institutions.</summary>
    public bool BuildsSystems => Settings.Systems.Any(system => BuiltSystems.NameIn(system, Panel) is not null);

    /// <summary>Each institution, in the panel's order, with the systems that it is paired with.</summary>
    /// <exception cref="InputException">The settings are unusable, or name a series that the panel lacks.</exception>
    public IReadOnlyList<(Series Institution, Series[] Systems)> Pairs() => pairs ??= FindPairs();

    private List<(Series Institution, Series[] Systems)> FindPairs()
    {
        Settings.Check();
        _ = Measures;
        InputException.Unless(Settings.Lag < Panel.Dates.Count, "bad-option-value", $"A lag of {Settings.Lag} leaves none of the panel's {Panel.Dates.Count} dates.", "lag");
        var systems = Settings.Systems.Distinct(Panel.NameComparer).ToList();
        var named = systems.Where(system => BuiltSystems.NameIn(system, Panel) is null).Select(system => Panel.Find(system, "system")).ToHashSet();
        var chosen = Settings.Institutions?.Select(institution => Panel.Find(institution, "institution")).ToHashSet();
        var institutions = Panel.Returns.Where(series => chosen?.Contains(series) ?? true).ToList();

        // A series that is named as a system, such as an index, is no part of one that is built.
        var members = institutions.FindAll(series => !named.Contains(series));
        InputException.Unless(
            !BuildsSystems || members.Count >= 2,
            "no-institutions",
            "A system can be built only from two or more institutions. Give more series, or name an index with --system.",
            "system"
        );
        var built = BuildsSystems ? new BuiltSystems(Panel, members) : null;
        Series? SystemOf(string system, Series institution) =>
            BuiltSystems.NameIn(system, Panel) switch
            {
                null => Panel.Find(system, "system") is var series && series != institution ? series : null,
                _ when named.Contains(institution) => null,
                BuiltSystems.Others => built!.Without(institution),
                _ => built!.Whole,
            };

        var found = institutions.ConvertAll(institution =>
            (Institution: institution, Systems: systems.Select(system => SystemOf(system, institution)).OfType<Series>().ToArray())
        );
        var alone = found.Find(pair => pair.Systems.Length == 0).Institution;
        InputException.Unless(
            chosen is null || alone is null,
            "bad-option-value",
            $"'{alone?.Name}' is the system, so it cannot be an institution too.",
            "institutions"
        );
        found.RemoveAll(pair => pair.Systems.Length == 0);
        InputException.Unless(found.Count > 0, "no-institutions", "The returns hold no series but the system.");
        return found;
    }
}
