using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>
/// What the ranking says of each slice of measures. A table that was cut short at the end of a row is well formed, and only this tells.
/// </summary>
internal sealed class RankedSlices
{
    private readonly Dictionary<SliceKey, Tally> tallies = [];
    private readonly ResultFolder folder;
    private (SliceKey Key, Tally? Tally) current;

    public RankedSlices(ResultFolder folder)
    {
        this.folder = folder;
        foreach (var row in folder.Rows(Tables.Ranking))
        {
            var key = Excerpts.Measures.KeyOf(row);
            var tally = tallies.GetValueOrDefault(key) ?? (tallies[key] = new Tally());

            // An empty cell is reported, with its row, when the ranking itself is copied.
            tally.BestRank = Math.Min(tally.BestRank, (int)row.Value("rank"));
            var last = row.Date("last_date") ?? tally.LastDate;
            tally.EndsTogether &= tally.RowsADate == 0 || last == tally.LastDate;
            tally.LastDate = last < tally.LastDate ? last : tally.LastDate;
            tally.RowsADate += row.Text("model") == Words.Of(QuantileModel.Dynamic) ? 4 : 3;
        }
    }

    public IEnumerable<SliceKey> Keys => tallies.Keys;

    public int? BestRank(SliceKey key) => tallies.GetValueOrDefault(key)?.BestRank;

    /// <summary>The rows that the slice has for each date: a measure of each series.</summary>
    public int RowsADate(SliceKey key) => tallies[key].RowsADate;

    /// <summary>Counts off a row of measures.</summary>
    public void Meet(SliceKey key, TableReader row)
    {
        if (key != current.Key)
        {
            current = (key, tallies.GetValueOrDefault(key));
        }

        var tally = current.Tally ?? throw Lacks(Tables.Ranking, key, Tables.Measures);
        tally.LastRowsMet += row.Date("date") >= tally.LastDate ? 1 : 0;
    }

    /// <summary>Checks that every ranked series had each of its measures at its last date, and that no other series had.</summary>
    public void CheckAllMet()
    {
        foreach (var (key, tally) in tallies)
        {
            if (tally.LastRowsMet < tally.RowsADate)
            {
                throw Lacks(Tables.Measures, key, Tables.Ranking);
            }

            if (tally.LastRowsMet > tally.RowsADate && tally.EndsTogether)
            {
                throw Lacks(Tables.Ranking, key, Tables.Measures);
            }
        }
    }

    private InputException Lacks(TableSchema table, SliceKey key, TableSchema witness) =>
        TableReader.Damaged(
            folder.PathOf(folder.FileName(table)),
            $"it lacks rows for '{key.Institution}' on '{key.System}' in the scenario '{key.Scenario}', which {folder.FileName(witness)} has."
        );

    private sealed class Tally
    {
        public int BestRank { get; set; } = int.MaxValue;

        /// <summary>The earliest of the series' last dates.</summary>
        public DateOnly LastDate { get; set; } = DateOnly.MaxValue;

        public bool EndsTogether { get; set; } = true;

        public int RowsADate { get; set; }

        public int LastRowsMet { get; set; }
    }
}
