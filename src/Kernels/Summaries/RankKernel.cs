namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// All that rests on the order of a parameter's draws. A network sorts bare numbers, so each draw travels as a key. Its whole part
/// is the draw, in units of 2⁻²⁷ sds from the mean, and its fraction says which draw it is. Draws with equal whole parts are ties.
/// </summary>
internal static class RankKernel<TLane, TCursor>
    where TLane : unmanaged, ILane<TLane>
    where TCursor : struct, IOpenCursor<TCursor, TLane, double>
{
    private const double UnitsInSd = 1 << 27;

    /// <summary>A fraction is a draw's number over this, and so stays below a quarter.</summary>
    private const double Numbers = 4 * ReviewLayout.MostDraws;

    /// <summary>Added to the fraction of a draw that does not count.</summary>
    private const double Unused = 0.25;

    /// <summary>The bits of a number with that added.</summary>
    private const int NumberBits = 15;

    private const double Largest = 1e300;

    /// <summary>Makes the keys of the series in hand, whose mean and variance are known, and sorts a copy.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Sort(in ReviewLayout layout, TCursor state)
    {
        var values = state.At(layout.Values);
        var keys = state.At(layout.Keys);
        var sorted = state.At(layout.Sorted);
        var mean = state[Finding.Mean];
        var scale = UnitsInSd / TLane.Sqrt(TLane.Max(state[Finding.Variance], 1e-280));
        var rounder = state[layout.Rounder];
        var length = layout.Length;
        var middle = layout.Used < layout.Draws ? length >> 1 : -1;
        for (var first = 0; first < layout.Draws; first += length)
        {
            for (var draw = first; draw < first + length; draw++)
            {
                var fraction = (draw * (1 / Numbers)) + (draw - first == middle ? Unused : 0);
                sorted[draw] = keys[draw] = Whole((values[draw] - mean) * scale, rounder) + fraction;
            }
        }

        for (var slot = layout.Draws; slot < layout.SortSlots; slot++)
        {
            sorted[slot] = Largest;
        }

        BitonicSort<TLane, TCursor>.Run(sorted, layout.Draws);
    }

    /// <summary>Finds the shortest interval by the keys, and writes the draws at its ends.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void WriteInterval(in ReviewLayout layout, TCursor state)
    {
        var lows = state.At(layout.Sorted);
        var highs = lows.At(layout.Draws - layout.Tail);
        var rounder = state[layout.Rounder];
        var lower = lows[0];
        var upper = highs[0];
        for (var below = 1; below < layout.Tail; below++)
        {
            var shortest = Whole(upper, rounder) - Whole(lower, rounder);
            var width = Whole(highs[below], rounder) - Whole(lows[below], rounder);
            lower = TLane.IfLess(width, shortest, lows[below], lower);
            upper = TLane.IfLess(width, shortest, highs[below], upper);
        }

        state[Finding.Lower] = NumberOf(lower, rounder);
        state[Finding.Upper] = NumberOf(upper, rounder);
        var ends = state.At(Finding.Lower);
        for (var place = 0; place < 2 * TLane.Width; place++)
        {
            var draw = DrawOf(TCursor.Truncated(ends.Read(place)), layout.Draws);
            ends.Write(place, state.At(layout.Values + draw).Read(place & (TLane.Width - 1)));
        }
    }

    /// <summary>Counts each group of chains' draws below the start of each tenth, and takes differences.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void CountRanks(in ReviewLayout layout, TCursor state)
    {
        var groups = Math.Min(layout.Chains, ReviewLayout.RankGroups);
        var keys = state.At(layout.Keys);
        for (var group = 0; group < groups; group++)
        {
            var from = ((group * layout.Chains) + groups - 1) / groups * layout.Length;
            var to = (((group + 1) * layout.Chains) + groups - 1) / groups * layout.Length;
            var counts = state.At(Finding.RankCounts + (group * ReviewLayout.RankBins));
            TLane above = to - from;
            for (var bin = ReviewLayout.RankBins - 1; bin >= 0; bin--)
            {
                var start = state[layout.Sorted + (bin * layout.Draws / ReviewLayout.RankBins)];
                TLane below = 0;
                for (var draw = from; bin > 0 && draw < to; draw++)
                {
                    below += TLane.IfLess(keys[draw], start, 1, 0);
                }

                counts[bin] = above - below;
                above = below;
            }
        }
    }

    /// <summary>Makes the series in hand 1 for each draw at or below the one of this rank, and otherwise 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Indicate(in ReviewLayout layout, TCursor state, int rank)
    {
        var values = state.At(layout.Values);
        var keys = state.At(layout.Keys);
        var limit = Whole(state[layout.Sorted + rank], state[layout.Rounder]) + 0.5;
        var draws = layout.Draws;
        for (var draw = 0; draw < draws; draw++)
        {
            values[draw] = TLane.IfLess(keys[draw], limit, 1, 0);
        }
    }

    /// <summary>Replaces the sorted keys by those of twice each draw's distance from the median, sorted.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Fold(in ReviewLayout layout, TCursor state)
    {
        var sorted = state.At(layout.Sorted);
        var rounder = state[layout.Rounder];
        var draws = layout.Draws;
        var twiceMedian = Whole(sorted[(draws - 1) >> 1], rounder) + Whole(sorted[draws >> 1], rounder);
        for (var rank = 0; rank < draws; rank++)
        {
            var whole = Whole(sorted[rank], rounder);
            sorted[rank] = TLane.Abs(whole + whole - twiceMedian) + (sorted[rank] - whole);
        }

        BitonicSort<TLane, TCursor>.Merge(sorted, layout.SortSlots, layout.SortSlots, mirrored: false);
    }

    /// <summary>
    /// Makes the series in hand each draw's entry in <paramref name="scores"/> for twice its rank. Ties share their mean rank, twice which is
    /// one more than the used draws below them plus the used draws not above them. The unsorted keys are lost.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Score(in ReviewLayout layout, TCursor state, TCursor scores)
    {
        var sorted = state.At(layout.Sorted);
        var ranks = state.At(layout.Keys);
        var rounder = state[layout.Rounder];
        var draws = layout.Draws;
        TLane seen = 0;
        TLane edge = 0;
        TLane previous = -Largest;
        for (var rank = 0; rank < draws; rank++)
        {
            var whole = Whole(sorted[rank], rounder);
            ranks[rank] = edge = TLane.IfLess(previous, whole, seen, edge);
            seen += TLane.IfLess(sorted[rank] - whole, Unused, 1, 0);
            previous = whole;
        }

        previous = Largest;
        for (var rank = draws - 1; rank >= 0; rank--)
        {
            var whole = Whole(sorted[rank], rounder);
            edge = TLane.IfLess(whole, previous, seen, edge);
            seen -= TLane.IfLess(sorted[rank] - whole, Unused, 1, 0);
            previous = whole;
            ranks[rank] = ((ranks[rank] + edge + 1) * (1 << NumberBits)) + ((sorted[rank] - whole) * Numbers);
        }

        Scatter(layout, ranks, scores, state.At(layout.Values));
    }

    /// <summary>
    /// Gives each draw its score, from entries that hold twice its rank above its number. Only this step differs from lane to lane. Four
    /// are read before any is written, since a processor may hold a read back until it knows where the writes before it go.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Scatter(in ReviewLayout layout, TCursor entries, TCursor scores, TCursor values)
    {
        var draws = layout.Draws;
        var mostRank = (2 * layout.Used) + 1;
        var last = (draws * TLane.Width) - 1;
        for (var place = 0; place <= last; place += 4)
        {
            var (first, firstScore) = Entry(entries, place, scores, draws, mostRank);
            var (second, secondScore) = Entry(entries, Math.Min(place + 1, last), scores, draws, mostRank);
            var (third, thirdScore) = Entry(entries, Math.Min(place + 2, last), scores, draws, mostRank);
            var (fourth, fourthScore) = Entry(entries, Math.Min(place + 3, last), scores, draws, mostRank);
            values.Write(first, firstScore);
            values.Write(second, secondScore);
            values.Write(third, thirdScore);
            values.Write(fourth, fourthScore);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static (int Place, double Score) Entry(TCursor entries, int place, TCursor scores, int draws, int mostRank)
    {
        var entry = TCursor.Truncated(entries.Read(place)) & int.MaxValue;
        return ((DrawOf(entry, draws) * TLane.Width) + (place & (TLane.Width - 1)), scores.Read(Math.Min(entry >> NumberBits, mostRank)));
    }

    [MethodImpl(AggressiveInlining)]
    private static TLane Whole(TLane key, TLane rounder) => key + rounder - rounder;

    [MethodImpl(AggressiveInlining)]
    private static TLane NumberOf(TLane key, TLane rounder) => (key - Whole(key, rounder)) * Numbers;

    /// <summary>The draw that a key's number names. A draw that overflowed has none, and must not lead outside the array.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int DrawOf(int number, int draws) => Math.Min(number & (ReviewLayout.MostDraws - 1), draws - 1);
}
