namespace CoVaR.Gpu.Planning;

/// <summary>Data and settings to run, under a name. A study has several.</summary>
internal sealed record Scenario(string Name, Panel Panel, FitSettings Settings)
{
    public IReadOnlyList<double> Taus => [.. Settings.Taus.Distinct().Order()];

    public IReadOnlyList<QuantileModel> Models => [.. Settings.Models.Distinct().Order()];

    /// <summary>Each institution, in the panel's order, with the systems that it is paired with.</summary>
    /// <exception cref="InputException">The settings are unusable, or name a series that the panel lacks.</exception>
    public IReadOnlyList<(Series Institution, Series[] Systems)> Pairs()
    {
        Settings.Check();
        InputException.Unless(Settings.Lag < Panel.Dates.Count, $"A lag of {Settings.Lag} leaves none of the panel's {Panel.Dates.Count} dates.");
        Series[] systems = [.. Settings.Systems.Select(name => Panel.Find(name, "system")).Distinct()];
        var chosen = Settings.Institutions?.Select(name => Panel.Find(name, "institution")).ToHashSet();
        var pairs = Panel
            .Returns.Where(series => chosen?.Contains(series) ?? true)
            .Select(series => (Institution: series, Systems: Array.FindAll(systems, system => system != series)))
            .ToList();
        var alone = pairs.Find(pair => pair.Systems.Length == 0).Institution;
        InputException.Unless(chosen is null || alone is null, $"'{alone?.Name}' is the system, so it cannot be an institution too.");
        pairs.RemoveAll(pair => pair.Systems.Length == 0);
        InputException.Unless(pairs.Count > 0, "The returns hold no series but the system.");
        return pairs;
    }
}
