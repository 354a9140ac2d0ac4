namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// Where one quantity's summary is built up, and the layout of the table that tells how. The HPD interval needs only the lowest and
/// the highest twentieth of the draws, in order. Each group of sixteen draws is sorted and gives up its few lowest and highest, and a
/// network of comparisons merges those. It drops values that are all but sure not to matter, and checks afterwards that they did not.
/// </summary>
internal static class Selection
{
    public const int Group = 16;

    /// <summary>The number of comparisons is a multiple of this. One of a slot with itself fills a gap.</summary>
    public const int ComparisonsTogether = 4;

    // The fixed slots: first the results, then the running moments.
    public const int Mean = 0;
    public const int Variance = 1;
    public const int Lower = 2;
    public const int Upper = 3;

    /// <summary>1 if no value that was dropped belongs to a tail, else 0.</summary>
    public const int IsExact = 4;

    public const int Origin = 5;

    /// <summary>The candidates follow in pairs: one for the lower tail, and the negative of one for the upper.</summary>
    public const int Candidates = 6;

    // The head of the table. The comparisons follow as pairs of slots, then the slots of a tail in order, then those of the
    // lowest value dropped at each merge.
    public const int DrawsAt = 0;
    public const int KeptAt = 1;
    public const int ComparisonsAt = 2;
    public const int TailAt = 3;
    public const int DroppedAt = 4;
    public const int Head = 5;
}

/// <summary>The mean, variance and HPD interval of one quantity in each lane. See <see cref="Selection"/>.</summary>
internal static class TailSelection<TLane, TState, TTable>
    where TLane : unmanaged, ILane<TLane>
    where TState : struct, ICursor<TState, TLane>
    where TTable : struct, ITable
{
    /// <summary>Takes in <paramref name="count"/> draws from the one at <paramref name="first"/>, which is a multiple of sixteen.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Add(TTable table, TState summary, TState values, int first, int count, TState scratch)
    {
        if (first == 0)
        {
            summary[Selection.Origin] = values[0];
            summary[Selection.Mean] = 0;
            summary[Selection.Variance] = 0;
        }

        AddMoments(summary, values, count);
        var kept = table[Selection.KeptAt];
        var candidates = summary.At(Selection.Candidates + (2 * kept * (first >> 4)));
        for (var group = 0; group < count >> 4; group++)
        {
            SortSixteen<TLane, TState>.Run(values.At(group * Selection.Group), scratch);
            for (var rank = 0; rank < kept; rank++)
            {
                candidates[2 * rank] = scratch[rank];
                candidates[(2 * rank) + 1] = 0 - scratch[Selection.Group - 1 - rank];
            }

            candidates = candidates.At(2 * kept);
        }

        // The last draws fill no group, and are all candidates for both tails.
        for (var draw = count & ~(Selection.Group - 1); draw < count; draw++)
        {
            candidates[0] = values[draw];
            candidates[1] = 0 - values[draw];
            candidates = candidates.At(2);
        }
    }

    /// <summary>Writes the results, once every draw has been added.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Finish(TTable table, TState summary)
    {
        var candidates = summary.At(Selection.Candidates);
        Merge(table, candidates);

        // The interval is the shortest that leaves out one less than a tail's worth of draws, split between the two ends.
        var tail = table[Selection.TailAt];
        var ranks = Selection.Head + (2 * table[Selection.ComparisonsAt]);
        var lower = candidates[table[ranks]];
        var upper = 0 - candidates[table[ranks + tail - 1] + 1];
        for (var below = 1; below < tail; below++)
        {
            var from = candidates[table[ranks + below]];
            var to = 0 - candidates[table[ranks + tail - 1 - below] + 1];
            var shortest = upper - lower;
            lower = TLane.IfLess(to - from, shortest, from, lower);
            upper = TLane.IfLess(to - from, shortest, to, upper);
        }

        TLane isExact = 1;
        var edge = table[ranks + tail - 1];
        for (var merge = 0; merge < table[Selection.DroppedAt]; merge++)
        {
            var dropped = table[ranks + tail + merge];
            isExact = TLane.IfLess(candidates[dropped], candidates[edge], 0, isExact);
            isExact = TLane.IfLess(candidates[dropped + 1], candidates[edge + 1], 0, isExact);
        }

        double draws = table[Selection.DrawsAt];
        var shift = summary[Selection.Mean] / draws;
        summary[Selection.Variance] = TLane.Max(summary[Selection.Variance] - (shift * summary[Selection.Mean]), 0) / Math.Max(1, draws - 1);
        summary[Selection.Mean] = summary[Selection.Origin] + shift;
        summary[Selection.Lower] = lower;
        summary[Selection.Upper] = upper;
        summary[Selection.IsExact] = isExact;
    }

    /// <summary>Sums about the first draw, so that little cancels. Two running sums halve the wait on each addition.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddMoments(TState summary, TState values, int count)
    {
        var origin = summary[Selection.Origin];
        var evenSum = summary[Selection.Mean];
        var evenSquares = summary[Selection.Variance];
        TLane oddSum = 0;
        TLane oddSquares = 0;
        for (var draw = 0; draw < count; draw += 2)
        {
            var even = values[draw] - origin;
            evenSum += even;
            TLane.AddProduct(ref evenSquares, even, even);
            if (draw + 1 < count)
            {
                var odd = values[draw + 1] - origin;
                oddSum += odd;
                TLane.AddProduct(ref oddSquares, odd, odd);
            }
        }

        summary[Selection.Mean] = evenSum + oddSum;
        summary[Selection.Variance] = evenSquares + oddSquares;
    }

    /// <summary>The slots of four comparisons are read before any is made, since a processor may hold a read back behind earlier writes.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Merge(TTable table, TState candidates)
    {
        var end = Selection.Head + (2 * table[Selection.ComparisonsAt]);
        for (var place = Selection.Head; place < end; place += 2 * Selection.ComparisonsTogether)
        {
            var low0 = candidates.At(table[place]);
            var high0 = candidates.At(table[place + 1]);
            var low1 = candidates.At(table[place + 2]);
            var high1 = candidates.At(table[place + 3]);
            var low2 = candidates.At(table[place + 4]);
            var high2 = candidates.At(table[place + 5]);
            var low3 = candidates.At(table[place + 6]);
            var high3 = candidates.At(table[place + 7]);
            Compare(low0, high0);
            Compare(low1, high1);
            Compare(low2, high2);
            Compare(low3, high3);
        }
    }

    /// <summary>Orders two candidates, for both tails.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Compare(TState first, TState second)
    {
        var low = first[0];
        var high = second[0];
        var otherLow = first[1];
        var otherHigh = second[1];
        TLane.Order(ref low, ref high);
        TLane.Order(ref otherLow, ref otherHigh);
        first[0] = low;
        first[1] = otherLow;
        second[0] = high;
        second[1] = otherHigh;
    }
}
