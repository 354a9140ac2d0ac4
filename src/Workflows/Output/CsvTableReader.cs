using System.Globalization;
using Sylvan.Data.Csv;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Reads back what <see cref="CsvTableWriter"/> wrote.</summary>
internal sealed class CsvTableReader : TableReader
{
    private readonly CsvDataReader reader;
    private readonly Dictionary<string, int> ordinals = [];
    private readonly string source;
    private readonly long rowsBefore;

    public CsvTableReader(Stream stream, string source, long rowsBefore = 0)
    {
        this.source = source;
        this.rowsBefore = rowsBefore;
        try
        {
            reader = CsvDataReader.Create(
                new StreamReader(stream, bufferSize: 1 << 16),
                new CsvDataReaderOptions { Delimiter = ',', MaxBufferSize = 1 << 24 }
            );
        }
        catch (FormatException problem)
        {
            throw Damaged(source, "it has no header.", problem);
        }

        for (var ordinal = 0; ordinal < reader.FieldCount; ordinal++)
        {
            ordinals[reader.GetName(ordinal)] = ordinal;
        }
    }

    public override IReadOnlyList<string> Columns => [.. ordinals.Keys];

    /// <summary>As a spreadsheet shows it, with the header as the first.</summary>
    private long RowNumber => rowsBefore + reader.RowNumber + 1;

    public override string Text(string column) => FormulaGuard.Remove(Cell(column).ToString());

    public override double? Number(string column) =>
        Cell(column) switch
        {
            [] => null,
            var cell when double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => number,
            _ => throw Unreadable(column, "number"),
        };

    public override DateOnly? Date(string column) =>
        Cell(column) switch
        {
            [] => null,
            var cell when DateOnly.TryParseExact(cell, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) => date,
            _ => throw Unreadable(column, "date"),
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

    private ReadOnlySpan<char> Cell(string column)
    {
        if (ordinals.TryGetValue(column, out var ordinal))
        {
            return reader.GetFieldSpan(ordinal);
        }

        return LaterColumns.Contains(column) ? [] : throw Damaged(source, $"it has no column '{column}'.");
    }

    private InputException Unreadable(string column, string wanted) =>
        Damaged(source, $"row {RowNumber}, column '{column}' holds '{Cell(column)}', which is no {wanted}.");
}
