using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>A row with its number in the table, from 1.</summary>
internal readonly record struct NumberedRow(TableReader Cells, long Number)
{
    public static IEnumerable<NumberedRow> All(IEnumerable<TableReader> rows) =>
        rows.Select((row, index) => new NumberedRow(row, index + 1));
}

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
    public long Run(IEnumerable<TableReader> rows, Shelf shelf, CancellationToken cancellation) =>
        Run(NumberedRow.All(rows), shelf, cancellation);

    /// <summary>Returns the number of rows.</summary>
    public long Run(IEnumerable<NumberedRow> rows, Shelf shelf, CancellationToken cancellation)
    {
        using var block = new ColumnBlock(shelf.Excerpt);
        var key = default(SliceKey);
        var place = default(Place);
        var admitted = false;
        var count = 0L;
        void Flush()
        {
            if (block.Rows > 0)
            {
                shelf.Add(key, place, block.Take());
            }
        }

        foreach (var (row, number) in rows)
        {
            count++;
            var next = KeyOf(row);
            if (next != key || block.Rows == MostRowsInBlock)
            {
                cancellation.ThrowIfCancellationRequested();
                Flush();
                key = next;
                place = Placed(key, number);
                admitted = shelf.Admits(key, place, IsWanted(key));
            }

            if (admitted && block.Add(row) is { } column)
            {
                throw Damaged(number, $", column '{column}' has no value.");
            }
        }

        Flush();
        return count;
    }

    /// <exception cref="InputException">The slice, which has this row, is not one of the run's.</exception>
    public Place Placed(SliceKey key, long row) =>
        PlaceOf(key)
            ?? throw Damaged(row, $" is about '{key.Subject}' in '{key.Scenario}', which the run does not have.");

    // Rows are numbered as a spreadsheet shows them, with the header as the first.
    private InputException Damaged(long row, string cause) => TableReader.Damaged(Source, $"row {row + 1}{cause}");
}
