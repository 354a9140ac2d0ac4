using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>A slice's place in the queue for room in the page. The least comes first.</summary>
internal readonly record struct Place(int Rank, int Scenario, int System, int Institution) : IComparable<Place>
{
    public int CompareTo(Place other) =>
        (Rank, Scenario, System, Institution).CompareTo((other.Rank, other.Scenario, other.System, other.Institution));
}

/// <summary>
/// Decides who stays when not everything fits: the institution with the best rank under any model and τ, then the earlier scenario and
/// system.
/// </summary>
internal sealed class Precedence
{
    private readonly Dictionary<string, int> scenarios;
    private readonly Dictionary<string, int> panels;
    private readonly Dictionary<string, int> systems;
    private readonly Dictionary<string, int> institutions;
    private readonly Dictionary<string, int> bestRanks;
    private readonly RankedSlices ranked;

    public Precedence(ResultFolder folder, RankedSlices ranked)
    {
        var record = folder.Record;
        var named = record
            .Scenarios.SelectMany(scenario => scenario.Settings[ModelOptions.Systems.Name]!.AsArray().Select(name => $"{name}"))
            .Distinct()
            .ToList();

        // Between every pair no system is the main one, so the largest senders lead.
        var senders = record.Institutions.Except(named).Any() ? [] : folder.Rows(Tables.Network).Select(row => row.Text("institution"));
        systems = Places(senders.Concat(named));
        scenarios = Places(record.Scenarios.Select(scenario => scenario.Name));
        panels = Places(record.Scenarios.Select(scenario => scenario.Panel));
        institutions = Places(record.Institutions.Concat(named));
        bestRanks = ranked.Keys.GroupBy(key => key.Institution).ToDictionary(keys => keys.Key, keys => keys.Min(key => ranked.BestRank(key)!.Value));
        this.ranked = ranked;
    }

    /// <summary>Whether the run has an institution or a system of this name.</summary>
    public bool Knows(string name) => institutions.ContainsKey(name);

    /// <summary>The place of a slice of results; null if it names what the run does not have.</summary>
    public Place? Of(SliceKey key) =>
        scenarios.TryGetValue(key.Scenario, out var scenario)
        && Find(systems, key.System) is { } system
        && Find(institutions, key.Institution) is { } institution
            ? new Place(key.Institution.Length == 0 ? 0 : ranked.BestRank(key) ?? BestRank(key.Institution), scenario, system, institution)
            : null;

    /// <summary>The place of a series of a panel. Systems come first, since every chart needs theirs.</summary>
    public Place InPanel(SliceKey key) =>
        new(
            systems.ContainsKey(key.Institution) ? 0 : BestRank(key.Institution),
            panels[key.Scenario],
            systems.GetValueOrDefault(key.Institution),
            institutions.GetValueOrDefault(key.Institution, -1)
        );

    private static Dictionary<string, int> Places(IEnumerable<string> names) =>
        names.Distinct().Index().ToDictionary(pair => pair.Item, pair => pair.Index);

    private static int? Find(Dictionary<string, int> places, string name) =>
        name.Length == 0 ? -1
        : places.TryGetValue(name, out var place) ? place
        : null;

    private int BestRank(string institution) => bestRanks.GetValueOrDefault(institution, int.MaxValue);
}
