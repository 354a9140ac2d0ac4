namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// A cursor over a table that a <see cref="TableWriter"/> wrote. Cells are found by their column's name.
/// </summary>
internal abstract class TableReader : IDisposable
{
    /// <summary>The columns that the table has gained since this file was written. Their cells are empty.</summary>
    public IReadOnlyList<string> LaterColumns { get; private set; } = [];

    /// <summary>The columns that the file has.</summary>
    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>
    /// The rows, as one cursor that moves on: take what is needed from a row before asking for the next.
    /// </summary>
    /// <param name="open">Opens the table's bytes, which are closed after the last row.</param>
    /// <param name="format">The table's format.</param>
    /// <param name="source">What to call the table in an error.</param>
    /// <param name="schema">
    /// The table as this version writes it. Without it, a column that the file lacks is an error.
    /// </param>
    /// <param name="rowsBefore">For CSV that is a piece of a table: the rows left out, which errors count in.</param>
    public static IEnumerable<TableReader> Rows(
        Func<Stream> open,
        TableFormat format,
        string source,
        TableSchema? schema = null,
        long rowsBefore = 0
    )
    {
        using var stream = open();
        using var reader =
            format == TableFormat.Csv
                ? new CsvTableReader(stream, source, rowsBefore)
                : ParquetTableReader.Open(stream, source);

        // Columns are only ever added. A file that lacks one of ours and has a foreign one is not older, but edited.
        var current = schema?.Columns.Select(column => column.Name).ToList() ?? [];
        if (reader.Columns.All(current.Contains))
        {
            reader.LaterColumns = [.. current.Except(reader.Columns)];
        }

        while (reader.Next())
        {
            yield return reader;
        }
    }

    public static InputException Damaged(string source, string cause, Exception? problem = null) =>
        new("damaged-results", $"{source} is not as covar wrote it: {cause}", problem);

    /// <summary>The text as it was before any guard against formulas; "" for an empty cell.</summary>
    public abstract string Text(string column);

    /// <summary>A number or a count; null for an empty cell.</summary>
    public abstract double? Number(string column);

    public abstract DateOnly? Date(string column);

    /// <summary>A cell of whatever type the file gives it, which in CSV is always text; null if it is empty.</summary>
    public virtual object? Stored(string column) => Text(column) is { Length: > 0 } text ? text : null;

    public abstract void Dispose();

    protected abstract bool Next();
}
