using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CoVaR.Gpu.Risk;

/// <summary>
/// How often each estimate takes each place, among normal draws of them all. A sorting network has no branch that
/// depends on the data, so it sorts one simulation in each lane of a vector.
/// </summary>
internal sealed class RankTally
{
    private const int Abreast = RankNoise.Abreast;

    private readonly ushort[][] tallies;

    /// <summary>The lowest bits of a key, which say whose it is. Values that agree in all the others go by that order.</summary>
    private readonly long ownerBits;

    public RankTally(double[] centres, double[] spreads, RankNoise noise)
    {
        var count = centres.Length;
        tallies = Array.ConvertAll(centres, _ => new ushort[count]);
        ownerBits = BitOperations.RoundUpToPowerOf2((uint)count) - 1L;
        var draws = noise.For(count);
        var keys = new long[count * Abreast];
        for (var start = 0; start < draws.Length; start += keys.Length)
        {
            WriteKeys(centres, spreads, draws.AsSpan(start, keys.Length), keys);
            Sort(MemoryMarshal.Cast<long, Vector<long>>(keys.AsSpan()), Abreast / Vector<long>.Count);
            Count(keys);
        }
    }

    /// <summary>The simulations in which this estimate came first, second and so on.</summary>
    public ReadOnlySpan<ushort> Of(int estimate) => tallies[estimate];

    /// <summary>Batcher's merge exchange, in which an item takes <paramref name="width"/> vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<Vector<long>> keys, int width)
    {
        // The width is a power of two, so leaving out the shorter strides sorts that many interleaved sequences.
        var longest = (int)BitOperations.RoundUpToPowerOf2((uint)keys.Length) / 2;
        for (var stride = longest; stride >= width; stride /= 2)
        {
            Exchange(keys, stride, first: 0, distance: stride);
            for (var reach = longest; reach > stride; reach /= 2)
            {
                Exchange(keys, stride, first: stride, distance: reach - stride);
            }
        }
    }

    /// <summary>Orders each key against the one at that distance, in every other run of <paramref name="stride"/> keys.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Exchange(Span<Vector<long>> keys, int stride, int first, int distance)
    {
        var upper = keys[Math.Min(distance, keys.Length)..];

        // Holding the stride's bit at 1 carries the count over the run that is passed by.
        for (var at = first; at < upper.Length; at = (((at | stride) + 1) & ~stride) | first)
        {
            var one = keys[at];
            var other = upper[at];
            keys[at] = Vector.Min(one, other);
            upper[at] = Vector.Max(one, other);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteKeys(double[] centres, double[] spreads, ReadOnlySpan<double> draws, Span<long> keys)
    {
        var owner = new Vector<long>(ownerBits);
        for (var index = 0; index < centres.Length; index++)
        {
            // The floor on the spread breaks exact ties at zero at random.
            var spread = new Vector<double>(Math.Max(spreads[index], 1e-200));
            var centre = new Vector<double>(centres[index]);
            for (var at = index * Abreast; at < (index + 1) * Abreast; at += Vector<long>.Count)
            {
                // With the other bits of a negative double flipped, doubles are in order as integers.
                var bits = Vector.AsVectorInt64(centre + (spread * new Vector<double>(draws[at..])));
                var ordered = bits ^ ((bits >> 63) >>> 1);
                (Vector.AndNot(ordered, owner) | new Vector<long>(index)).CopyTo(keys[at..]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<long> sorted)
    {
        for (var at = 0; at < sorted.Length; at++)
        {
            tallies[sorted[at] & ownerBits][(uint)at / Abreast]++;
        }
    }
}
