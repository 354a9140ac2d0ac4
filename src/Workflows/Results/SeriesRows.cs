using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A series of measures under its scenario.</summary>
internal sealed record ListedSeries(string Scenario, RiskSeries Series)
{
    public RowKey Key { get; } = new(Scenario, Series.System, Series.Institution, Words.Of(Series.Model), Series.Tau);
}

/// <summary>Writes the tables that describe series of measures.</summary>
internal static class SeriesRows
{
    /// <summary>Takes the series by scenario, model, system and rising τ.</summary>
    public static void Add(Part part, IReadOnlyList<ListedSeries> all)
    {
        part.Add(Tables.Measures, all, WriteMeasures);
        part.Add(Tables.NextPeriod, all.Where(listed => listed.Series.Forecast is not null), (table, listed) =>
            WriteDate(table, listed.Key, listed.Series.Forecast!.Value)
        );
        part.Add(
            Tables.Crossings,
            all.Zip(all.Skip(1), (lower, upper) => new Neighbours(lower.Key, upper)).Where(pair => pair.DifferInTauOnly),
            WriteCrossings
        );
        part.Add(
            Tables.VarComparison,
            all.Where(listed => (listed.Series.CovarOnSystemVar ?? listed.Series.DeltaCovarOnSystemVar) is not null),
            WriteComparisons
        );
        part.Add(Tables.Contributions, all, WriteContribution);
    }

    private static void WriteMeasures(TableWriter table, ListedSeries listed)
    {
        foreach (var measures in listed.Series.Measures)
        {
            WriteDate(table, listed.Key, measures);
        }
    }

    private static void WriteDate(TableWriter table, RowKey key, in RiskMeasures measures)
    {
        table.Key(key).Date(measures.Date).Text("var").Estimate(measures.Var).EndRow();
        table.Key(key).Date(measures.Date).Text("covar").Estimate(measures.Covar).EndRow();
        table.Key(key).Date(measures.Date).Text("delta_covar").Estimate(measures.DeltaCovar).EndRow();
        if (measures.Beta is not null)
        {
            table.Key(key).Date(measures.Date).Text("beta").Estimate(measures.Beta).EndRow();
        }
    }

    private static void WriteCrossings(TableWriter table, Neighbours pair)
    {
        var series = pair.Upper.Series;
        table
            .Key(pair.Upper.Key)
            .Number(pair.Lower.Tau)
            .Count(series.Measures.Count)
            .Count(series.VarCrossings)
            .Count(series.CovarCrossings)
            .EndRow();
    }

    private static void WriteComparisons(TableWriter table, ListedSeries listed)
    {
        void Write(string measure, VarComparison? line)
        {
            if (line is not null)
            {
                table.Key(listed.Key).Text(measure).Number(line.Delta0).Number(line.Delta1).Number(line.StandardError).Number(line.PValue).EndRow();
            }
        }

        Write("covar", listed.Series.CovarOnSystemVar);
        Write("delta_covar", listed.Series.DeltaCovarOnSystemVar);
    }

    private static void WriteContribution(TableWriter table, ListedSeries listed)
    {
        var (series, last) = (listed.Series, listed.Series.Measures[^1]);
        table
            .Key(listed.Key)
            .Text(Words.Of(series.Converged ? FitStatus.Ok : FitStatus.Unconverged))
            .Estimate(series.AverageDeltaCovar)
            .Date(last.Date)
            .Estimate(last.DeltaCovar)
            .Estimate(series.AverageVar)
            .Estimate(series.AverageBeta)
            .EndRow();
    }

    private sealed record Neighbours(RowKey Lower, ListedSeries Upper)
    {
        public bool DifferInTauOnly => Lower with { Tau = Upper.Key.Tau } == Upper.Key;
    }
}
