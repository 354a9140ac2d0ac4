using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using CoVaR.Gpu.Backends.Cpu;

namespace CoVaR.Gpu.Risk;

/// <summary>
/// How often each estimate takes each place, among normal draws of them all. A sorting network has no branch that
/// depends on the data, so it sorts one simulation in each lane of a vector. The runtime splits a vector that is wider
/// than the processor's.
/// </summary>
internal sealed class RankTally
{
    private const int Abreast = RankNoise.Abreast;

    private readonly ushort[][] byPlace;

    /// <summary>The lowest bits of a key, which say whose it is. Values that agree in all the others go by that order.</summary>
    private readonly long ownerBits;

    public RankTally(double[] centres, double[] spreads, RankNoise noise)
    {
        var count = centres.Length;
        byPlace = Array.ConvertAll(centres, _ => new ushort[count]);
        ownerBits = BitOperations.RoundUpToPowerOf2((uint)count) - 1L;

        // The floor on the spread breaks exact ties at zero at random.
        spreads = Array.ConvertAll(spreads, spread => Math.Max(spread, 1e-200));
        var network = Network(count);
        var draws = MemoryMarshal.Cast<double, Vector512<double>>(noise.For(count).AsSpan());
        using var memory = new LaneMemory(count * Abreast);
        var keys = MemoryMarshal.Cast<double, Vector512<long>>(memory.Values);
        for (var start = 0; start < draws.Length; start += count)
        {
            WriteKeys(centres, spreads, draws.Slice(start, count), keys);
            Sort(keys, network);
            Count(MemoryMarshal.Cast<Vector512<long>, long>(keys));
        }
    }

    /// <summary>The simulations in which this estimate took this place, counted from 0.</summary>
    public int At(int estimate, int place) => byPlace[place][estimate];

    /// <summary>Batcher's merge exchange: algorithm 5.2.2M of Knuth's The Art of Computer Programming.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Exchange[] Network(int count)
    {
        var network = new List<Exchange>();
        var longest = (int)BitOperations.RoundUpToPowerOf2((uint)count) / 2;
        for (var stride = longest; stride > 0; stride /= 2)
        {
            for (var reach = 2 * longest; reach > stride; reach /= 2)
            {
                var isFirstPass = reach > longest;
                var distance = isFirstPass ? stride : reach - stride;
                for (var lower = 0; lower + distance < count; lower++)
                {
                    if ((lower & stride) == (isFirstPass ? 0 : stride))
                    {
                        network.Add(new Exchange(lower, lower + distance));
                    }
                }
            }
        }

        return [.. network];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<Vector512<long>> keys, Exchange[] network)
    {
        foreach (var exchange in network)
        {
            ref var lower = ref keys[exchange.Lower];
            ref var upper = ref keys[exchange.Upper];
            var one = lower;
            var other = upper;
            lower = Vector512.Min(one, other);
            upper = Vector512.Max(one, other);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteKeys(double[] centres, double[] spreads, ReadOnlySpan<Vector512<double>> draws, Span<Vector512<long>> keys)
    {
        var owner = Vector512.Create(ownerBits);
        for (var index = 0; index < keys.Length; index++)
        {
            // With the other bits of a negative double flipped, doubles are in order as integers.
            var bits = (Vector512.Create(centres[index]) + (draws[index] * spreads[index])).AsInt64();
            var ordered = bits ^ ((bits >> 63) >>> 1);
            keys[index] = Vector512.AndNot(ordered, owner) | Vector512.Create((long)index);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<long> sorted)
    {
        var owner = ownerBits;
        foreach (var tally in byPlace)
        {
            foreach (var key in sorted[..Abreast])
            {
                tally[key & owner]++;
            }

            sorted = sorted[Abreast..];
        }
    }

    private readonly record struct Exchange(int Lower, int Upper);
}
