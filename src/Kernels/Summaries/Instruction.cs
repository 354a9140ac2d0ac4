namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// The instructions of a formula's program. Each is its code, a target register and two operands; a linear one is followed by the
/// number of each of its columns of draws. An operand is the number of an input, or of a register: those follow the inputs.
/// </summary>
internal static class Instruction
{
    /// <summary>The slots of draws that go through the program together.</summary>
    public const int Batch = 8;

    /// <summary>The rows that go through it together on a processor, so that a batch of draws is fetched from the far cache once for them all.</summary>
    public const int MostRows = 4;

    public const int Length = 4;

    // Arithmetic takes two operands.
    public const int Add = 0;
    public const int Subtract = 1;
    public const int Multiply = 2;
    public const int Divide = 3;
    public const int Abs = 4;
    public const int Sqrt = 5;
    public const int Exp = 6;

    /// <summary>An offset plus weights times columns of draws. It takes the input that is the offset, which the weights follow, and their number.</summary>
    public const int Linear = 7;

    /// <summary>Adds a weight times a trend's level. It takes the weight's input, and the column that has the levels at every date.</summary>
    public const int AddPath = 8;

    public const int End = 9;
}
