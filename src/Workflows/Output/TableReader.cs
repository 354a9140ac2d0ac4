namespace CoVaR.Gpu.Workflows.Output;

/// <summary>A cursor over a table that a <see cref="TableWriter"/> wrote. Cells are found by their column's name.</summary>
internal abstract class TableReader : IDisposable
{
    /// <summary>The rows, as one cursor that moves on: take what is needed from a row before asking for the next.</summary>
    /// <param name="open">Opens the table's bytes, which are closed after the last row.</param>
    /// <param name="format">The table's format.</param>
    /// <param name="source">What to call the table in an error.</param>
    public static IEnumerable<TableReader> Rows(Func<Stream> open, TableFormat format, string source)
    {
        using var stream = open();
        using var reader = format == TableFormat.Csv ? new CsvTableReader(stream, source) : ParquetTableReader.Open(stream, source);
        while (reader.Next())
        {
            yield return reader;
        }
    }

    public static InputException Damaged(string source, string cause, Exception? problem = null) =>
        new($"{source} is not as covar wrote it: {cause}", problem);

    /// <summary>The text as it was before any guard against formulas; "" for an empty cell.</summary>
    public abstract string Text(string column);

    /// <summary>A number or a count; null for an empty cell.</summary>
    public abstract double? Number(string column);

    public abstract DateOnly? Date(string column);

    public abstract void Dispose();

    protected abstract bool Next();
}
