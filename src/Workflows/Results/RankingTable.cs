using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A <see cref="Standing"/> without its estimates, which the series has.</summary>
internal readonly record struct Ranks(int Rank, int Lower, int Upper, int Top, double TopProbability)
{
    public static Ranks? Of(Standing? standing) =>
        standing is null ? null : new(standing.Rank, standing.RankLower, standing.RankUpper, standing.Top, standing.TopProbability);
}

/// <summary>A series with its place among those of its scenario, system, model and τ.</summary>
/// <param name="Figures">The series.</param>
/// <param name="RankBy">The measure that its scenario ranks by.</param>
/// <param name="OnAverage">Its place by the average; null if it lacks that measure.</param>
/// <param name="AtLatest">Its place at the latest date; null also if it ends earlier.</param>
internal sealed record RankedSeries(SeriesFigures Figures, string RankBy, Ranks? OnAverage, Ranks? AtLatest)
{
    public RowKey Key => Figures.Key;

    /// <summary>The latest date at which any of its rivals is ranked.</summary>
    public DateOnly Latest { get; init; }

    /// <summary>Whether its average covers other dates than most; null if that is not known.</summary>
    public bool? CoversOtherDates { get; init; }

    /// <summary>The dates of the average that is ranked, or without one those of ΔCoVaR.</summary>
    public DateSpan Dates => (Figures.Of(RankBy) ?? Figures.Of("delta_covar")!).Dates;

    /// <summary>A measure at the <see cref="Latest"/> date; null if it ends earlier.</summary>
    public Estimate? Last(string measure) =>
        Figures.Of(measure) is { } figures && figures.Dates.Last == Latest ? figures.Last : null;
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
        foreach (var series in ranking.Where(series => series.OnAverage is not null))
        {
            var figures = series.Figures;
            var dates = series.Dates;
            table.Key(series.Key).Text(figures.Status);
            Write(table, series.OnAverage).Estimate(figures.Average("delta_covar")).Date(dates.Last);
            Write(table, series.AtLatest).Estimate(series.Last("delta_covar"));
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

    private static TableWriter Write(TableWriter table, Ranks? ranks) =>
        table
            .CountOrEmpty(ranks?.Rank)
            .CountOrEmpty(ranks?.Lower)
            .CountOrEmpty(ranks?.Upper)
            .CountOrEmpty(ranks?.Top)
            .Number(ranks?.TopProbability);

    /// <summary>Those that lack the measure come last, in the order of the returns.</summary>
    private static List<RankedSeries> Rank(List<SeriesFigures> rivals, string rankBy, RankNoise noise)
    {
        // They share their model, so its key makes no difference.
        var contributions = rivals.Select(own =>
            new Contribution(own.Key.System, own.Key.Institution, default, own.Key.Tau, own.ByMeasure())
        );
        var entries = Ranking.Of(contributions, KnownMeasures.Named(rankBy), noise).ToDictionary(entry => entry.Institution);
        RankingEntry? EntryOf(SeriesFigures own) => entries.GetValueOrDefault(own.Key.Institution);
        var ranked = rivals.ConvertAll(own =>
            new RankedSeries(own, rankBy, Ranks.Of(EntryOf(own)?.Average), Ranks.Of(EntryOf(own)?.Last))
        );
        var latest = ranked
            .Where(series => series.OnAverage is not null || entries.Count == 0)
            .Max(series => series.Dates.Last);
        var areDatesKnown = ranked.TrueForAll(series => series.Dates.Count > 0);
        return
        [
            .. ranked
                .OrderBy(series => series.OnAverage?.Rank ?? int.MaxValue)
                .Select(series =>
                    series with
                    {
                        Latest = latest,
                        CoversOtherDates = areDatesKnown ? EntryOf(series.Figures)?.CoversOtherDates : null,
                    }
                ),
        ];
    }
}
