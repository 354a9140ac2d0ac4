using System.Text;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Puts the parts' rows of one table end to end, in constant memory. A part that an earlier version wrote gets empty
/// cells in the columns that it lacks.
/// </summary>
internal static class JoinedTable
{
    public static void Write(
        ResultFolder folder,
        TableSchema schema,
        IReadOnlyList<string> parts,
        CancellationToken cancellation
    )
    {
        var file = folder.FileName(schema);
        if (!Tables.IsAlwaysWritten(schema) && !parts.Any(part => Part.Has(part, file)))
        {
            return;
        }

        if (folder.Record.TableFormat == TableFormat.Csv)
        {
            WholeFile.Write(folder.PathOf(file), stream => JoinCsv(schema, parts, stream, cancellation));
            return;
        }

        // An update of a monitor must give the bytes of a whole run, and cannot know where that run's parts would end.
        var keepsGroups = folder.Record.Kind != RunKind.Monitor;
        WholeFile.Write(folder.PathOf(file), stream => JoinParquet(schema, parts, keepsGroups, stream, cancellation));
    }

    private static void JoinParquet(
        TableSchema schema,
        IReadOnlyList<string> parts,
        bool keepsGroups,
        Stream stream,
        CancellationToken cancellation
    )
    {
        using var table = new ParquetTableWriter(stream, schema);
        void CopyRows(IEnumerable<TableReader> rows) => CopyByName(rows, schema, table, cancellation);

        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            if (keepsGroups)
            {
                Part.CopyGroups(part, schema, table, CopyRows);
            }
            else
            {
                CopyRows(Part.Rows(part, schema, TableFormat.Parquet));
            }
        }
    }

    /// <summary>A part that has exactly the table's columns is copied as bytes, without being parsed.</summary>
    private static void JoinCsv(
        TableSchema schema,
        IReadOnlyList<string> parts,
        Stream stream,
        CancellationToken cancellation
    )
    {
        var header = Encoding.UTF8.GetBytes(string.Join(',', schema.Columns.Select(column => column.Name)) + "\n");
        stream.Write(header);
        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!Part.TryCopyRows(part, schema.FileName(TableFormat.Csv), header, stream))
            {
                using var table = new CsvTableWriter(stream);
                CopyByName(Part.Rows(part, schema, TableFormat.Csv), schema, table, cancellation);
            }
        }
    }

    public static void CopyByName(
        IEnumerable<TableReader> rows,
        TableSchema schema,
        TableWriter table,
        CancellationToken cancellation
    )
    {
        foreach (var row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var index = 0; index < schema.Columns.Count; index++)
            {
                var (name, type) = schema.Columns[index];
                _ = type switch
                {
                    CellType.Text => table.Text(row.Text(name)),
                    CellType.Number => table.Number(row.Number(name)),
                    CellType.Date => row.Date(name) is { } date ? table.Date(date) : table.Empty(),
                    _ => row.Number(name) is { } count ? table.Count((long)count) : table.Empty(),
                };
            }

            table.EndRow();
        }
    }
}
