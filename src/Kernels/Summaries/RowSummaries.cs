namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>The two passes over a <see cref="FormulaTable"/>'s job: the sums over its dates, if it has any, and then its rows.</summary>
internal static class RowSummaries<TLane, TCursor, TTable>
    where TLane : unmanaged, ISingleLane<TLane>
    where TCursor : struct, IOpenCursor<TCursor, TLane, float>
    where TTable : struct, ITable
{
    /// <summary>Averages each summed request over the dates, for up to a batch of <paramref name="slots"/> of draws from slot <paramref name="first"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Sum(TTable table, TCursor memory, TCursor state, int first, int slots)
    {
        var dates = table[FormulaTable.Dates];
        for (var date = 0; date < dates; date++)
        {
            FormulaKernel<TLane, TCursor, TTable>.Load(table, memory, state, date);
            FormulaKernel<TLane, TCursor, TTable>.Run(table, memory, state, date, first, slots);
            for (var request = 0; request < table[FormulaTable.Requests]; request++)
            {
                var place = Field(table, request, RequestField.SumPlace);
                if (place >= 0)
                {
                    var sums = memory.AtPlace(place).At(first);
                    for (var draw = 0; date == 0 && draw < slots; draw++)
                    {
                        sums[draw] = 0;
                    }

                    FormulaKernel<TLane, TCursor, TTable>.AddScaled(sums, 1f / dates, state.At(Field(table, request, RequestField.Register)), slots);
                }
            }
        }
    }

    /// <summary>
    /// Writes the results of the rows from <paramref name="from"/> up to <paramref name="to"/>. Each row is evaluated with a draw to a lane.
    /// Its tails then join those of the next rows, to be sorted with a row to a lane.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Summarise(TTable table, TCursor memory, TCursor state, TCursor results, int from, int to)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        var requests = table[FormulaTable.Requests];
        for (var first = from; first < to; first += TLane.Width)
        {
            var end = Math.Min(to, first + TLane.Width);
            for (var tail = 0; tail < 2 * requests; tail++)
            {
                TailSelection<TLane, TCursor, TTable>.Begin(table, state.At(layout.Tail(tail >> 1, tail & 1)), isFresh: first == from);
            }

            for (var row = first; row < end; row++)
            {
                Evaluate(table, memory, state, row);
                for (var request = 0; request < requests; request++)
                {
                    if (IsWanted(table, request, row))
                    {
                        TailSelection<TLane, TCursor, TTable>.Add(table, state, request, row - first, ResultsOf(table, results, request, row));
                    }
                }
            }

            for (var request = 0; request < requests; request++)
            {
                Finish(table, state, results, request, first, end);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Field(TTable table, int request, int field) => table[FormulaTable.Head + (request * RequestField.Count) + field];

    [MethodImpl(AggressiveInlining)]
    private static bool IsWanted(TTable table, int request, int row) =>
        row >= Field(table, request, RequestField.FromRow) && row < Field(table, request, RequestField.ToRow);

    [MethodImpl(AggressiveInlining)]
    private static TCursor ResultsOf(TTable table, TCursor results, int request, int row) =>
        results.AtPlace(Field(table, request, RequestField.ResultsPlace) + ((row - Field(table, request, RequestField.FromRow)) * SummaryField.Count));

    /// <summary>Leaves each wanted request's value in every draw.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Evaluate(TTable table, TCursor memory, TCursor state, int row)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        var allSlots = table[FormulaTable.PaddedDraws] / TLane.Width;
        FormulaKernel<TLane, TCursor, TTable>.Load(table, memory, state, row);
        for (var first = 0; first < allSlots; first += Instruction.Batch)
        {
            var slots = Math.Min(Instruction.Batch, allSlots - first);
            FormulaKernel<TLane, TCursor, TTable>.Run(table, memory, state, row, first, slots);
            for (var request = 0; request < table[FormulaTable.Requests]; request++)
            {
                var source = state.At(Field(table, request, RequestField.Register));
                var target = state.At(layout.Values(request) + first);
                var sums = Field(table, request, RequestField.SumPlace);
                if (row == table[FormulaTable.Dates] && sums >= 0)
                {
                    Copy(memory.AtPlace(sums).At(first), target, slots);
                }
                else if (IsWanted(table, request, row))
                {
                    Copy(source, target, slots);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Copy(TCursor source, TCursor target, int slots)
    {
        for (var draw = 0; draw < slots; draw += 4)
        {
            target[0] = source[0];
            target[1] = source[1];
            target[2] = source[2];
            target[3] = source[3];
            source = source.At(4);
            target = target.At(4);
        }
    }

    /// <summary>Writes one request's intervals at the rows that share a vector.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Finish(TTable table, TCursor state, TCursor results, int request, int first, int end)
    {
        var from = Math.Max(first, Field(table, request, RequestField.FromRow));
        var to = Math.Min(end, Field(table, request, RequestField.ToRow));
        if (from >= to)
        {
            return;
        }

        var ends = state.At(new FormulaLayout<TTable>(table, TLane.Width).Scratch);
        TailSelection<TLane, TCursor, TTable>.Shortest(table, state, request, ends);
        for (var row = from; row < to; row++)
        {
            var summary = ResultsOf(table, results, request, row);
            summary.Write(SummaryField.Lower, ends.Read(row - first));
            summary.Write(SummaryField.Upper, ends.At(1).Read(row - first));
        }
    }
}
