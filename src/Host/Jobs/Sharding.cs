using CoVaR.Gpu.Host.Options;

namespace CoVaR.Gpu.Host.Jobs;

/// <summary>Deals institutions to shards by their planned cost alone, so that every task arrives at the same split.</summary>
internal static class Sharding
{
    /// <summary>
    /// The shard's units, in order; all of them without a shard. The costliest goes first, each to the lightest shard so far,
    /// which keeps the heaviest within 4/3 of the best possible (Graham, 1969).
    /// </summary>
    public static IReadOnlyList<int> UnitsOf(IReadOnlyList<UnitOutline> units, Shard? shard)
    {
        var all = Enumerable.Range(0, units.Count);
        return shard is null ? [.. all] : Deal([.. all.OrderByDescending(unit => Microseconds(units[unit]))], units, shard);
    }

    // Whole numbers, so that ties are ties on every machine.
    private static long Microseconds(UnitOutline unit) => 1 + (long)(1e6 * unit.Seconds);

    private static List<int> Deal(int[] costliestFirst, IReadOnlyList<UnitOutline> units, Shard shard)
    {
        var (loads, own) = (new long[Math.Min(shard.Count, units.Count)], new List<int>());
        foreach (var unit in costliestFirst)
        {
            var lightest = Array.IndexOf(loads, loads.Min());
            loads[lightest] += Microseconds(units[unit]);
            own.AddRange(lightest == shard.Index - 1 ? [unit] : []);
        }

        own.Sort();
        return own;
    }
}
