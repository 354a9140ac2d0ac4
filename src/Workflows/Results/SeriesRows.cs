using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A series of measures under its scenario, with the date that <c>--as-of</c> gave.</summary>
internal sealed record ListedSeries(Scenario Scenario, RiskSeries Series, DateOnly? AsOf)
{
    public RowKey Key { get; } =
        new(Scenario.Name, Series.System, Series.Institution, Words.Of(Series.Model), Series.Tau);
}

/// <summary>Writes the tables that describe series of measures.</summary>
internal static class SeriesRows
{
    /// <summary>Takes the series by scenario, model, system and rising τ.</summary>
    public static void Add(Part part, IReadOnlyList<ListedSeries> all)
    {
        part.Add(Tables.Measures, all, WriteMeasures);
        part.Add(Tables.NextPeriod, all.Where(listed => listed.Series.ForecastDate is not null), WriteForecasts);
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
        part.Add(Tables.Figures, all, FigureRows.Write);
    }

    /// <summary>Date by date, and within a date in the order of the measures.</summary>
    private static void WriteMeasures(TableWriter table, ListedSeries listed)
    {
        DatedRows[] measures = [.. listed.Series.ByMeasure.Select(own => new DatedRows(own.Key, own.Value))];
        foreach (var date in AllDates(listed.Series))
        {
            foreach (var measure in measures)
            {
                measure.WriteIfNext(table, listed.Key, date);
            }
        }
    }

    /// <summary>Under <c>--dates last</c>, a measure whose data end early has a last date of its own.</summary>
    private static IEnumerable<DateOnly> AllDates(RiskSeries series) =>
        series.Dates.Count > 1 ? series.Dates : series.ByMeasure.Values.SelectMany(own => own.Dates).Distinct().Order();

    private static void WriteForecasts(TableWriter table, ListedSeries listed)
    {
        foreach (var (name, measure) in listed.Series.ByMeasure.Where(own => own.Value.Forecast is not null))
        {
            table.Key(listed.Key)
                .Date(listed.Series.ForecastDate!.Value)
                .Text(name)
                .Estimate(measure.Forecast)
                .EndRow();
        }
    }

    private static void WriteCrossings(TableWriter table, Neighbours pair)
    {
        var series = pair.Upper.Series;
        table
            .Key(pair.Upper.Key)
            .Number(pair.Lower.Tau)
            .Count(series.Dates.Count)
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

    /// <summary>The rows of one measure. Arrays are read several times faster than lists behind an interface.</summary>
    private sealed class DatedRows(string name, MeasureSeries measure)
    {
        private readonly DateOnly[] dates = measure.Dates as DateOnly[] ?? [.. measure.Dates];
        private readonly Estimate[] values = measure.ByDate as Estimate[] ?? [.. measure.ByDate];
        private int written;

        public void WriteIfNext(TableWriter table, RowKey key, DateOnly date)
        {
            if (written < dates.Length && dates[written] == date)
            {
                table.Key(key).Date(date).Text(name).Estimate(values[written++]).EndRow();
            }
        }
    }

    private sealed record Neighbours(RowKey Lower, ListedSeries Upper)
    {
        public bool DifferInTauOnly => Lower with { Tau = Upper.Key.Tau } == Upper.Key;
    }
}
