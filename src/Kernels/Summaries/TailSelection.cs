namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// The mean, variance and HPD interval of a request's values. The interval needs only the lowest and the highest twentieth of the
/// draws, in order. So a cut is sought that a few more than those lie beyond, and only they are sorted. Any such cut gives the
/// same interval.
/// </summary>
internal static class TailSelection<TLane, TCursor, TTable>
    where TLane : unmanaged, ISingleLane<TLane>
    where TCursor : struct, IOpenCursor<TCursor, TLane, float>
    where TTable : struct, ITable
{
    private const float Largest = 3e38f;

    /// <summary>Draws this far apart share a running sum, whatever the width of a lane, so that sums do not depend on it.</summary>
    private const int SumsApart = 16;

    /// <summary>The sds from the mean beyond which a normal has 6% of its draws.</summary>
    private const float FirstReach = 1.55f;

    /// <summary>The candidates to aim at, for each that is needed.</summary>
    private const float Surplus = 1.15f;

    private const int MostCuts = 24;

    /// <summary>Empties a tail, for the next rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Begin(TTable table, TCursor tail, bool isFresh)
    {
        if (isFresh)
        {
            tail[TailSlot.Reach] = FirstReach;
        }

        tail[TailSlot.Longest] = 0;
        var candidates = tail.At(TailSlot.Candidates);
        var slots = table[FormulaTable.CandidateSlots];
        for (var slot = 0; slot < slots; slot++)
        {
            candidates[slot] = Largest;
        }
    }

    /// <summary>Writes the mean and variance of the request's values, and puts the candidates of each tail in one lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Add(TTable table, TCursor state, TCursor values, int request, int lane, TCursor summary)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        var scratch = state.At(layout.Scratch);
        WriteMoments(values, table[FormulaTable.Draws], scratch, summary);
        var mean = summary.Read(SummaryField.Mean);
        var sd = MathF.Sqrt(summary.Read(SummaryField.Variance));
        for (var side = 0; side < 2; side++)
        {
            var tail = state.At(layout.Tail(request, side));
            var count = Isolate(table, values, 1 - (2 * side), mean, sd, tail, scratch);
            var candidates = tail.At(TailSlot.Candidates).AtPlace(lane);
            for (var candidate = 0; candidate < count; candidate++)
            {
                candidates.Write(candidate * TLane.Width, scratch.Read(candidate));
            }

            var longest = tail.At(TailSlot.Longest);
            longest.Write(0, Math.Max((int)longest.Read(0), count));
            if (count == 0 && sd > 0)
            {
                summary.Write(SummaryField.Variance, -1);
            }
        }
    }

    /// <summary>
    /// Writes the lower end of each lane's interval, and in the next slot the upper. The interval is the shortest that leaves out
    /// one less than a tail's worth of draws, split between the two ends.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Shortest(TTable table, TCursor state, int request, TCursor ends)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        for (var side = 0; side < 2; side++)
        {
            var tail = state.At(layout.Tail(request, side));
            BitonicSort<TLane, TCursor>.Run(tail.At(TailSlot.Candidates), (int)tail.At(TailSlot.Longest).Read(0));
        }

        var lows = state.At(layout.Tail(request, 0) + TailSlot.Candidates);
        var negatedHighs = state.At(layout.Tail(request, 1) + TailSlot.Candidates);
        var last = table[FormulaTable.Tail] - 1;
        var lower = lows[0];
        var upper = 0 - negatedHighs[last];
        for (var below = 1; below <= last; below++)
        {
            var from = lows[below];
            var to = 0 - negatedHighs[last - below];
            var shortest = upper - lower;
            lower = TLane.IfLess(to - from, shortest, from, lower);
            upper = TLane.IfLess(to - from, shortest, to, upper);
        }

        ends[0] = lower;
        ends[1] = upper;
    }

    /// <summary>Sums about the first draw, so that little cancels. Two running sums halve the wait on each addition.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void WriteMoments(TCursor values, int draws, TCursor scratch, TCursor summary)
    {
        var origin = values.Read(0);
        var end = Pad(values, draws, 2 * SumsApart, origin);
        for (var part = 0; part < SumsApart; part += TLane.Width)
        {
            TLane evenSum = 0;
            TLane oddSum = 0;
            TLane evenSquares = 0;
            TLane oddSquares = 0;
            for (var place = part; place < end; place += 2 * SumsApart)
            {
                var even = values.AtPlace(place)[0] - origin;
                var odd = values.AtPlace(place + SumsApart)[0] - origin;
                evenSum += even;
                oddSum += odd;
                TLane.AddProduct(ref evenSquares, even, even);
                TLane.AddProduct(ref oddSquares, odd, odd);
            }

            var sums = scratch.AtPlace(part);
            sums[0] = evenSum + oddSum;
            sums[SumsApart / TLane.Width] = evenSquares + oddSquares;
        }

        var sum = 0f;
        var squares = 0f;
        for (var part = 0; part < SumsApart; part++)
        {
            sum += scratch.Read(part);
            squares += scratch.Read(SumsApart + part);
        }

        var shift = sum / draws;
        summary.Write(SummaryField.Mean, origin + shift);
        summary.Write(SummaryField.Variance, Math.Max(squares - (shift * sum), 0) / Math.Max(1, draws - 1));
    }

    /// <summary>Fills the places after the draws up to a multiple of a power of two, and returns that multiple.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Pad(TCursor values, int draws, int multiple, float value)
    {
        var end = (draws + multiple - 1) & -multiple;
        for (var place = draws; place < end; place++)
        {
            values.Write(place, value);
        }

        return end;
    }

    /// <summary>
    /// Copies at least a tail's worth of the lowest of sign·values, and not many more, and counts them. The cut moves in growing steps
    /// until it has been on both sides, and then by halves. Returns 0 if it finds none that will do.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static int Isolate(TTable table, TCursor values, float sign, float mean, float sd, TCursor tail, TCursor candidates)
    {
        var needed = table[FormulaTable.Tail];
        var most = table[FormulaTable.MostCandidates];
        var slots = Pad(values, table[FormulaTable.Draws], 4 * SumsApart, sign * Largest) / TLane.Width;
        var reach = tail.At(TailSlot.Reach).Read(0);
        var step = 0.06f;
        var sidesSeen = 0;
        var found = 0;
        for (var attempt = 0; attempt < MostCuts && sd > 0; attempt++)
        {
            var count = Select(values, slots, sign, (sign * mean) - (reach * sd), most, candidates);
            if (count >= needed && count <= most)
            {
                // Near a normal's 5% point, a tenth more draws lie beyond a cut that is a twentieth of a sd further in.
                tail.At(TailSlot.Reach).Write(0, reach + (0.3f * Math.Min(1f, (count / (Surplus * needed)) - 1)));
                found = count;
                break;
            }

            sidesSeen |= count < needed ? 1 : 2;
            step *= sidesSeen == 3 ? 0.5f : attempt == 0 ? 1f : 2f;
            reach += count < needed ? -step : step;
        }

        return found;
    }

    /// <summary>
    /// Counts each sign·value below the cut, and copies them unless they are more than <paramref name="most"/>. Four slots are read
    /// before any is written, since a processor may hold a read back until it knows where the writes before it go.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static int Select(TCursor values, int slots, TLane sign, TLane cut, int most, TCursor candidates)
    {
        var found = 0;
        for (var slot = 0; slot < slots && found <= most; slot += 4)
        {
            var first = TLane.PackBelow(values[0] * sign, cut, out var firstCount);
            var second = TLane.PackBelow(values[1] * sign, cut, out var secondCount);
            var third = TLane.PackBelow(values[2] * sign, cut, out var thirdCount);
            var fourth = TLane.PackBelow(values[3] * sign, cut, out var fourthCount);
            found = Append(candidates, found, first, firstCount);
            found = Append(candidates, found, second, secondCount);
            found = Append(candidates, found, third, thirdCount);
            found = Append(candidates, found, fourth, fourthCount);
            values = values.At(4);
        }

        return found;
    }

    [MethodImpl(AggressiveInlining)]
    private static int Append(TCursor candidates, int found, TLane packed, int count)
    {
        var target = candidates.AtPlace(found);
        target[0] = packed;
        return found + count;
    }
}
