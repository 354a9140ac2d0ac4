using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backtesting;

/// <summary>Tests one institution's forecasts, and compares the forecasters of each target.</summary>
internal static class Scoring
{
    private static readonly Notice NoForecasts = new(
        NoticeKind.Warning,
        "no-forecasts",
        "no forecasts: no window has both enough data and a date to forecast"
    );

    /// <summary>A series for each track, in the same order. Each forecaster of the system must forecast VaR at that level too.</summary>
    public static IReadOnlyList<BacktestSeries> Of(IReadOnlyList<Track> tracks, Workers workers)
    {
        var gathered = tracks.Select(Gathered).ToList();
        var valuesAtRisk = gathered.Where(series => series.Equation == Equation.Var).ToDictionary(series => (series.Forecaster, series.Tau));
        var rivals = gathered.ToLookup(series => (series.Equation, series.System, series.Tau));
        JointForecast[] Joint(BacktestSeries series) => JointForecast.Pair(valuesAtRisk[(series.Forecaster, series.Tau)], series);

        ForecastComparison? Compare(BacktestSeries own, BacktestSeries other)
        {
            if (own.Equation != Equation.CovarExceedance)
            {
                return DieboldMariano.Of(own, other);
            }

            return Distress.Compare(Joint(own), Joint(other)) is { } test
                ? new ForecastComparison { Against = other.Forecaster, Statistic = test.Statistic, PValue = test.PValue }
                : null;
        }

        BacktestSeries Score(BacktestSeries own)
        {
            var tested = own.Equation switch
            {
                Equation.Var => OnAllDates(own),
                Equation.Covar => InDistress(OnAllDates(own), Joint(own)),
                _ => AsExceedance(own, Joint(own)),
            };
            var others = rivals[(own.Equation, own.System, own.Tau)].Where(other => other.Forecaster != own.Forecaster);
            return tested with { Comparisons = [.. others.Select(other => Compare(own, other)).OfType<ForecastComparison>()] };
        }

        return workers.Map(gathered, own => own.Forecasts.Count == 0 ? own : Score(own));
    }

    private static BacktestSeries Gathered(Track track)
    {
        QuantileForecast[] forecasts = [.. track.Windows.SelectMany(window => window.Forecasts)];
        var (status, reason) = WindowVerdict.Worst(track.Windows.Select(window => window.Verdict));
        if (status == FitStatus.Ok && forecasts.Length == 0)
        {
            status = FitStatus.Skipped;
            reason = NoForecasts;
        }

        var warnings = Doubt.Gather(track.Windows.SelectMany(window => window.Doubts));
        return new BacktestSeries
        {
            System = track.Target.System?.Name,
            Institution = track.Target.Institution.Name,
            Forecaster = track.Forecaster,
            Tau = track.Target.Tau,
            Equation = track.Target.Equation,
            Status = status,
            Notices = reason is null ? [.. warnings] : [reason, .. warnings],
            Forecasts = forecasts,
        };
    }

    private static BacktestSeries OnAllDates(BacktestSeries series)
    {
        var tau = series.Tau;
        bool[] hits = [.. series.Forecasts.Select(forecast => forecast.Realised < forecast.Forecast)];
        return series with
        {
            HitRate = (double)hits.Count(hit => hit) / hits.Length,
            Pinball = series.Forecasts.Average(forecast => CheckLoss.Of(forecast.Realised - forecast.Forecast, tau)),
            KupiecP = CoverageTests.Kupiec(hits, tau)?.PValue,
            ChristoffersenP = CoverageTests.Christoffersen(hits, tau)?.PValue,
            DynamicQuantileP = CoverageTests.DynamicQuantile(hits, [.. series.Forecasts.Select(forecast => forecast.Forecast)], tau)?.PValue,
        };
    }

    private static BacktestSeries InDistress(BacktestSeries series, JointForecast[] forecasts)
    {
        var dates = forecasts.Count(forecast => forecast.IsDistress);
        var hits = forecasts.Count(forecast => forecast.IsDistress && forecast.IsHit);
        return series with
        {
            DistressForecasts = dates,
            DistressHitRate = dates == 0 ? null : (double)hits / dates,
            DistressP = dates == 0 ? null : Distress.BinomialP(hits, dates, series.Tau),
        };
    }

    /// <summary>It promises nothing on calm dates, so its hit rate is that in distress, and its loss counts those dates alone.</summary>
    private static BacktestSeries AsExceedance(BacktestSeries series, JointForecast[] forecasts)
    {
        var tested = InDistress(series, forecasts);
        return tested with
        {
            HitRate = tested.DistressHitRate,
            Pinball = forecasts.Length == 0 ? null : forecasts.Average(forecast => forecast.CovarScore),
            CalibrationP = Distress.CalibrationP(forecasts),
        };
    }
}
