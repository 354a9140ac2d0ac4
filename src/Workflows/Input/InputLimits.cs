namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Sizes beyond which input is refused before it can exhaust memory or the stack. docs/input.md gives the reasons.</summary>
internal static class InputLimits
{
    public const long FileBytes = 512L << 20;

    /// <summary>What a workbook or a Parquet file may unpack to.</summary>
    public const long UnpackedBytes = 1L << 30;

    public const int Columns = 20_000;
    public const int Rows = 20_000_000;

    /// <summary>Cells in a file, and values in the joined panel.</summary>
    public const int Cells = 100_000_000;

    public const int LineCharacters = 4 << 20;
    public const int NameCharacters = 500;

    /// <summary>The rows that are searched for the start of the data.</summary>
    public const int LeadingRows = 300;

    public const int ExpressionCharacters = 2_000;
    public const int ExpressionDepth = 50;

    public static void Check(string source, long count, long limit, string unit)
    {
        if (count > limit)
        {
            throw Exceeded(source, limit, unit);
        }
    }

    public static InputException Exceeded(string source, long limit, string unit) =>
        new("too-large", $"{source}: more than {limit:N0} {unit}, which is the limit.");
}
