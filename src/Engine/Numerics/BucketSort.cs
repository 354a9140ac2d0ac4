using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// Sorts draws in time linear in their number, by dealing them into equal slices of their range. It keeps its buffers between calls.
/// </summary>
internal sealed class BucketSort
{
    /// <summary>If a bucket holds more than this the general sort takes over, so skewed draws cannot make the time quadratic.</summary>
    private const int Crowded = 40;

    private int[] ends = [];
    private int[] buckets = [];

    /// <summary>Writes finite values in increasing order, and in <paramref name="order"/> where each came from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ReadOnlySpan<double> values, Span<double> sorted, Span<int> order)
    {
        if (buckets.Length < values.Length)
        {
            (buckets, ends) = (new int[2 * values.Length], new int[(4 * values.Length) + 2]);
        }

        var (least, most) = Vectors.Range(values);
        var count = 2 * values.Length;
        var density = count / (most - least);
        density = double.IsFinite(density) ? density : 0;
        var starts = ends.AsSpan(0, count + 2);
        var bucketOf = buckets.AsSpan(0, values.Length);
        starts.Clear();
        var fullest = 0;
        for (var index = 0; index < values.Length; index++)
        {
            bucketOf[index] = double.ConvertToIntegerNative<int>((values[index] - least) * density);
            fullest = Math.Max(fullest, ++starts[bucketOf[index] + 1]);
        }

        if (fullest > Crowded)
        {
            values.CopyTo(sorted);
            for (var index = 0; index < values.Length; index++)
            {
                order[index] = index;
            }

            sorted[..values.Length].Sort(order[..values.Length]);
            return;
        }

        var total = 0;
        foreach (ref var start in starts)
        {
            start = total += start;
        }

        for (var index = 0; index < values.Length; index++)
        {
            var place = starts[bucketOf[index]]++;
            (sorted[place], order[place]) = (values[index], index);
        }

        Settle(sorted[..values.Length], order);
    }

    /// <summary>Insertion sort, which has only each bucket's few values to move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Settle(Span<double> sorted, Span<int> order)
    {
        for (var index = 1; index < sorted.Length; index++)
        {
            var value = sorted[index];
            if (sorted[index - 1] > value)
            {
                var (from, place) = (order[index], index);
                for (; place > 0 && sorted[place - 1] > value; place--)
                {
                    (sorted[place], order[place]) = (sorted[place - 1], order[place - 1]);
                }

                (sorted[place], order[place]) = (value, from);
            }
        }
    }
}
