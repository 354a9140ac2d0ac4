namespace CoVaR.Gpu.Workflows.Results;

/// <summary>An estimate in the ranking: a measure averaged over the dates, or at the latest.</summary>
internal sealed record RankingColumn(string Measure, bool IsLast)
{
    private static readonly string[] InEveryRanking = ["delta_covar", "last_delta_covar", "var", "beta"];

    public string Name => IsLast ? $"last_{Measure}" : Measure;

    /// <summary>The measures that have a column in this run's ranking.</summary>
    public static HashSet<string> Measures(RunRecord record) =>
        ["delta_covar", "var", "beta", .. Further(record).Select(column => column.Measure)];

    /// <summary>Those that a run adds: for the measures that it asked for, and any that it ranks by.</summary>
    public static List<RankingColumn> Further(RunRecord record) =>
        [
            .. record
                .Measures.Select(measure => measure.Name)
                .Where(
                    name => !MeasureRecord.Standard.Contains(name) || record.Scenarios.Any(own => own.RankBy == name)
                )
                .SelectMany(name => new RankingColumn[] { new(name, IsLast: false), new(name, IsLast: true) })
                .Where(column => !InEveryRanking.Contains(column.Name)),
        ];
}
