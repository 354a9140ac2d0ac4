namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>The two passes over a <see cref="FormulaTable"/>'s job: the sums over its dates, if it has any, and then its rows.</summary>
internal static class RowSummaries<TLane, TCursor, TTable>
    where TLane : unmanaged, ISingleLane<TLane>
    where TCursor : struct, IOpenCursor<TCursor, TLane, float>
    where TTable : struct, ITable
{
    /// <summary>Averages each summed request over the dates, for some batches of draws.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Sum(TTable table, TCursor memory, TCursor state, int firstBatch, int batches)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        var dates = table[FormulaTable.Dates];
        for (var date = 0; date < dates; date += layout.Rows)
        {
            var rows = Math.Min(layout.Rows, dates - date);
            FormulaKernel<TLane, TCursor, TTable>.Load(table, memory, state, date, rows);
            for (var batch = firstBatch; batch < firstBatch + batches; batch++)
            {
                var draws = memory.At(batch * Instruction.Batch);
                FormulaKernel<TLane, TCursor, TTable>.Run(table, draws, state, date, rows);
                AddToSums(table, draws, state, rows, isFirst: date == 0);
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

            for (var row = first; row < end; row += layout.Rows)
            {
                var rows = Math.Min(layout.Rows, end - row);
                Evaluate(table, memory, state, row, rows);
                Select(table, state, results, row, rows, row - first);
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
    private static TCursor ResultsOf(TTable table, TCursor results, int request, int row) =>
        results.AtPlace(Field(table, request, RequestField.ResultsPlace) + ((row - Field(table, request, RequestField.FromRow)) * SummaryField.Count));

    [MethodImpl(AggressiveOptimization)]
    private static void AddToSums(TTable table, TCursor draws, TCursor state, int rows, bool isFirst)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        for (var request = 0; request < table[FormulaTable.Requests]; request++)
        {
            var place = Field(table, request, RequestField.SumPlace);
            if (place < 0)
            {
                continue;
            }

            var sums = draws.AtPlace(place);
            for (var draw = 0; isFirst && draw < Instruction.Batch; draw++)
            {
                sums[draw] = 0;
            }

            var values = state.At(layout.Register(Field(table, request, RequestField.Register)));
            for (var row = 0; row < rows; row++)
            {
                FormulaKernel<TLane, TCursor, TTable>.AddScaled(sums, 1f / table[FormulaTable.Dates], values.At(row * Instruction.Batch));
            }
        }
    }

    /// <summary>Leaves each wanted request's value in every draw, at a few rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Evaluate(TTable table, TCursor memory, TCursor state, int firstRow, int rows)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        var slots = layout.ValueSlots;
        FormulaKernel<TLane, TCursor, TTable>.Load(table, memory, state, firstRow, rows);
        for (var first = 0; first < slots; first += Instruction.Batch)
        {
            var draws = memory.At(first);
            FormulaKernel<TLane, TCursor, TTable>.Run(table, draws, state, firstRow, rows);
            for (var request = 0; request < table[FormulaTable.Requests]; request++)
            {
                var register = state.At(layout.Register(Field(table, request, RequestField.Register)));
                var values = state.At(layout.Values(request, 0) + first);
                var sums = Field(table, request, RequestField.SumPlace);
                var end = Math.Min(rows, Field(table, request, RequestField.ToRow) - firstRow);
                for (var row = Math.Max(0, Field(table, request, RequestField.FromRow) - firstRow); row < end; row++)
                {
                    var isSum = sums >= 0 && firstRow + row == table[FormulaTable.Dates];
                    Copy(isSum ? draws.AtPlace(sums) : register.At(row * Instruction.Batch), values.At(row * slots));
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Copy(TCursor source, TCursor target)
    {
        target[0] = source[0];
        target[1] = source[1];
        target[2] = source[2];
        target[3] = source[3];
        target[4] = source[4];
        target[5] = source[5];
        target[6] = source[6];
        target[7] = source[7];
    }

    /// <summary>Takes the moments and the tails of the rows in hand, the first of which has this lane.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Select(TTable table, TCursor state, TCursor results, int firstRow, int rows, int lane)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        for (var request = 0; request < table[FormulaTable.Requests]; request++)
        {
            var end = Math.Min(rows, Field(table, request, RequestField.ToRow) - firstRow);
            for (var row = Math.Max(0, Field(table, request, RequestField.FromRow) - firstRow); row < end; row++)
            {
                var summary = ResultsOf(table, results, request, firstRow + row);
                TailSelection<TLane, TCursor, TTable>.Add(table, state, state.At(layout.Values(request, row)), request, lane + row, summary);
            }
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
