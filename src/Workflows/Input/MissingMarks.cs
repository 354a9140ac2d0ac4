namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The texts that stand for a missing value.</summary>
internal sealed class MissingMarks
{
    private static readonly string[] Usual =
    [
        ".",
        "..",
        "...",
        "-",
        "--",
        "---",
        "–",
        "—",
        "?",
        ":",
        "null",
        "none",
        "nil",
        "missing",
        "nan",
        "na",
        "n/a",
        "n.a.",
        "n.a",
        "<na>",
        "nd",
        "n.d.",
        "nc",
        "nm",
        "k.a.",
        "\\N",
        "#NV",
        "#NA",
        "#N/D",
    ];

    private static readonly string[] FormulaErrors = ["#VALUE!", "#DIV/0!", "#NUM!", "#REF!", "#NAME?", "#NULL!", "#WERT!", "#ZAHL!"];

    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> texts;
    private readonly double[] numbers;

    /// <param name="more">The user's own marks, separated by commas.</param>
    public MissingMarks(string? more)
    {
        var own = more?.Split(',') ?? [];
        texts = new HashSet<string>([.. Usual, .. FormulaErrors, .. own], StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();
        numbers = own.Length == 0 ? [] : [.. own.Select(mark => NumberText.Parse(mark, DecimalMark.Point)).OfType<double>()];
    }

    public static bool IsFormulaError(string mark) => FormulaErrors.Contains(mark, StringComparer.OrdinalIgnoreCase);

    /// <summary>CRSP gives the reason for a missing return as a letter, and SAS puts a point before it.</summary>
    public static bool IsLetterCode(ReadOnlySpan<char> cell) => cell is [>= 'A' and <= 'Z'] or ['.', >= 'A' and <= 'Z'];

    /// <summary>Bloomberg follows #N/A with a reason.</summary>
    public bool Contains(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || texts.Contains(cell) || cell.StartsWith("#N/A", StringComparison.OrdinalIgnoreCase);

    public bool Contains(double number) => numbers.Length > 0 && Array.IndexOf(numbers, number) >= 0;
}
