using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Backtesting;

/// <summary>Tests the forecasts of one target, and compares its forecasters.</summary>
internal static class Scoring
{
    private static readonly Notice NoForecasts = new(
        NoticeKind.Warning,
        "no-forecasts",
        "no forecasts: no window has both enough data and a date to forecast"
    );

    public static IReadOnlyList<BacktestSeries> Of(IReadOnlyList<Track> tracks)
    {
        var all = tracks.Select(Tested).ToList();
        IEnumerable<ForecastComparison?> ComparisonsOf(BacktestSeries own) =>
            all.Where(other => other.Forecaster != own.Forecaster).Select(other => DieboldMariano.Of(own, other));
        return all.ConvertAll(own => own with { Comparisons = [.. ComparisonsOf(own).OfType<ForecastComparison>()] });
    }

    private static BacktestSeries Tested(Track track)
    {
        var tau = track.Target.Tau;
        QuantileForecast[] forecasts = [.. track.Windows.SelectMany(window => window.Forecasts)];
        var (status, reason) = WindowVerdict.Worst(track.Windows.Select(window => window.Verdict));
        if (status == FitStatus.Ok && forecasts.Length == 0)
        {
            status = FitStatus.Skipped;
            reason = NoForecasts;
        }

        var warnings = Doubt.Gather(track.Windows.SelectMany(window => window.Doubts));
        var hits = Array.ConvertAll(forecasts, forecast => forecast.Realised < forecast.Forecast);
        return new BacktestSeries
        {
            System = track.Target.System?.Name,
            Institution = track.Target.Institution.Name,
            Forecaster = track.Forecaster,
            Tau = tau,
            Equation = track.Target.Equation,
            Status = status,
            Notices = reason is null ? [.. warnings] : [reason, .. warnings],
            Forecasts = forecasts,
            HitRate = forecasts.Length == 0 ? null : (double)hits.Count(hit => hit) / hits.Length,
            Pinball = forecasts.Length == 0 ? null : forecasts.Average(forecast => CheckLoss.Of(forecast.Realised - forecast.Forecast, tau)),
            KupiecP = CoverageTests.Kupiec(hits, tau)?.PValue,
            ChristoffersenP = CoverageTests.Christoffersen(hits, tau)?.PValue,
            DynamicQuantileP = CoverageTests.DynamicQuantile(hits, Array.ConvertAll(forecasts, forecast => forecast.Forecast), tau)?.PValue,
        };
    }
}
