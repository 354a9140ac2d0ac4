using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A series with its place among those of its scenario, system, model and τ.</summary>
internal sealed record RankedSeries(RowKey Key, string Status, Standing Average, DateOnly LastDate, Standing? Last, Estimate Var, Estimate Beta);

/// <summary>Ranks the contributions that the parts hold, and writes the ranking.</summary>
internal static class RankingTable
{
    /// <summary>The series by scenario, system, model, τ and rank.</summary>
    public static IReadOnlyList<RankedSeries> Rank(IEnumerable<TableReader> contributions, RunRecord record, Workers workers)
    {
        var scenarios = record.Scenarios.Select((scenario, place) => KeyValuePair.Create(scenario.Name, place)).ToDictionary();
        var groups = contributions
            .Select(Read)
            .GroupBy(row => row.Key with { Institution = "" })
            .OrderBy(group => scenarios[group.Key.Scenario])
            .ThenBy(group => group.Key.System, StringComparer.Ordinal)
            .ThenBy(group => group.First().Contribution.Model)
            .ThenBy(group => group.Key.Tau)
            .ToList();
        return [.. workers.Map(groups, RankGroup).SelectMany(ranked => ranked)];
    }

    public static void Write(TableWriter table, IReadOnlyList<RankedSeries> ranking)
    {
        foreach (var series in ranking)
        {
            Write(table.Key(series.Key).Text(series.Status), series.Average).Date(series.LastDate);
            Write(table, series.Last).Estimate(series.Var).Estimate(series.Beta).EndRow();
        }
    }

    private static TableWriter Write(TableWriter table, Standing? standing) =>
        (
            standing is null
                ? table.Empty().Empty().Empty().Empty().Empty()
                : table.Count(standing.Rank).Count(standing.RankLower).Count(standing.RankUpper).Count(standing.Top).Number(standing.TopProbability)
        ).Estimate(standing?.DeltaCovar);

    private static Unranked Read(TableReader row)
    {
        var key = row.Key();
        var model = Enum.Parse<QuantileModel>(key.Model, ignoreCase: true);
        var contribution = new Contribution(
            key.System,
            key.Institution,
            model,
            key.Tau,
            new Dictionary<string, Figures> { ["delta_covar"] = new(new DateSpan(default, row.Date("last_date")!.Value, 0), row.Estimate("delta_covar"), row.Estimate("last_delta_covar")) }
        );
        return new Unranked(key, row.Text("status"), contribution, row.Estimate("var"), row.Estimate("beta"));
    }

    private static List<RankedSeries> RankGroup(IEnumerable<Unranked> group)
    {
        var byInstitution = group.ToDictionary(row => row.Key.Institution);
        return
        [
            .. Ranking
                .Of(group.Select(row => row.Contribution), new DeltaCovar())
                .Select(entry =>
                {
                    var row = byInstitution[entry.Institution];
                    return new RankedSeries(row.Key, row.Status, entry.Average, row.Contribution.ByMeasure["delta_covar"].Dates.Last, entry.Last, row.Var, row.Beta);
                }),
        ];
    }

    private sealed record Unranked(RowKey Key, string Status, Contribution Contribution, Estimate Var, Estimate Beta);
}
