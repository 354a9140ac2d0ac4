using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Posteriors;

/// <summary>Whole draws of a fit, laid out to evaluate the same quantity at many dates as a blocked matrix product.</summary>
internal sealed class DrawSample
{
    /// <summary>Dates evaluated together, so that each load of the draws serves four.</summary>
    public const int Tile = 4;

    /// <summary>Draws evaluated together: two vectors.</summary>
    private const int Strip = 8;

    private readonly double[] strips;
    private readonly float[][] paths;
    private readonly int dates,
        count,
        size;

    public DrawSample(double[][] coefficients, float[][] paths, int dates)
    {
        (this.paths, this.dates, count, size) = (paths, dates, coefficients.Length, coefficients[0].Length);
        strips = new double[Padded(size) * count];
        for (var column = 0; column < count; column++)
        {
            for (var first = 0; first < size; first += Strip)
            {
                coefficients[column].AsSpan(first, Math.Min(Strip, size - first)).CopyTo(strips.AsSpan((first * count) + (column * Strip)));
            }
        }
    }

    /// <summary>Room for <see cref="Evaluate"/> to write a sample of this size to.</summary>
    public static double[][] NewTile(int size) => [.. Enumerable.Range(0, Tile).Select(_ => new double[Padded(size)])];

    /// <summary>Writes each draw's value of up to <see cref="Tile"/> forms, from the one at <paramref name="first"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(LinearForms forms, int first, double[][] tile)
    {
        var used = Math.Min(Tile, forms.Count - first);
        Span<double> weights = stackalloc double[Tile * (count + 1)];
        forms.Offsets.AsSpan(first, used).CopyTo(weights);
        for (var column = 0; column < count; column++)
        {
            forms.Weights[column].AsSpan(first, used).CopyTo(weights[(Tile * (column + 1))..]);
        }

        Multiply(weights, tile);
        for (var trend = 0; trend < forms.PathWeights.Length; trend++)
        {
            AddPaths(forms.PathWeights[trend].AsSpan(first, used), forms.PathDates.AsSpan(first, used), trend, tile);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPaths(ReadOnlySpan<double> weights, ReadOnlySpan<int> pathDates, int trend, double[][] tile)
    {
        if (!weights.ContainsAnyExcept(0.0))
        {
            return;
        }

        for (var draw = 0; draw < paths.Length; draw++)
        {
            var path = paths[draw].AsSpan(trend * dates, dates);
            for (var index = 0; index < weights.Length; index++)
            {
                tile[index][draw] += weights[index] * path[pathDates[index]];
            }
        }
    }

    private static int Padded(int size) => (size + Strip - 1) / Strip * Strip;

    private static Span<Vector256<double>> Quads(double[] values) => MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Multiply(ReadOnlySpan<double> weights, double[][] tile)
    {
        fixed (double* firstWeight = weights)
        fixed (
            Vector256<double>* firstDraws = Quads(strips),
                a = Quads(tile[0]),
                b = Quads(tile[1]),
                c = Quads(tile[2]),
                d = Quads(tile[3])
        )
        {
            var draws = firstDraws;
            for (var quad = 0; quad < Padded(size) / 4; quad += 2)
            {
                var weight = firstWeight;
                Vector256<double> a0 = Vector256.Create(weight[0]),
                    b0 = Vector256.Create(weight[1]),
                    c0 = Vector256.Create(weight[2]),
                    d0 = Vector256.Create(weight[3]);
                Vector256<double> a1 = a0,
                    b1 = b0,
                    c1 = c0,
                    d1 = d0;
                for (var column = count; column > 0; column--, draws += 2)
                {
                    weight += Tile;
                    Accumulate(ref a0, ref a1, weight[0], draws[0], draws[1]);
                    Accumulate(ref b0, ref b1, weight[1], draws[0], draws[1]);
                    Accumulate(ref c0, ref c1, weight[2], draws[0], draws[1]);
                    Accumulate(ref d0, ref d1, weight[3], draws[0], draws[1]);
                }

                (a[quad], a[quad + 1], b[quad], b[quad + 1]) = (a0, a1, b0, b1);
                (c[quad], c[quad + 1], d[quad], d[quad + 1]) = (c0, c1, d0, d1);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        ref Vector256<double> first,
        ref Vector256<double> second,
        double weight,
        Vector256<double> low,
        Vector256<double> high
    )
    {
        first = Vector256.MultiplyAddEstimate(Vector256.Create(weight), low, first);
        second = Vector256.MultiplyAddEstimate(Vector256.Create(weight), high, second);
    }
}
