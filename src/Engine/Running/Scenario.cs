using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Models;

namespace CoVaR.Gpu.Running;

/// <summary>Data and settings to run, under a name. A study has several.</summary>
internal sealed class Scenario(string name, Panel panel, FitSettings settings)
{
    public string Name => name;

    public Panel Panel => panel;

    public FitSettings Settings => settings;

    public IReadOnlyList<double> Taus => [.. Settings.Taus.Distinct().Order()];

    public IReadOnlyList<Model> Models => field ??= [.. Settings.Models.Distinct().Order().Select(KnownModels.Of)];

    public MeasureChoice Measures => field ??= new MeasureChoice(Models, Settings, Panel);

    /// <summary>Each institution, in the panel's order, with the systems that it is paired with.</summary>
    /// <exception cref="InputException">The settings are unusable, or name a series that the panel lacks.</exception>
    public IReadOnlyList<(Series Institution, Series[] Systems)> Pairs()
    {
        Settings.Check();
        _ = Measures;
        InputException.Unless(Settings.Lag < Panel.Dates.Count, "bad-option-value", $"A lag of {Settings.Lag} leaves none of the panel's {Panel.Dates.Count} dates.", "lag");
        Series[] systems = [.. Settings.Systems.Select(wanted => Panel.Find(wanted, "system")).Distinct()];
        var chosen = Settings.Institutions?.Select(wanted => Panel.Find(wanted, "institution")).ToHashSet();
        var pairs = Panel
            .Returns.Where(series => chosen?.Contains(series) ?? true)
            .Select(series => (Institution: series, Systems: Array.FindAll(systems, system => system != series)))
            .ToList();
        var alone = pairs.Find(pair => pair.Systems.Length == 0).Institution;
        InputException.Unless(chosen is null || alone is null, "bad-option-value", $"'{alone?.Name}' is the system, so it cannot be an institution too.", "institutions");
        pairs.RemoveAll(pair => pair.Systems.Length == 0);
        InputException.Unless(pairs.Count > 0, "no-institutions", "The returns hold no series but the system.");
        return pairs;
    }
}
