using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Writes the tables of a fit that compare institutions or scenarios.</summary>
internal static class Comparisons
{
    public static void Write(ResultFolder folder, IReadOnlyList<string> parts, Workers workers)
    {
        var record = folder.Record;
        void Write(TableSchema schema, Action<TableWriter> writeRows) =>
            TableWriter.WriteFile(folder.Root, schema, record.TableFormat, writeRows);

        var measures = RankingColumn.Measures(record);
        var all = parts.SelectMany(part => FigureRows.Read(part, record.TableFormat, measures));
        var rankings = RankingTable.Rank(all, record, workers);
        var ranking = rankings.SelectMany(rivals => rivals).ToList();
        Write(Tables.Ranking.AsIn(record), table => RankingTable.Write(table, ranking, record));
        if (record.AsOf is not null)
        {
            Write(Tables.History, table => WriteHistory(table, rankings, record));
        }

        if (NetworkTable.Networks(ranking) is { Count: > 0 } networks)
        {
            Write(Tables.Network, table => NetworkTable.Write(table, networks));
        }

        if (record.Axes.Count > 0)
        {
            Write(Tables.Scenarios, table => SensitivityTable.WriteScenarios(table, record));
            Write(Tables.Sensitivity, table => SensitivityTable.Write(table, record, ranking));
        }
    }

    private static void WriteHistory(TableWriter table, IEnumerable<List<RankedSeries>> rankings, RunRecord record)
    {
        var noise = new RankNoise();
        foreach (var rivals in rankings)
        {
            var before = RankingAt(series => series.Before, rivals, record, noise)?.Places() ?? [];
            RankingAt(series => series.Chosen, rivals, record, noise)?.Write(table, before);
        }
    }

    /// <summary>Null if no series has the measure then.</summary>
    private static HistoryRows? RankingAt(
        Func<SeriesFigures, DatedEstimate?> dated,
        List<RankedSeries> rivals,
        RunRecord record,
        RankNoise noise
    )
    {
        Figure FigureOf(SeriesFigures series)
        {
            var group = record.Groups?.GetValueOrDefault(series.Key.Institution) ?? "";
            return new Figure(series.Key.Institution, group, series.Status, dated(series)!.Value);
        }

        var present = rivals
            .Select(series => series.Figures)
            .Where(series => dated(series) is not null)
            .ToList();
        if (present is not [var first, ..])
        {
            return null;
        }

        var measure = KnownMeasures.Named(rivals[0].RankBy);
        var section = new CrossSection(first.Key, dated(first)!.Date, measure, present.ConvertAll(FigureOf));
        return new HistoryRows(section, noise);
    }
}
