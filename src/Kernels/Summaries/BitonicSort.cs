namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// Sorts each lane's slots by Batcher's bitonic network, which has no branch that depends on a value. Every comparison puts the
/// larger value later, so padding stays at the end and the blocks that hold nothing else are skipped.
/// </summary>
internal static class BitonicSort<TLane, TState>
    where TLane : unmanaged, IOrdered<TLane>
    where TState : struct, ICursor<TState, TLane>
{
    private const int Shortest = 16;

    /// <summary>Sorts <paramref name="count"/> slots. Those after them, up to a power of two of at least 16, must be no smaller.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(TState values, int count)
    {
        for (var first = 0; first < count; first += Shortest)
        {
            SortSixteen<TLane, TState>.Run(values.At(first));
        }

        for (var half = Shortest; half < count; half <<= 1)
        {
            for (var first = 0; first + half < count; first += 2 * half)
            {
                Merge(values.At(first), 2 * half, count - first, mirrored: true);
            }
        }
    }

    /// <summary>
    /// Sorts a block whose length is a power of two of at least 16. It falls and then rises, or if <paramref name="mirrored"/> is
    /// two sorted halves. Each pass makes three layers of the network. The last may repeat a layer, which changes nothing.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Merge(TState block, int length, int count, bool mirrored)
    {
        var end = Math.Min(length, count);
        for (var span = length; span > 1; span >>= 3)
        {
            var stride = Math.Max(1, span >> 3);
            for (var first = 0; first < end; first += 8 * stride)
            {
                Pass(block.At(first), stride, mirrored && span == length);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Pass(TState block, int stride, bool mirrored)
    {
        for (var offset = 0; offset < stride; offset++)
        {
            var low = block.At(offset);
            var high = block.At((4 * stride) + (mirrored ? stride - 1 - offset : offset));
            var v0 = low[0];
            var v1 = low[stride];
            var v2 = low[2 * stride];
            var v3 = low[3 * stride];
            var v4 = high[0];
            var v5 = high[stride];
            var v6 = high[2 * stride];
            var v7 = high[3 * stride];
            if (mirrored)
            {
                TLane.Order(ref v0, ref v7);
                TLane.Order(ref v1, ref v6);
                TLane.Order(ref v2, ref v5);
                TLane.Order(ref v3, ref v4);
            }
            else
            {
                TLane.Order(ref v0, ref v4);
                TLane.Order(ref v1, ref v5);
                TLane.Order(ref v2, ref v6);
                TLane.Order(ref v3, ref v7);
            }

            MergeFour(low, stride, v0, v1, v2, v3);
            MergeFour(high, stride, v4, v5, v6, v7);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void MergeFour(TState target, int stride, TLane v0, TLane v1, TLane v2, TLane v3)
    {
        TLane.Order(ref v0, ref v2);
        TLane.Order(ref v1, ref v3);
        TLane.Order(ref v0, ref v1);
        TLane.Order(ref v2, ref v3);
        target[0] = v0;
        target[stride] = v1;
        target[2 * stride] = v2;
        target[3 * stride] = v3;
    }
}
