using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Brings one of a monitor's joined tables up to date: each series' earlier rows, then those of the parts.
/// </summary>
internal static class SplicedTable
{
    public static void Write(
        ResultFolder folder,
        TableSchema schema,
        IReadOnlyList<string> parts,
        CancellationToken cancellation
    )
    {
        if (Tables.IsAlwaysWritten(schema) || Rows(folder, schema, parts).Any())
        {
            TableWriter.WriteFile(folder.Root, schema, folder.Record.TableFormat, table =>
                JoinedTable.CopyByName(Rows(folder, schema, parts), schema, table, cancellation)
            );
        }
        else
        {
            File.Delete(folder.PathOf(folder.FileName(schema)));
        }
    }

    private static IEnumerable<TableReader> Rows(ResultFolder folder, TableSchema schema, IReadOnlyList<string> parts)
    {
        using var earlier = new EarlierRows(folder, schema, row => row.Key());
        foreach (var row in parts.SelectMany(part => Part.Rows(part, schema, folder.Record.TableFormat)))
        {
            foreach (var kept in earlier.Through(row.Key()))
            {
                yield return kept;
            }

            yield return row;
        }

        foreach (var kept in earlier.Through(null))
        {
            yield return kept;
        }
    }
}
