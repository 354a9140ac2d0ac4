using System.Numerics;
using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Sampling;

/// <summary>Evenly spaced whole draws of some unknowns, without a copy of them. Some repeat if there are fewer than the size.</summary>
/// <param name="size">The draws in the sample.</param>
/// <param name="drawsOf">Gives all of one coefficient's draws.</param>
internal sealed class DrawSample(int size, Func<int, double[]> drawsOf)
{
    private int[]? places;

    public int Size => size;

    /// <summary>The store that holds them, if they are a fit's.</summary>
    public DrawStore? Store { get; init; }

    /// <summary>The places of the draws that are whole, where not all are.</summary>
    public int[]? Whole { get; init; }

    /// <summary>Writes one coefficient's values, less a centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int coefficient, double centre, Span<float> target)
    {
        var values = drawsOf(coefficient);
        var draw = 0;
        for (; Whole is null && values.Length == Size && draw + Vector<float>.Count <= Size; draw += Vector<float>.Count)
        {
            var first = new Vector<double>(values, draw) - new Vector<double>(centre);
            var second = new Vector<double>(values, draw + Vector<double>.Count) - new Vector<double>(centre);
            Vector.Narrow(first, second).CopyTo(target[draw..]);
        }

        for (var chosen = draw < Size ? Places(values.Length) : []; draw < Size; draw++)
        {
            target[draw] = (float)(values[chosen[draw]] - centre);
        }
    }

    /// <summary>One coefficient's values, less a centre, in full precision.</summary>
    public double[] Read(int coefficient, double centre)
    {
        var values = drawsOf(coefficient);
        return Array.ConvertAll(Places(values.Length), place => values[place] - centre);
    }

    /// <summary>For each draw of the sample, d₀ at every date and then d₁.</summary>
    public float[][] Paths() => Array.ConvertAll(Places(Store!.Count), place => Store.PathsAt(place)!);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Places(int stored)
    {
        if (places is null)
        {
            var available = Whole?.Length ?? stored;
            var found = GC.AllocateUninitializedArray<int>(Size);
            var index = 0;
            var remainder = 0;
            for (var draw = 0; draw < Size; draw++)
            {
                // The index is draw·available/Size, kept up without a division.
                found[draw] = Whole is null ? index : Whole[index];
                for (remainder += available; remainder >= Size; remainder -= Size)
                {
                    index++;
                }
            }

            places = found;
        }

        return places;
    }
}
