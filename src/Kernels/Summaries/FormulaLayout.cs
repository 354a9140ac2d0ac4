namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>
/// The table that describes one job of summarising formulas: these fields, then each request's, then the place of each column
/// of draws, then the program. A row is a date, or after the last date their average. Places count singles in the job's memory.
/// </summary>
internal static class FormulaTable
{
    public const int Draws = 0;

    /// <summary>The length of a column: the draws, rounded up to <see cref="Padding"/>.</summary>
    public const int PaddedDraws = 1;

    public const int Dates = 2;

    /// <summary>The first row that has inputs and results. They run from it to the average.</summary>
    public const int FirstRow = 3;

    public const int Inputs = 4;
    public const int Requests = 5;

    public const int Registers = 6;

    /// <summary>The draws at each end that an HPD interval may end on.</summary>
    public const int Tail = 7;

    /// <summary>The most candidates to sort for one tail.</summary>
    public const int MostCandidates = 8;

    /// <summary>The power of two that holds them.</summary>
    public const int CandidateSlots = 9;

    /// <summary>The place of the inputs: input after input, one value a row.</summary>
    public const int InputsPlace = 10;

    /// <summary>Where in the table the columns' places begin.</summary>
    public const int ColumnsAt = 11;

    public const int CodeAt = 12;

    public const int Head = 13;

    /// <summary>Eight slots of the widest lane, which a linear form takes at once.</summary>
    public const int Padding = 128;
}

/// <summary>The fields of one request in a <see cref="FormulaTable"/>.</summary>
internal static class RequestField
{
    public const int Register = 0;

    /// <summary>The first date at which it is wanted, and the row after the last at which it is.</summary>
    public const int FromRow = 1;

    public const int ToRow = 2;

    /// <summary>The place of its sum over the dates, one value a draw; or −1 if its average is its value at the average inputs.</summary>
    public const int SumPlace = 3;

    /// <summary>The place of its <see cref="SummaryField"/>s, row after row from <see cref="FromRow"/>.</summary>
    public const int ResultsPlace = 4;

    public const int Count = 5;
}

/// <summary>What the kernel finds for one request at one row.</summary>
internal static class SummaryField
{
    public const int Mean = 0;

    /// <summary>Negative if no cut isolated a tail, as when very many draws are equal. The interval is then meaningless.</summary>
    public const int Variance = 1;

    public const int Lower = 2;
    public const int Upper = 3;
    public const int Count = 4;
}

/// <summary>The slots of the state that summarising formulas takes. The inputs come first, row after row.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct FormulaLayout<TTable>(TTable table, int width)
    where TTable : struct, ITable
{
    /// <summary>The rows that are evaluated together.</summary>
    public int Rows => Math.Min(width, Instruction.MostRows);

    /// <summary>Room for the partial sums, and then for one tail's candidates as they are picked out.</summary>
    public int Scratch => Register(table[FormulaTable.Inputs] + table[FormulaTable.Registers]);

    public int StateSlots => Values(table[FormulaTable.Requests], 0);

    public int ValueSlots => table[FormulaTable.PaddedDraws] / width;

    private int RequestSlots => (Rows * ValueSlots) + (2 * TailSlots);

    private int TailSlots => TailSlot.Candidates + table[FormulaTable.CandidateSlots];

    private int ScratchSlots => (table[FormulaTable.MostCandidates] + 80) / width;

    /// <summary>A register, by its number as an operand. It has a batch of draws for each row in hand.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Register(int operand) => Rows * (table[FormulaTable.Inputs] + ((operand - table[FormulaTable.Inputs]) * Instruction.Batch));

    /// <summary>A request's value in every draw, at one of the rows in hand.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Values(int request, int row) => Scratch + ScratchSlots + (request * RequestSlots) + (row * ValueSlots);

    /// <summary>The <see cref="TailSlot"/>s of a request's lower tail (0) or of its upper (1), whose values are negated.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Tail(int request, int side) => Values(request, Rows) + (side * TailSlots);
}

/// <summary>The slots of one tail. Each lane is one row.</summary>
internal static class TailSlot
{
    /// <summary>In its first place, how many sds from the mean to cut next. Neighbouring dates have much the same shape.</summary>
    public const int Reach = 0;

    /// <summary>In its first place, the most candidates of any lane.</summary>
    public const int Longest = 1;

    public const int Candidates = 2;
}
