using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>Rows of a dated table that follow each other and have one key.</summary>
/// <param name="key">Their key.</param>
/// <param name="rowsBefore">The rows before the first, without the header.</param>
/// <param name="offset">In CSV, the bytes before the first.</param>
internal sealed class Stretch(RowKey key, long rowsBefore, long offset)
{
    public RowKey Key => key;

    public long RowsBefore => rowsBefore;

    public long Offset => offset;

    public long Rows { get; private set; }

    /// <summary>The date of the last row; null if that cell holds none.</summary>
    public DateOnly? LastDate { get; set; }

    public int RowsAtLastDate { get; private set; }

    public void Count(bool startsDate)
    {
        Rows++;
        RowsAtLastDate = startsDate ? 1 : RowsAtLastDate + 1;
    }
}

/// <summary>
/// Where each series lies in a table that has the key and a date. Few of a large run's series fit the page, and the
/// numbers of the rest are never parsed.
/// </summary>
internal sealed class SeriesIndex
{
    private readonly ResultFolder folder;
    private readonly TableSchema table;
    private readonly bool hasOffsets;

    /// <exception cref="InputException">The table is missing or damaged.</exception>
    public SeriesIndex(ResultFolder folder, TableSchema table, CancellationToken cancellation)
    {
        this.folder = folder;
        this.table = table;
        Path = folder.PathOfKept(folder.FileName(table));
        var isCsv = folder.Has(table) && folder.Record.TableFormat == TableFormat.Csv;
        var scanned = isCsv ? CsvKeyScan.Of(Path, cancellation) : null;
        hasOffsets = scanned is not null;
        Stretches = scanned ?? ReadKeys(cancellation);
    }

    public string Path { get; }

    /// <summary>In the table's order.</summary>
    public IReadOnlyList<Stretch> Stretches { get; }

    /// <summary>The rows of these stretches, which must be in the table's order, each with its number from 1.</summary>
    public IEnumerable<NumberedRow> Rows(IReadOnlyList<Stretch> wanted) =>
        hasOffsets ? RowsAtOffsets(wanted) : RowsInPassing(wanted);

    private List<Stretch> ReadKeys(CancellationToken cancellation)
    {
        var stretches = new List<Stretch>();
        var rows = 0L;
        foreach (var row in folder.Rows(table))
        {
            if (stretches is not [.., var current] || !HasKey(row, current.Key))
            {
                cancellation.ThrowIfCancellationRequested();
                current = new Stretch(row.Key(), rows, offset: 0);
                stretches.Add(current);
            }

            var date = row.Date("date");
            current.Count(startsDate: date != current.LastDate);
            current.LastDate = date;
            rows++;
        }

        return stretches;
    }

    private static bool HasKey(TableReader row, RowKey key) =>
        row.Value("tau") == key.Tau
        && row.Text("institution") == key.Institution
        && row.Text("system") == key.System
        && row.Text("model") == key.Model
        && row.Text("scenario") == key.Scenario;

    private IEnumerable<NumberedRow> RowsAtOffsets(IReadOnlyList<Stretch> wanted)
    {
        if (wanted.Count == 0)
        {
            yield break;
        }

        using var file = File.OpenRead(Path);
        var header = new byte[Stretches[0].Offset];
        file.ReadExactly(header);
        var ends = Stretches.Zip(Stretches.Skip(1)).ToDictionary(pair => pair.First, pair => pair.Second.Offset);
        using var bytes = new MemoryStream();
        foreach (var stretch in wanted)
        {
            bytes.SetLength(header.Length + ends.GetValueOrDefault(stretch, file.Length) - stretch.Offset);
            header.CopyTo(bytes.GetBuffer(), 0);
            file.Position = stretch.Offset;
            file.ReadExactly(bytes.GetBuffer(), header.Length, (int)bytes.Length - header.Length);

            var number = stretch.RowsBefore;
            Stream Open() => new MemoryStream(bytes.GetBuffer(), 0, (int)bytes.Length, writable: false);
            foreach (var row in TableReader.Rows(Open, TableFormat.Csv, Path, table, stretch.RowsBefore))
            {
                yield return new NumberedRow(row, ++number);
            }
        }
    }

    // Parquet decodes a column only when it is asked for, so passing a row costs next to nothing.
    private IEnumerable<NumberedRow> RowsInPassing(IReadOnlyList<Stretch> wanted)
    {
        var next = 0;
        foreach (var row in NumberedRow.All(folder.Rows(table)).TakeWhile(_ => next < wanted.Count))
        {
            var stretch = wanted[next];
            if (row.Number > stretch.RowsBefore)
            {
                yield return row;
                next += row.Number == stretch.RowsBefore + stretch.Rows ? 1 : 0;
            }
        }
    }
}
