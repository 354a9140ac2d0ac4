namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// The instructions of a formula's program. Each is its code, a target slot, and three operands; a linear one is followed by the
/// number of each of its columns of draws. The first slots of the state hold the date's inputs, and registers follow.
/// </summary>
internal static class Instruction
{
    /// <summary>The slots of a register: the draws that go through the program together, few enough to stay in the nearest cache.</summary>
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

    /// <summary>Adds a weight times a trend's level. It takes the weight's slot, and the column that has the levels at every date.</summary>
    public const int AddPath = 8;

    public const int End = 9;
}
