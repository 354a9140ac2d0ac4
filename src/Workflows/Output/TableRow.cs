using System.Globalization;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows;

/// <summary>
/// A row of a table that covar wrote, as CSV or Parquet. Cells are found by their column's name. Asking for a column
/// that the table does not have, or for a number or date that a cell does not hold, throws
/// <see cref="InputException"/>.
/// </summary>
public sealed class TableRow
{
    private readonly Heading heading;
    private readonly object?[] cells;
    private readonly long number;

    private TableRow(Heading heading, object?[] cells, long number)
    {
        this.heading = heading;
        this.cells = cells;
        this.number = number;
    }

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Columns => heading.Columns;

    /// <summary>A cell as text, without any guard against spreadsheet formulas; "" if it is empty.</summary>
    public string Text(string column) =>
        Cell(column) switch
        {
            DateOnly date => date.ToString("O", CultureInfo.InvariantCulture),
            var cell => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A number or a count; null if the cell is empty.</summary>
    public double? Number(string column) =>
        Cell(column) switch
        {
            null => null,
            double value => value,
            long count => count,
            string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) =>
                value,
            _ => throw Unreadable(column, "number"),
        };

    /// <summary>A date; null if the cell is empty.</summary>
    public DateOnly? Date(string column) =>
        Cell(column) switch
        {
            null => null,
            DateOnly date => date,
            string text when DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, default, out var date) =>
                date,
            _ => throw Unreadable(column, "date"),
        };

    /// <summary>Copies each row from a cursor, so that a caller may keep it.</summary>
    internal static IEnumerable<TableRow> Of(IEnumerable<TableReader> rows, string source)
    {
        Heading? heading = null;

        // Rows are numbered as a spreadsheet shows them, with the header as the first.
        var number = 1L;
        foreach (var row in rows)
        {
            heading ??= new Heading(source, [.. row.Columns.Union(row.LaterColumns)]);
            yield return new TableRow(heading, Array.ConvertAll(heading.Columns, row.Stored), ++number);
        }
    }

    /// <summary>The rows of a table that is in memory. NaN gives an empty cell, as it does in a file.</summary>
    internal static List<TableRow> Of(string source, string[] columns, IEnumerable<object?[]> rows)
    {
        var heading = new Heading(source, columns);
        static object?[] WithoutNaN(object?[] cells) =>
            Array.ConvertAll(cells, cell => cell is double.NaN ? null : cell);
        return [.. rows.Select((cells, index) => new TableRow(heading, WithoutNaN(cells), index + 2))];
    }

    private object? Cell(string column) =>
        heading.Places.TryGetValue(column, out var place)
            ? cells[place]
            : throw new InputException(
                "unknown-column",
                $"{heading.Source} has no column '{column}'.{Spelling.Hint(column, heading.Columns)}"
            );

    private InputException Unreadable(string column, string wanted) =>
        new(
            "unreadable-cell",
            $"{heading.Source}: row {number}, column '{column}' holds '{Text(column)}', which is no {wanted}."
        );

    private sealed record Heading(string Source, string[] Columns)
    {
        public Dictionary<string, int> Places { get; } =
            Columns.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
    }
}
