namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// The instructions of a formula's program. Each is its code, a target slot, and three operands; a linear one is followed by the
/// place of each of its columns of draws. A register is <see cref="Batch"/> slots, one a draw. Each lane is one date.
/// </summary>
internal static class Instruction
{
    /// <summary>Draws that go through the program together, few enough for every register to stay in the nearest cache.</summary>
    public const int Batch = 32;

    public const int Length = 5;

    // Arithmetic takes the slots of two operands, then two bits: whether each is a register, and not one value for all draws.
    public const int Add = 0;
    public const int Subtract = 1;
    public const int Multiply = 2;
    public const int Divide = 3;
    public const int Abs = 4;
    public const int Sqrt = 5;
    public const int Exp = 6;

    /// <summary>An offset plus weights times columns of draws. It takes the slot of the offset, which the weights follow, and their number.</summary>
    public const int Linear = 7;

    /// <summary>Adds a weight times a trend's level. It takes the weight's slot, and that of the levels of all the draws.</summary>
    public const int AddPath = 8;

    /// <summary>Adds a register to a <see cref="Selection"/>. It takes the register, and the bit that must be set for that to be wanted.</summary>
    public const int Summarise = 9;

    /// <summary>Adds a weight times a register to a sum for each draw. It takes the register, and the weight's slot.</summary>
    public const int Accumulate = 10;

    /// <summary>Copies a register to an array that has a slot a draw. It takes what <see cref="Summarise"/> takes.</summary>
    public const int Keep = 11;

    public const int End = 12;
}

/// <summary>Evaluates formulas at every draw, for one date a lane, and summarises them.</summary>
internal static class FormulaKernel<TLane, TData, TState, TTable>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
    where TTable : struct, ITable
{
    /// <summary>
    /// Runs a program. The first sixteen slots of the state are scratch. Each column of <paramref name="draws"/> is padded to whole
    /// batches, and so is each array of the state that has a slot a draw.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(TTable program, TTable selection, TData draws, TState state, TState sums, int wanted)
    {
        var size = selection[Selection.DrawsAt];
        for (var first = 0; first < size; first += Instruction.Batch)
        {
            var count = Math.Min(Instruction.Batch, size - first);
            for (var place = 0; program[place] != Instruction.End; place += Instruction.Length)
            {
                var code = program[place];
                var target = program[place + 1];
                var left = state.At(program[place + 2]);
                var second = program[place + 3];
                if (code == Instruction.Linear)
                {
                    Linear(program, place + Instruction.Length, second, draws.At(first), left, state.At(target));
                    place += second;
                }
                else if (code == Instruction.AddPath)
                {
                    AddScaled(state.At(target), left[0], state.At(second + first));
                }
                else if (code == Instruction.Accumulate)
                {
                    AddScaled(sums.At(target + first), state[second], left);
                }
                else if (code == Instruction.Keep)
                {
                    Copy(left, state.At(target + first), (wanted & second) != 0 ? count : 0);
                }
                else if (code != Instruction.Summarise)
                {
                    Apply(code, left, state.At(second), program[place + 4], state.At(target));
                }
                else if ((wanted & second) != 0)
                {
                    TailSelection<TLane, TState, TTable>.Add(selection, state.At(target), left, first, count, state);
                    if (first + count == size)
                    {
                        TailSelection<TLane, TState, TTable>.Finish(selection, state.At(target));
                    }
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Linear(TTable program, int columns, int count, TData draws, TState form, TState target)
    {
        for (var draw = 0; draw < Instruction.Batch; draw += 8)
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
                var values = draws.At(program[columns + column] + draw);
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

    [MethodImpl(AggressiveOptimization)]
    private static void Copy(TState source, TState target, int count)
    {
        for (var draw = 0; draw < count; draw++)
        {
            target[draw] = source[draw];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddScaled(TState target, TLane weight, TState values)
    {
        for (var draw = 0; draw < Instruction.Batch; draw++)
        {
            target[draw] = TLane.MultiplyAdd(weight, values[draw], target[draw]);
        }
    }

    /// <summary>A loop for each operation, since a branch inside one loop would cost as much as the arithmetic.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Apply(int code, TState left, TState right, int steps, TState target)
    {
        var leftStep = steps & 1;
        var rightStep = steps >> 1;
        for (var draw = 0; code == Instruction.Add && draw < Instruction.Batch; draw++)
        {
            target[draw] = left[draw * leftStep] + right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Subtract && draw < Instruction.Batch; draw++)
        {
            target[draw] = left[draw * leftStep] - right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Multiply && draw < Instruction.Batch; draw++)
        {
            target[draw] = left[draw * leftStep] * right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Divide && draw < Instruction.Batch; draw++)
        {
            target[draw] = left[draw * leftStep] / right[draw * rightStep];
        }

        for (var draw = 0; code == Instruction.Abs && draw < Instruction.Batch; draw++)
        {
            target[draw] = TLane.Abs(left[draw * leftStep]);
        }

        for (var draw = 0; code == Instruction.Sqrt && draw < Instruction.Batch; draw++)
        {
            target[draw] = TLane.Sqrt(left[draw * leftStep]);
        }

        for (var draw = 0; code == Instruction.Exp && draw < Instruction.Batch; draw++)
        {
            target[draw] = Exp(left[draw * leftStep]);
        }
    }

    /// <summary>(e^(x/256))^256, from seven terms of the series. It is good to 1e-10 for |x| up to 15, and to 1e-5 up to 60.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TLane Exp(TLane x)
    {
        var small = x * (1.0 / 256);
        TLane power = 1;
        for (var term = 6; term > 0; term--)
        {
            power = TLane.MultiplyAdd(power * small, 1.0 / term, 1);
        }

        for (var squaring = 0; squaring < 8; squaring++)
        {
            power *= power;
        }

        return power;
    }
}
