namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>Runs a formula's program at one row. Each lane is one draw.</summary>
internal static class FormulaKernel<TLane, TCursor, TTable>
    where TLane : unmanaged, ISingleLane<TLane>
    where TCursor : struct, IOpenCursor<TCursor, TLane, float>
    where TTable : struct, ITable
{
    /// <summary>Writes a row's inputs to the first slots of the state.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Load(TTable table, TCursor memory, TCursor state, int row)
    {
        var rows = table[FormulaTable.Dates] + 1 - table[FormulaTable.FirstRow];
        var inputs = memory.AtPlace(table[FormulaTable.InputsPlace] + row - table[FormulaTable.FirstRow]);
        for (var input = 0; input < table[FormulaTable.Inputs]; input++)
        {
            state[input] = inputs.Read(input * rows);
        }
    }

    /// <summary>Fills the registers for up to a batch of <paramref name="slots"/> of draws, a multiple of eight, from slot <paramref name="first"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(TTable table, TCursor memory, TCursor state, int row, int first, int slots)
    {
        var draws = memory.At(first);
        for (var place = table[FormulaTable.CodeAt]; table[place] != Instruction.End; place += Instruction.Length)
        {
            var code = table[place];
            var target = state.At(table[place + 1]);
            var left = state.At(table[place + 2]);
            var second = table[place + 3];
            if (code == Instruction.Linear)
            {
                Linear(table, place + Instruction.Length, second, draws, slots, left, target);
                place += second;
            }
            else if (code == Instruction.AddPath)
            {
                // A formula with a path is averaged by its sum, so what this gives at the average row is never used.
                var date = Math.Min(row, table[FormulaTable.Dates] - 1) - table[FormulaTable.FirstRow];
                var levels = table[table[FormulaTable.ColumnsAt] + second] + (date * table[FormulaTable.PaddedDraws]);
                AddScaled(target, left[0], draws.AtPlace(levels), slots);
            }
            else
            {
                Apply(code, left, state.At(second), table[place + 4], slots, target);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(TCursor target, TLane weight, TCursor values, int slots)
    {
        for (var draw = 0; draw < slots; draw++)
        {
            var sum = target[draw];
            TLane.AddProduct(ref sum, weight, values[draw]);
            target[draw] = sum;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Linear(TTable table, int columns, int count, TCursor draws, int slots, TCursor form, TCursor target)
    {
        var places = table[FormulaTable.ColumnsAt];
        for (var draw = 0; draw < slots; draw += 8)
        {
            var v0 = form[0];
            var v1 = v0;
            var v2 = v0;
            var v3 = v0;
            var v4 = v0;
            var v5 = v0;
            var v6 = v0;
            var v7 = v0;
            for (var column = 0; column < count; column++)
            {
                var values = draws.AtPlace(table[places + table[columns + column]]).At(draw);
                var weight = form[1 + column];
                TLane.AddProduct(ref v0, values[0], weight);
                TLane.AddProduct(ref v1, values[1], weight);
                TLane.AddProduct(ref v2, values[2], weight);
                TLane.AddProduct(ref v3, values[3], weight);
                TLane.AddProduct(ref v4, values[4], weight);
                TLane.AddProduct(ref v5, values[5], weight);
                TLane.AddProduct(ref v6, values[6], weight);
                TLane.AddProduct(ref v7, values[7], weight);
            }

            var written = target.At(draw);
            written[0] = v0;
            written[1] = v1;
            written[2] = v2;
            written[3] = v3;
            written[4] = v4;
            written[5] = v5;
            written[6] = v6;
            written[7] = v7;
        }
    }

    /// <summary>A loop for each operation, since a branch inside one loop would cost as much as the arithmetic.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Apply(int code, TCursor left, TCursor right, int steps, int slots, TCursor target)
    {
        var leftStep = steps & 1;
        var rightStep = steps >> 1;
        for (var draw = 0; code == Instruction.Add && draw < slots; draw++)
        {
            target[draw] = left[draw * leftStep] + right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Subtract && draw < slots; draw++)
        {
            target[draw] = left[draw * leftStep] - right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Multiply && draw < slots; draw++)
        {
            target[draw] = left[draw * leftStep] * right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Divide && draw < slots; draw++)
        {
            target[draw] = left[draw * leftStep] / right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Abs && draw < slots; draw++)
        {
            target[draw] = TLane.Abs(left[draw * leftStep]);
        }

        for (var draw = 0; code == Instruction.Sqrt && draw < slots; draw++)
        {
            target[draw] = TLane.Sqrt(left[draw * leftStep]);
        }

        for (var draw = 0; code == Instruction.Exp && draw < slots; draw++)
        {
            target[draw] = Exp(left[draw * leftStep]);
        }
    }

    /// <summary>
    /// (e^(x/256))^256, from seven terms of the series. It squares e^y − 1, as u·(2 + u), since the 1 would swallow a single's digits.
    /// Its error is about 1e-7 of the larger of e^x and 1, times the larger of x and 1.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static TLane Exp(TLane x)
    {
        var small = x * (1f / 256);
        TLane excess = 0;
        for (var term = 6; term > 0; term--)
        {
            excess = (excess + 1) * small * (1f / term);
        }

        for (var squaring = 0; squaring < 8; squaring++)
        {
            excess *= excess + 2;
        }

        return excess + 1;
    }
}
