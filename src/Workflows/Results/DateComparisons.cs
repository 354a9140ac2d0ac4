using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Writes the tables of a monitor that compare institutions. Only the dates that the parts hold are ranked.
/// </summary>
internal static class DateComparisons
{
    /// <summary>Dates that are ranked side by side before their rows are written.</summary>
    private const int DatesAtOnce = 256;

    public static void Write(ResultFolder folder, IReadOnlyList<string> parts, Workers workers)
    {
        var record = folder.Record;
        void Write(TableSchema schema, Action<TableWriter> writeRows) =>
            TableWriter.WriteFile(folder.Root, schema, record.TableFormat, writeRows);

        var rankings = Read(record, parts, workers.Cancellation);
        Write(Tables.History, table => WriteHistory(table, folder, rankings, workers));
        Write(Tables.Totals, table => WriteTotals(table, folder, rankings, workers.Cancellation));
        if (record.Axes.Count > 0)
        {
            Write(Tables.Scenarios, table => SensitivityTable.WriteScenarios(table, record));
        }
    }

    private static RowKey RankingOf(TableReader row) =>
        new(row.Text("scenario"), row.Text("system"), "", row.Text("model"), row.Value("tau"));

    /// <summary>For each scenario, model, system and τ, its measures by date.</summary>
    private static List<IGrouping<RowKey, CrossSection>> Read(
        RunRecord record,
        IReadOnlyList<string> parts,
        CancellationToken cancellation
    )
    {
        var sections = new Dictionary<SectionKey, List<Figure>>();
        var texts = new Dictionary<string, string>();
        string Shared(string text) => texts.TryAdd(text, text) ? text : texts[text];

        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            var errors = Part.Rows(part, MonitorTables.Errors, record.TableFormat);
            foreach (var (row, error) in Part.Rows(part, Tables.Measures, record.TableFormat).Zip(errors))
            {
                var key = new SectionKey(RankingOf(row), row.Date("date")!.Value, row.Text("measure"));
                var institution = Shared(row.Text("institution"));
                var group = record.Groups?.GetValueOrDefault(institution) ?? "";
                var value = row.Estimate() with { SharedSd = error.Value("shared_sd") };
                sections.TryAdd(key, []);
                sections[key].Add(new Figure(institution, group, Shared(error.Text("status")), value));
            }
        }

        List<string> names = [.. record.Measures.Select(measure => measure.Name)];
        var measures = names.ToDictionary(name => name, name => KnownMeasures.Named(name));
        CrossSection SectionOf(SectionKey key, List<Figure> figures) =>
            new(key.Ranking, key.Date, measures[key.Measure], figures);

        return
        [
            .. sections
                .OrderBy(pair => pair.Key.Date)
                .ThenBy(pair => names.IndexOf(pair.Key.Measure))
                .Select(pair => SectionOf(pair.Key, pair.Value))
                .GroupBy(section => section.Key)
                .OrderBy(ranking => ranking.Key, new SeriesOrder(record)),
        ];
    }

    private static void WriteHistory(
        TableWriter table,
        ResultFolder folder,
        List<IGrouping<RowKey, CrossSection>> rankings,
        Workers workers
    )
    {
        var rankBy = folder.Record.Scenarios.ToDictionary(scenario => scenario.Name, scenario => scenario.RankBy);
        var noise = new RankNoise();
        using var earlier = new EarlierRows(folder, Tables.History, RankingOf);
        foreach (var ranking in rankings)
        {
            var before = new Dictionary<string, Place>();
            var kept = NotingLastPlaces(earlier.Through(ranking.Key), ranking.Key, before);
            JoinedTable.CopyByName(kept, Tables.History, table, workers.Cancellation);

            var ranked = ranking.Where(section => section.Measure.Name == rankBy[ranking.Key.Scenario]);
            foreach (var sections in ranked.Chunk(DatesAtOnce))
            {
                foreach (var rows in workers.Map(sections, section => new HistoryRows(section, noise)))
                {
                    rows.Write(table, before);
                    before = rows.Places();
                }
            }
        }

        JoinedTable.CopyByName(earlier.Through(null), Tables.History, table, workers.Cancellation);
    }

    /// <summary>Passes the rows on, and leaves in <paramref name="places"/> those of the ranking's last date.</summary>
    private static IEnumerable<TableReader> NotingLastPlaces(
        IEnumerable<TableReader> rows,
        RowKey ranking,
        Dictionary<string, Place> places
    )
    {
        DateOnly? date = null;
        foreach (var row in rows)
        {
            if (RankingOf(row) == ranking)
            {
                if (row.Date("date") != date)
                {
                    date = row.Date("date");
                    places.Clear();
                }

                places[row.Text("institution")] = new Place(row.Value("mean"), (int)row.Value("rank"));
            }

            yield return row;
        }
    }

    private static void WriteTotals(
        TableWriter table,
        ResultFolder folder,
        List<IGrouping<RowKey, CrossSection>> rankings,
        CancellationToken cancellation
    )
    {
        using var earlier = new EarlierRows(folder, Tables.Totals, RankingOf);
        foreach (var ranking in rankings)
        {
            JoinedTable.CopyByName(earlier.Through(ranking.Key), Tables.Totals, table, cancellation);
            foreach (var section in ranking)
            {
                TotalRows.Write(table, section);
            }
        }

        JoinedTable.CopyByName(earlier.Through(null), Tables.Totals, table, cancellation);
    }

    private readonly record struct SectionKey(RowKey Ranking, DateOnly Date, string Measure);
}
