using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A series with its place among those of its scenario, system, model and τ.</summary>
/// <param name="Figures">The series.</param>
/// <param name="RankBy">The measure that its scenario ranks by.</param>
/// <param name="Entry">Its place; null if it lacks that measure.</param>
internal sealed record RankedSeries(SeriesFigures Figures, string RankBy, RankingEntry? Entry)
{
    public RowKey Key => Figures.Key;

    /// <summary>The latest date at which any of its rivals is ranked.</summary>
    public DateOnly Latest { get; init; }

    /// <summary>Whether its average covers other dates than most; null if that is not known.</summary>
    public bool? CoversOtherDates { get; init; }

    /// <summary>The dates of the average that is ranked, or without one those of ΔCoVaR.</summary>
    public DateSpan Dates => (Figures.ByMeasure.GetValueOrDefault(RankBy) ?? Figures.ByMeasure["delta_covar"]).Dates;

    /// <summary>A measure at the <see cref="Latest"/> date; null if it ends earlier.</summary>
    public Estimate? Last(string measure) =>
        Figures.ByMeasure.TryGetValue(measure, out var figures) && figures.Dates.Last == Latest ? figures.Last : null;
}

/// <summary>Ranks the series that the parts hold, and writes the ranking.</summary>
internal static class RankingTable
{
    /// <summary>The series of each scenario, system, model and τ, in that order, and each by rank.</summary>
    public static IReadOnlyList<List<RankedSeries>> Rank(
        IEnumerable<SeriesFigures> all, RunRecord record, Workers workers
    )
    {
        var scenarios = record.Scenarios.Index().ToDictionary(scenario => scenario.Item.Name);
        var models = record.Models.Select(model => model.Name).ToList();
        var groups = all.GroupBy(series => series.Key with { Institution = "" })
            .OrderBy(group => scenarios[group.Key.Scenario].Index)
            .ThenBy(group => group.Key.System, StringComparer.Ordinal)
            .ThenBy(group => models.IndexOf(group.Key.Model))
            .ThenBy(group => group.Key.Tau)
            .ToList();
        var noise = new RankNoise();
        return workers.Map(groups, group => Rank([.. group], scenarios[group.Key.Scenario].Item.RankBy, noise));
    }

    /// <summary>A series that lacks the measure has no row.</summary>
    public static void Write(TableWriter table, IReadOnlyList<RankedSeries> ranking, RunRecord record)
    {
        var further = RankingColumn.Further(record);
        foreach (var series in ranking.Where(series => series.Entry is not null))
        {
            var figures = series.Figures;
            var dates = series.Dates;
            table.Key(series.Key).Text(figures.Status);
            Write(table, series.Entry?.Average).Estimate(figures.Average("delta_covar")).Date(dates.Last);
            Write(table, series.Entry?.Last).Estimate(series.Last("delta_covar"));
            table.Estimate(figures.Average("var")).Estimate(figures.Average("beta"));
            _ = dates.Count > 0 ? table.Date(dates.First).Count(dates.Count) : table.Empty().Empty();
            table.CountOrEmpty(series.CoversOtherDates is { } other ? Convert.ToInt32(other) : null);
            table.Text(series.RankBy).Text(record.Groups?.GetValueOrDefault(series.Key.Institution));
            foreach (var column in further)
            {
                table.Estimate(column.IsLast ? series.Last(column.Measure) : figures.Average(column.Measure));
            }

            table.EndRow();
        }
    }

    private static TableWriter Write(TableWriter table, Standing? standing) =>
        table
            .CountOrEmpty(standing?.Rank)
            .CountOrEmpty(standing?.RankLower)
            .CountOrEmpty(standing?.RankUpper)
            .CountOrEmpty(standing?.Top)
            .Number(standing?.TopProbability);

    /// <summary>Those that lack the measure come last, in the order of the returns.</summary>
    private static List<RankedSeries> Rank(List<SeriesFigures> rivals, string rankBy, RankNoise noise)
    {
        // They share their model, so its key makes no difference.
        var contributions = rivals.Select(own =>
            new Contribution(own.Key.System, own.Key.Institution, default, own.Key.Tau, own.ByMeasure)
        );
        var entries = Ranking.Of(contributions, KnownMeasures.Named(rankBy), noise).ToDictionary(entry => entry.Institution);
        var ranked =
            rivals.ConvertAll(own => new RankedSeries(own, rankBy, entries.GetValueOrDefault(own.Key.Institution)));
        var latest = ranked
            .Where(series => series.Entry is not null || entries.Count == 0)
            .Max(series => series.Dates.Last);
        var areDatesKnown = ranked.TrueForAll(series => series.Dates.Count > 0);
        return
        [
            .. ranked
                .OrderBy(series => series.Entry?.Average.Rank ?? int.MaxValue)
                .Select(series =>
                    series with
                    {
                        Latest = latest,
                        CoversOtherDates = areDatesKnown ? series.Entry?.CoversOtherDates : null,
                    }
                ),
        ];
    }
}
