using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>Streams one table onto a shelf. Of a slice that the shelf will not take, only the key is read.</summary>
/// <param name="Source">The table's path, for errors.</param>
/// <param name="KeyOf">The slice that a row belongs to.</param>
/// <param name="PlaceOf">A slice's place; null for one that the run cannot have.</param>
/// <param name="IsWanted">Whether the page has any use for a slice.</param>
internal sealed record TableCopy(string Source, Func<TableReader, SliceKey> KeyOf, Func<SliceKey, Place?> PlaceOf, Func<SliceKey, bool> IsWanted)
{
    // Bounds the memory that one enormous slice can take before the shelf turns it away.
    private const int MostRowsInBlock = 100_000;

    /// <summary>Returns the number of rows.</summary>
    public long Run(IEnumerable<TableReader> rows, Shelf shelf, CancellationToken cancellation)
    {
        using var block = new ColumnBlock(shelf.Excerpt);
        var (key, place, admitted, count) = (default(SliceKey), default(Place), false, 0L);
        void Flush()
        {
            if (block.Rows > 0)
            {
                shelf.Add(key, place, block.Take());
            }
        }

        // Rows are numbered as a spreadsheet shows them, with the header as the first.
        InputException Damaged(string cause) => TableReader.Damaged(Source, $"row {count + 1}{cause}");
        foreach (var row in rows)
        {
            count++;
            var next = KeyOf(row);
            if (next != key || block.Rows == MostRowsInBlock)
            {
                cancellation.ThrowIfCancellationRequested();
                Flush();
                (key, place) = (
                    next,
                    PlaceOf(next) ?? throw Damaged($" is about '{next.Subject}' in '{next.Scenario}', which the run does not have.")
                );
                admitted = shelf.Admits(key, place, IsWanted(key));
            }

            if (admitted && block.Add(row) is { } column)
            {
                throw Damaged($", column '{column}' has no value.");
            }
        }

        Flush();
        return count;
    }
}
