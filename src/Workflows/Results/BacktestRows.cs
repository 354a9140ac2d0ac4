using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Writes a backtest's tables. Their model column names the forecaster, which may be a benchmark.</summary>
internal static class BacktestRows
{
    public static void Add(Part part, string scenario, IReadOnlyList<BacktestSeries> all)
    {
        RowKey KeyOf(BacktestSeries series) => new(scenario, series.System ?? "", series.Institution, Words.Of(series.Forecaster), series.Tau);

        part.Add(Tables.Forecasts, all, (table, series) =>
        {
            var (key, equation) = (KeyOf(series), Words.Of(series.Equation));
            foreach (var forecast in series.Forecasts)
            {
                table.Key(key).Date(forecast.Date).Text(equation).Number(forecast.Forecast).Number(forecast.Realised).EndRow();
            }
        });
        part.Add(Tables.Backtest, all, (table, series) =>
            table
                .Key(KeyOf(series))
                .Text(Words.Of(series.Equation))
                .Text(Words.Of(series.Status))
                .Text(series.Message)
                .Count(series.Forecasts.Count)
                .Number(series.HitRate)
                .Number(series.Pinball)
                .Number(series.KupiecP)
                .Number(series.ChristoffersenP)
                .Number(series.DynamicQuantileP)
                .CountOrEmpty(series.DistressForecasts)
                .Number(series.DistressHitRate)
                .Number(series.DistressP)
                .Number(series.CalibrationP)
                .EndRow()
        );

        void WriteComparisons(TableWriter table, BacktestSeries series)
        {
            foreach (var comparison in series.Comparisons)
            {
                table
                    .Key(KeyOf(series))
                    .Text(Words.Of(series.Equation))
                    .Text(Words.Of(comparison.Against))
                    .Number(comparison.Statistic)
                    .Number(comparison.PValue)
                    .EndRow();
            }
        }

        var compared = all.Where(series => series.Comparisons.Count > 0)
            .ToLookup(
                series => series.Equation == Equation.CovarExceedance ? Tables.FisslerHoga : Tables.DieboldMariano
            );
        part.Add(Tables.DieboldMariano, compared[Tables.DieboldMariano], WriteComparisons);
        part.Add(Tables.FisslerHoga, compared[Tables.FisslerHoga], WriteComparisons);
        Remark.Add(part, all.SelectMany(series => Remark.Of(KeyOf(series), Words.Of(series.Equation), series.Notices)));
    }
}
