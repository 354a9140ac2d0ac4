namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Writes a table cell by cell, in the order of its columns. Disposing completes the table, and leaves the stream open.</summary>
internal abstract class TableWriter : IDisposable
{
    public static TableWriter Open(Stream stream, TableSchema schema, TableFormat format)
    {
        if (format == TableFormat.Parquet)
        {
            return new ParquetTableWriter(stream, schema);
        }

        var table = new CsvTableWriter(stream);
        table.Row(schema.Columns.Select(column => column.Name));
        return table;
    }

    /// <summary>Writes a table into <paramref name="folder"/>, whole or not at all.</summary>
    public static void WriteFile(string folder, TableSchema schema, TableFormat format, Action<TableWriter> writeRows) =>
        WholeFile.Write(Path.Combine(folder, schema.FileName(format)), stream =>
        {
            using var table = Open(stream, schema, format);
            writeRows(table);
        });

    public abstract TableWriter Text(string? text);

    public abstract TableWriter Empty();

    public abstract TableWriter Date(DateOnly date);

    public abstract TableWriter Count(long count);

    public abstract TableWriter Number(double? number);

    /// <summary>One or more cells. NaN gives an empty one.</summary>
    public abstract TableWriter Numbers(ReadOnlySpan<double> numbers);

    /// <summary>Starts a row with the cells that were last kept under this very key, if the format gains by that.</summary>
    public virtual bool TryRepeatLead(object key) => false;

    /// <summary>Offers the row's cells so far to <see cref="TryRepeatLead"/>.</summary>
    public virtual TableWriter KeepLead(object key) => this;

    public abstract void EndRow();

    public abstract void Dispose();
}
