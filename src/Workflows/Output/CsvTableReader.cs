using System.Globalization;
using Sylvan.Data.Csv;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Reads back what <see cref="CsvTableWriter"/> wrote.</summary>
internal sealed class CsvTableReader : TableReader
{
    private const int RecentTexts = 256;

    private readonly RecentText[] recentTexts = new RecentText[RecentTexts];
    private readonly CsvDataReader reader;
    private readonly ColumnPlaces places;
    private readonly string source;
    private readonly long rowsBefore;

    public CsvTableReader(Stream stream, string source, long rowsBefore = 0)
    {
        this.source = source;
        this.rowsBefore = rowsBefore;
        try
        {
            reader = CsvDataReader.Create(
                new StreamReader(stream, bufferSize: 1 << 14),
                new CsvDataReaderOptions { Delimiter = ',', MaxBufferSize = 1 << 24 }
            );
        }
        catch (FormatException problem)
        {
            throw Damaged(source, "it has no header.", problem);
        }

        places = new ColumnPlaces(Enumerable.Range(0, reader.FieldCount).Select(reader.GetName));
    }

    public override IReadOnlyList<string> Columns => places.Names;

    /// <summary>As a spreadsheet shows it, with the header as the first.</summary>
    private long RowNumber => rowsBefore + reader.RowNumber + 1;

    public override string Text(string column)
    {
        var cell = Cell(column);
        if (cell.IsEmpty)
        {
            return "";
        }

        // Names recur from row to row. One string for each spares making them, and the memory of whoever keeps them.
        ref var recent = ref recentTexts[SlotOf(cell)];
        if (!cell.SequenceEqual(recent.Cell))
        {
            var text = cell.ToString();
            recent = new RecentText(text, FormulaGuard.Remove(text));
        }

        return recent.Text;
    }

    public override object? Stored(string column) => Cell(column) is { IsEmpty: false } cell ? FormulaGuard.Remove(cell.ToString()) : null;

    public override double? Number(string column) =>
        Cell(column) switch
        {
            [] => null,
            var cell when PlainDecimal.TryParse(cell, out var number) => number,
            var cell when double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
            _ => throw Unreadable(column, "number"),
        };

    public override DateOnly? Date(string column) =>
        Cell(column) switch
        {
            [] => null,
            var cell => IsoDate(cell) ?? throw Unreadable(column, "date"),
        };

    public override void Dispose() => reader.Dispose();

    protected override bool Next()
    {
        try
        {
            var found = reader.Read();
            return !found || reader.RowFieldCount == reader.FieldCount
                ? found
                : throw Damaged(
                    source,
                    $"row {RowNumber} has {reader.RowFieldCount} cells for {reader.FieldCount} columns."
                );
        }
        catch (FormatException problem)
        {
            throw Damaged(source, $"row {RowNumber} is not valid CSV.", problem);
        }
    }

    /// <summary>A cheap hash. Texts that share a slot only push each other out.</summary>
    private static int SlotOf(ReadOnlySpan<char> cell) =>
        ((31 * cell[0]) + (17 * cell[cell.Length / 2]) + (7 * cell[^1]) + cell.Length) % RecentTexts;

    private static DateOnly? IsoDate(ReadOnlySpan<char> cell)
    {
        if (cell is not [_, _, _, _, '-', _, _, '-', _, _])
        {
            return null;
        }

        var year = Digits(cell[..4]);
        var month = Digits(cell[5..7]);
        var day = Digits(cell[8..]);
        var exists = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }

    /// <summary>−1 if a character is no digit.</summary>
    private static int Digits(ReadOnlySpan<char> text)
    {
        var number = 0;
        foreach (var digit in text)
        {
            if (!char.IsAsciiDigit(digit))
            {
                return -1;
            }

            number = (10 * number) + (digit - '0');
        }

        return number;
    }

    private ReadOnlySpan<char> Cell(string column)
    {
        if (places.Of(column) is >= 0 and var ordinal)
        {
            return reader.GetFieldSpan(ordinal);
        }

        return LaterColumns.Contains(column) ? [] : throw Damaged(source, $"it has no column '{column}'.");
    }

    private InputException Unreadable(string column, string wanted) =>
        Damaged(source, $"row {RowNumber}, column '{column}' holds '{Cell(column)}', which is no {wanted}.");

    private readonly record struct RecentText(string? Cell, string Text);
}
