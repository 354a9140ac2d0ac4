using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Planning;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Summaries;

namespace CoVaR.Gpu.Backtesting;

/// <summary>Runs a backtest's windows as batches of fits, and scores their forecasts.</summary>
internal static class WindowForecasts
{
    public static IReadOnlyList<BacktestSeries> Run(BacktestUnit unit, FitRunner runner, Action fitEnded) =>
        [
            .. unit.Targets.SelectMany(target =>
            {
                var byModel = unit
                    .Scenario.Models.Select(model => (Model: model, Windows: Forecast(unit, [.. unit.FitsOf(target, model)], runner, fitEnded)))
                    .ToList();
                var historical = unit.FitsOf(target, byModel[0].Model)
                    .Zip(byModel[0].Windows)
                    .Select(window => new WindowResult(
                        FitStatus.Ok,
                        "",
                        false,
                        window.Second.Forecasts.Length == 0 ? [] : Historical(unit, window.First)
                    ))
                    .ToList();
                BacktestSeries[] series =
                [
                    .. byModel.Select(model =>
                        Series(unit, target, model.Model == QuantileModel.Static ? Forecaster.Static : Forecaster.Dynamic, model.Windows)
                    ),
                    Series(unit, target, Forecaster.Historical, historical),
                ];
                return series.Select(own =>
                    own with
                    {
                        Comparisons =
                        [
                            .. series
                                .Where(other => other.Forecaster != own.Forecaster)
                                .Select(other => DieboldMariano.Of(own, other))
                                .OfType<ForecastComparison>(),
                        ],
                    }
                );
            }),
        ];

    private static List<WindowResult> Forecast(BacktestUnit unit, Fit[] fits, FitRunner runner, Action fitEnded)
    {
        var affordable = fits.Length == 0 ? 1 : runner.BatchBytes / Cost.Bytes(fits[^1]);
        var batches = fits.Chunk((int)Math.Clamp(affordable, 1, Math.Max(4, runner.BatchFits(unit.Scenario.Settings)))).ToList();
        var results = new WindowResult[batches.Count][];
        runner.Workers.For(
            batches.Count,
            index => results[index] = [.. batches[index].Zip(runner.Run(batches[index], fitEnded), (fit, outcome) => Result(unit, fit, outcome))],
            runner.BatchesInFlight
        );
        return [.. results.SelectMany(batch => batch)];
    }

    private static WindowResult Result(BacktestUnit unit, Fit fit, FitOutcome outcome) =>
        new(
            outcome.Summary.Status,
            $"window to {fit.Vintage:O}: {outcome.Summary.Message}",
            outcome.Summary.Observations < DataChecks.LeastObservations(fit),
            outcome.Posterior is { } posterior
                ? Ahead(unit, fit, row => posterior.MeanOf(posterior.Design.Quantile(row, fit.Loading?.Data[row] ?? 0)))
                : []
        );

    private static QuantileForecast[] Historical(BacktestUnit unit, Fit fit)
    {
        var quantile = SampleQuantile.Of(
            unit.Regressors.Observed(fit.Window.From, fit.Window.To, fit.Response, fit.Loading).Select(row => fit.Response.Data[row]),
            fit.Tau
        );
        return Ahead(unit, fit, _ => quantile);
    }

    private static QuantileForecast[] Ahead(BacktestUnit unit, Fit fit, Func<int, double> forecast) =>
        [
            .. unit
                .Regressors.Observed(fit.Window.To, Math.Min(fit.Window.Through, fit.Panel.Dates.Count), fit.Response, fit.Loading)
                .Select(row => new QuantileForecast(fit.Panel.Dates[row], forecast(row), fit.Response.Data[row])),
        ];

    private static BacktestSeries Series(BacktestUnit unit, Target target, Forecaster forecaster, List<WindowResult> windows)
    {
        QuantileForecast[] forecasts = [.. windows.SelectMany(window => window.Forecasts)];
        var counted = windows.SkipWhile(window => window.IsTooShort).ToList();
        var worst = counted.MaxBy(window => window.Status);
        var (status, message) =
            worst is { Status: not FitStatus.Ok }
                ? (worst.Status, $"{counted.Count(window => window.Status == worst.Status)} of {counted.Count} windows; the first, {worst.Message}")
            : forecasts.Length == 0 ? (FitStatus.Skipped, "no forecasts: no window has both enough data and a date to forecast")
            : (FitStatus.Ok, "");
        bool[] hits = [.. forecasts.Select(forecast => forecast.Realised < forecast.Forecast)];
        return new BacktestSeries
        {
            System = target.System?.Name,
            Institution = unit.Institution,
            Forecaster = forecaster,
            Tau = target.Tau,
            Equation = target.System is null ? Equation.Var : Equation.Covar,
            Status = status,
            Message = message,
            Forecasts = forecasts,
            HitRate = forecasts.Length == 0 ? null : (double)hits.Count(hit => hit) / hits.Length,
            Pinball = forecasts.Length == 0 ? null : forecasts.Average(forecast => CheckLoss.Of(forecast.Realised - forecast.Forecast, target.Tau)),
            KupiecP = CoverageTests.Kupiec(hits, target.Tau)?.PValue,
            ChristoffersenP = CoverageTests.Christoffersen(hits, target.Tau)?.PValue,
            DynamicQuantileP = CoverageTests.DynamicQuantile(hits, [.. forecasts.Select(forecast => forecast.Forecast)], target.Tau)?.PValue,
        };
    }

    private sealed record WindowResult(FitStatus Status, string Message, bool IsTooShort, QuantileForecast[] Forecasts);
}
