using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// How far each institution's measures and rank move along one axis of a study while the other axes are held.
/// </summary>
internal static class SensitivityTable
{
    public static void WriteScenarios(TableWriter table, RunRecord record)
    {
        foreach (var scenario in record.Scenarios)
        {
            foreach (var axis in record.Axes)
            {
                table.Text(scenario.Name).Text(axis.Name).Text(scenario.Axes[axis.Name]).EndRow();
            }
        }
    }

    /// <summary>One row for each axis and series, keyed by the scenario of the first alternative that has the series.</summary>
    public static void Write(TableWriter table, RunRecord record, IReadOnlyList<RankedSeries> ranking)
    {
        var byScenario = ranking.ToLookup(series => series.Key.Scenario);
        foreach (var axis in record.Axes)
        {
            foreach (
                var line in record.Scenarios.GroupBy(scenario =>
                    string.Join('\0', record.Axes.Where(other => other != axis).Select(other => scenario.Axes[other.Name]))
                )
            )
            {
                WriteLine(table, axis.Name, [.. line.Select(scenario => byScenario[scenario.Name].ToList())]);
            }
        }
    }

    private static void WriteLine(TableWriter table, string axis, List<List<RankedSeries>> alternatives)
    {
        // Where each alternative has a single model, system or τ, the axis may be what changes it, so it cannot be matched on.
        bool Single<T>(Func<RowKey, T> part) => alternatives.TrueForAll(rows => rows.Select(series => part(series.Key)).Distinct().Count() <= 1);
        var (oneSystem, oneModel, oneTau) = (Single(key => key.System), Single(key => key.Model), Single(key => key.Tau));
        var matches = alternatives
            .SelectMany(rows => rows)
            .GroupBy(series => new RowKey(
                "",
                oneSystem ? "" : series.Key.System,
                series.Key.Institution,
                oneModel ? "" : series.Key.Model,
                oneTau ? 0 : series.Key.Tau
            ));
        foreach (var same in matches)
        {
            var first = same.First();
            void Range(string measure)
            {
                double? Mean(RankedSeries series) => series.Figures.Average(measure)?.Mean;
                table.Number(Mean(first)).Number(same.Min(Mean)).Number(same.Max(Mean));
            }

            table.Key(first.Key).Text(axis).Count(same.Count());
            Range("beta");
            Range("delta_covar");
            table.CountOrEmpty(Rank(first)).CountOrEmpty(same.Min(Rank)).CountOrEmpty(same.Max(Rank));
            table.Text(first.RankBy);
            Range(first.RankBy);
            table.EndRow();
        }
    }

    private static int? Rank(RankedSeries series) => series.OnAverage?.Rank;
}
