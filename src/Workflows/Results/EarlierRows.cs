using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// The rows of a monitor's table that an update keeps: those dated before its scenario's first new date. They are the
/// same before and after the table is replaced, so an update that was killed at any point can simply be done again.
/// </summary>
internal sealed class EarlierRows : IDisposable
{
    private readonly IEnumerator<TableReader> rows;
    private readonly Func<TableReader, RowKey> keyOf;
    private readonly SeriesOrder order;
    private RowKey? waiting;

    /// <summary>Opens the table. A folder that is not being updated has no earlier rows.</summary>
    public EarlierRows(ResultFolder folder, TableSchema table, Func<TableReader, RowKey> keyOf)
    {
        var from = folder.Record.UpdatedFrom;
        bool IsKept(TableReader row) => row.Date("date") < from!.GetValueOrDefault(row.Text("scenario"));

        this.keyOf = keyOf;
        order = new SeriesOrder(folder.Record);
        rows = (from is null ? [] : folder.Rows(table)).Where(IsKept).GetEnumerator();
        Advance();
    }

    /// <summary>The rows not yet given, up to the last of this series; with no series, all of them.</summary>
    public IEnumerable<TableReader> Through(RowKey? series)
    {
        while (waiting is not null && (series is null || order.Compare(waiting, series) <= 0))
        {
            yield return rows.Current;
            Advance();
        }
    }

    public void Dispose() => rows.Dispose();

    private void Advance() => waiting = rows.MoveNext() ? keyOf(rows.Current) : null;
}
