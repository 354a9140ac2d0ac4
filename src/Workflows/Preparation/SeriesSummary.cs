using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>A row of the paper's table of summary statistics, with the dates behind it. NaN where there are too few values.</summary>
internal sealed record SeriesSummary(
    string Name,
    int Observations,
    DateOnly? First,
    DateOnly? Last,
    double Mean,
    double Minimum,
    double Maximum,
    double StandardDeviation,
    double Correlation,
    double FirstPercentile
)
{
    /// <summary>
    /// Summarises every series of returns. Each correlation with its system uses the dates that both have.
    /// </summary>
    public static List<SeriesSummary> Of(Panel panel, Func<Series, Series?> systemOf) =>
        [
            .. panel.Returns.Select(series =>
            {
                var system = systemOf(series);
                var known = Enumerable.Range(0, panel.Dates.Count).Where(t => !double.IsNaN(series.Data[t])).ToList();
                var shared = known.FindAll(t => system is not null && !double.IsNaN(system.Data[t]));
                double[] values = [.. known.Select(t => series.Data[t]).Order()];
                return new SeriesSummary(
                    series.Name,
                    values.Length,
                    known.Count == 0 ? null : panel.Dates[known[0]],
                    known.Count == 0 ? null : panel.Dates[known[^1]],
                    ArrayStatistics.Mean(values),
                    SortedArrayStatistics.Minimum(values),
                    SortedArrayStatistics.Maximum(values),
                    ArrayStatistics.StandardDeviation(values),
                    MathNet.Numerics.Statistics.Correlation.Pearson(shared.Select(t => series.Data[t]), shared.Select(t => system!.Data[t])),
                    // Hazen's definition, R's type 5, is the one that the paper's table uses.
                    SortedArrayStatistics.QuantileCustom(values, 0.01, QuantileDefinition.Hazen)
                );
            }),
        ];
}
