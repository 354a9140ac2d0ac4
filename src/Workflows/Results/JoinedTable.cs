using System.Text;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Puts the parts' rows of one table end to end, in constant memory. CSV is copied as bytes, without being parsed.</summary>
internal static class JoinedTable
{
    public static void Write(ResultFolder folder, TableSchema schema, IReadOnlyList<string> parts, CancellationToken cancellation)
    {
        var (file, format) = (folder.FileName(schema), folder.Record.TableFormat);
        if (!Tables.IsAlwaysWritten(schema) && !parts.Any(part => Part.Has(part, file)))
        {
            return;
        }

        if (format == TableFormat.Csv)
        {
            WholeFile.Write(folder.PathOf(file), stream =>
            {
                var header = Encoding.UTF8.GetBytes(string.Join(',', schema.Columns.Select(column => column.Name)) + "\n");
                stream.Write(header);
                foreach (var part in parts)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Part.CopyRows(part, file, header, stream);
                }
            });
            return;
        }

        TableWriter.WriteFile(folder.Root, schema, format, table =>
        {
            foreach (var row in parts.SelectMany(part => Part.Rows(part, schema, format)))
            {
                cancellation.ThrowIfCancellationRequested();
                Copy(row, schema, table);
            }
        });
    }

    private static void Copy(TableReader row, TableSchema schema, TableWriter table)
    {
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
