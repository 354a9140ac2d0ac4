using System.Runtime.InteropServices;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>
/// What the ranking, or a monitor's history, says of each series. A table that was cut short at the end of a row is
/// well formed, and only comparing it with another tells.
/// </summary>
internal sealed class RankedSlices
{
    private readonly Dictionary<RowKey, Entry> series = [];
    private readonly Dictionary<SliceKey, int> bestRanks = [];
    private readonly Dictionary<string, string> names = [];
    private readonly ResultFolder folder;
    private readonly TableSchema table;

    /// <summary>A monitor's ranks are those of each series' last date up to <paramref name="asOf"/>.</summary>
    public RankedSlices(ResultFolder folder, DateOnly? asOf)
    {
        this.folder = folder;
        table = folder.Record.Files.Contains(folder.FileName(Tables.Ranking)) ? Tables.Ranking : Tables.History;
        var isHistory = table == Tables.History;
        foreach (var row in folder.Rows(table))
        {
            // An empty cell is reported, with its row, when the table itself is copied.
            var date = row.Date(isHistory ? "date" : "last_date");
            ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(series, KeyOf(row), out var isKnown);
            var keepsRank = isKnown && isHistory && date > asOf;
            var rank = keepsRank ? entry.Rank : (int)(row.Number("rank") ?? int.MaxValue);
            entry = new Entry(rank, date, row.Text("status") == "ok");
        }

        foreach (var (key, entry) in series)
        {
            var slice = SliceKey.Of(key);
            bestRanks[slice] = Math.Min(entry.Rank, bestRanks.GetValueOrDefault(slice, int.MaxValue));
        }
    }

    public IEnumerable<SliceKey> Keys => bestRanks.Keys;

    public int? BestRank(SliceKey key) => bestRanks.TryGetValue(key, out var rank) ? rank : null;

    public bool IsConverged(RowKey key) => !series.TryGetValue(key, out var entry) || entry.IsConverged;

    /// <summary>
    /// Checks that the measures have every ranked series to its last date, and the ranking every series.
    /// </summary>
    public void Check(IReadOnlyList<Stretch> measures)
    {
        var record = folder.Record;
        var standard = record.Measures.Where(measure => MeasureRecord.Standard.Contains(measure.Name)).ToList();
        var rowsADate = standard.SelectMany(measure => measure.DatedIn).CountBy(model => model).ToDictionary();

        // A series may lack a further measure, or have it for fewer dates, and is then not ranked by it.
        var ranksAll = record
            .Scenarios.Where(scenario => MeasureRecord.Standard.Contains(scenario.RankBy))
            .Select(scenario => scenario.Name)
            .ToHashSet();
        var ends = new Dictionary<RowKey, Stretch>();
        foreach (var stretch in measures)
        {
            ends[stretch.Key] = stretch;
        }

        foreach (var (key, entry) in series)
        {
            var end = ends.GetValueOrDefault(key);
            var endsEarly = end?.LastDate is null || end.LastDate < entry.LastDate;
            if (endsEarly
                || (end!.LastDate == entry.LastDate && end.RowsAtLastDate < rowsADate.GetValueOrDefault(key.Model)))
            {
                throw Lacks(Tables.Measures, key, table);
            }
        }

        foreach (var (key, end) in ends.Where(pair => ranksAll.Contains(pair.Key.Scenario)))
        {
            if (!series.TryGetValue(key, out var entry) || (table == Tables.History && entry.LastDate < end.LastDate))
            {
                throw Lacks(table, key, Tables.Measures);
            }
        }
    }

    private RowKey KeyOf(TableReader row)
    {
        string Shared(string column)
        {
            var name = row.Text(column);
            return names.TryAdd(name, name) ? name : names[name];
        }

        return new(Shared("scenario"), Shared("system"), Shared("institution"), Shared("model"), row.Value("tau"));
    }

    private InputException Lacks(TableSchema lacking, RowKey key, TableSchema witness) =>
        TableReader.Damaged(
            folder.PathOf(folder.FileName(lacking)),
            $"it lacks rows for '{key.Institution}' on '{key.System}' in the scenario '{key.Scenario}', "
                + $"which {folder.FileName(witness)} has."
        );

    private readonly record struct Entry(int Rank, DateOnly? LastDate, bool IsConverged);
}
