namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>Runs a formula's program on a batch of draws, at a few rows. Each lane is one draw.</summary>
internal static class FormulaKernel<TLane, TCursor, TTable>
    where TLane : unmanaged, ISingleLane<TLane>
    where TCursor : struct, IOpenCursor<TCursor, TLane, float>
    where TTable : struct, ITable
{
    /// <summary>Writes the inputs of some rows to the first slots of the state.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Load(TTable table, TCursor memory, TCursor state, int firstRow, int rows)
    {
        var count = table[FormulaTable.Inputs];
        var stored = table[FormulaTable.Dates] + 1 - table[FormulaTable.FirstRow];
        var inputs = memory.AtPlace(table[FormulaTable.InputsPlace] + firstRow - table[FormulaTable.FirstRow]);
        for (var row = 0; row < rows; row++)
        {
            for (var input = 0; input < count; input++)
            {
                state[(row * count) + input] = inputs.Read((input * stored) + row);
            }
        }
    }

    /// <summary>Fills the registers at the rows that were loaded. <paramref name="draws"/> is the memory, moved on to the batch's first slot.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(TTable table, TCursor draws, TCursor state, int firstRow, int rows)
    {
        var layout = new FormulaLayout<TTable>(table, TLane.Width);
        var inputs = table[FormulaTable.Inputs];
        for (var place = table[FormulaTable.CodeAt]; table[place] != Instruction.End; place += Instruction.Length)
        {
            var code = table[place];
            var target = state.At(layout.Register(table[place + 1]));
            var first = table[place + 2];
            var second = table[place + 3];
            if (code == Instruction.Linear)
            {
                Linear(table, place + Instruction.Length, second, draws, state.At(first), rows, target);
                place += second;
            }
            else if (code == Instruction.AddPath)
            {
                AddPath(table, draws.AtPlace(table[table[FormulaTable.ColumnsAt] + second]), state.At(first), firstRow, rows, target);
            }
            else
            {
                // An input is spread over a register that no operand has: the target, or the last, which is spare.
                var spare = state.At(layout.Register(inputs + table[FormulaTable.Registers] - 1));
                var left = first < inputs ? Spread(state.At(first), inputs, rows, target) : state.At(layout.Register(first));
                var right = second < inputs ? Spread(state.At(second), inputs, rows, spare) : state.At(layout.Register(second));
                Apply(code, left, right, rows * Instruction.Batch, target);
            }
        }
    }

    /// <summary>Adds a weight times one batch to another.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddScaled(TCursor target, TLane weight, TCursor values)
    {
        for (var draw = 0; draw < Instruction.Batch; draw++)
        {
            var sum = target[draw];
            TLane.AddProduct(ref sum, weight, values[draw]);
            target[draw] = sum;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Linear(TTable table, int columns, int count, TCursor draws, TCursor form, int rows, TCursor target)
    {
        var places = table[FormulaTable.ColumnsAt];
        for (var row = 0; row < rows; row++)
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
                var values = draws.AtPlace(table[places + table[columns + column]]);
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

            target[0] = v0;
            target[1] = v1;
            target[2] = v2;
            target[3] = v3;
            target[4] = v4;
            target[5] = v5;
            target[6] = v6;
            target[7] = v7;
            target = target.At(Instruction.Batch);
            form = form.At(table[FormulaTable.Inputs]);
        }
    }

    /// <summary>A formula with a path is averaged by its sum, so what this gives at the average row is never used.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddPath(TTable table, TCursor levels, TCursor weights, int firstRow, int rows, TCursor target)
    {
        for (var row = 0; row < rows; row++)
        {
            var date = Math.Min(firstRow + row, table[FormulaTable.Dates] - 1) - table[FormulaTable.FirstRow];
            AddScaled(target.At(row * Instruction.Batch), weights[row * table[FormulaTable.Inputs]], levels.AtPlace(date * table[FormulaTable.PaddedDraws]));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TCursor Spread(TCursor input, int inputs, int rows, TCursor register)
    {
        var target = register;
        for (var row = 0; row < rows; row++)
        {
            var value = input[row * inputs];
            target[0] = value;
            target[1] = value;
            target[2] = value;
            target[3] = value;
            target[4] = value;
            target[5] = value;
            target[6] = value;
            target[7] = value;
            target = target.At(Instruction.Batch);
        }

        return register;
    }

    /// <summary>A loop for each operation, since a branch inside one loop would cost as much as the arithmetic.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Apply(int code, TCursor left, TCursor right, int slots, TCursor target)
    {
        if (code == Instruction.Add)
        {
            for (var draw = 0; draw < slots; draw++)
            {
                target[draw] = left[draw] + right[draw];
            }
        }
        else if (code == Instruction.Subtract)
        {
            for (var draw = 0; draw < slots; draw++)
            {
                target[draw] = left[draw] - right[draw];
            }
        }
        else if (code == Instruction.Multiply)
        {
            for (var draw = 0; draw < slots; draw++)
            {
                target[draw] = left[draw] * right[draw];
            }
        }
        else if (code == Instruction.Divide)
        {
            for (var draw = 0; draw < slots; draw++)
            {
                target[draw] = left[draw] / right[draw];
            }
        }
        else if (code == Instruction.Abs)
        {
            for (var draw = 0; draw < slots; draw++)
            {
                target[draw] = TLane.Abs(left[draw]);
            }
        }
        else if (code == Instruction.Sqrt)
        {
            for (var draw = 0; draw < slots; draw++)
            {
                target[draw] = TLane.Sqrt(left[draw]);
            }
        }
        else if (code == Instruction.Exp)
        {
            for (var draw = 0; draw < slots; draw++)
            {
                target[draw] = Exp(left[draw]);
            }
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
