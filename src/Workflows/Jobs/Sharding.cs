using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>
/// Deals institutions to shards by the plan alone, so that every task arrives at the same split. Stored shards resume only while
/// the split stays the same, so the weights and the dealing are part of the folder's format, and never follow the engine's timings.
/// </summary>
internal static class Sharding
{
    /// <summary>
    /// The shard's units, in order; all of them without a shard. The costliest goes first, each to the lightest shard so far,
    /// which keeps the heaviest within 4/3 of the best possible (Graham, 1969).
    /// </summary>
    public static IReadOnlyList<int> UnitsOf(IReadOnlyList<UnitOutline> units, Shard? shard)
    {
        var all = Enumerable.Range(0, units.Count);
        return shard is null ? [.. all] : Deal([.. all.OrderByDescending(unit => units[unit].Weight)], units, shard);
    }

    /// <summary>Dates times columns, times the model's weight. Whole numbers, so that ties are ties on every machine.</summary>
    public static long WeightOf(IEnumerable<Fit> fits) =>
        1 + fits.Sum(fit => (long)(fit.Window.To - fit.Window.From) * (fit.Regressors.Count + 3) * fit.Model.ShardWeight);

    private static List<int> Deal(int[] costliestFirst, IReadOnlyList<UnitOutline> units, Shard shard)
    {
        var (loads, own) = (new long[Math.Min(shard.Count, units.Count)], new List<int>());
        foreach (var unit in costliestFirst)
        {
            var lightest = Array.IndexOf(loads, loads.Min());
            loads[lightest] += units[unit].Weight;
            own.AddRange(lightest == shard.Index - 1 ? [unit] : []);
        }

        own.Sort();
        return own;
    }
}
