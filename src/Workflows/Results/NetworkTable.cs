using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Each series' totals in a scenario with several systems. A link from j to k is j's time-averaged ΔCoVaR on k: j sends it and
/// k receives it. That holds whatever the ranking is by, whose rows are the links.
/// </summary>
internal static class NetworkTable
{
    /// <summary>The links of each scenario, model and τ that has more than one system.</summary>
    public static IReadOnlyList<IReadOnlyList<RankedSeries>> Networks(IReadOnlyList<RankedSeries> ranking) =>
        [
            .. ranking
                .GroupBy(link => link.Key with { System = "", Institution = "" })
                .Where(links => links.Any(link => link.Key.System != links.First().Key.System))
                .Select(links => links.ToList()),
        ];

    /// <summary>Within a network, the largest sender comes first.</summary>
    public static void Write(TableWriter table, IReadOnlyList<IReadOnlyList<RankedSeries>> networks)
    {
        foreach (var links in networks)
        {
            var key = links[0].Key;
            var sent = links.ToLookup(link => link.Key.Institution, Strength);
            var received = links.ToLookup(link => link.Key.System, Strength);
            var names = sent.Concat(received)
                .Select(node => node.Key)
                .Distinct()
                .OrderBy(name => (key.Tau > 0.5 ? -Total(sent[name]) : Total(sent[name])) ?? double.PositiveInfinity)
                .ThenBy(name => name, StringComparer.Ordinal);
            foreach (var name in names)
            {
                table
                    .Text(key.Scenario)
                    .Text(name)
                    .Text(key.Model)
                    .Number(key.Tau)
                    .Number(Total(sent[name]))
                    .Number(Total(received[name]))
                    .Number(Total(sent[name]) - Total(received[name]))
                    .Count(sent[name].Count())
                    .Count(received[name].Count())
                    .EndRow();
            }
        }
    }

    private static double Strength(RankedSeries link) => link.Figures.Of("delta_covar")!.Average.Mean;

    private static double? Total(IEnumerable<double> links) => links.Any() ? links.Sum() : null;
}
