using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Backtesting;

/// <summary>Tests whether two forecasters have the same expected pinball loss: the summed difference over its autocorrelation-robust sd.</summary>
internal static class DieboldMariano
{
    private const int FewestDates = 10;

    /// <summary>Null with too few common dates, or with losses that never differ.</summary>
    public static ForecastComparison? Of(BacktestSeries own, BacktestSeries other)
    {
        double Loss(QuantileForecast forecast) => CheckLoss.Of(forecast.Realised - forecast.Forecast, own.Tau);
        double[] differences =
        [
            .. own.Forecasts.Join(
                other.Forecasts,
                forecast => forecast.Date,
                forecast => forecast.Date,
                (first, second) => Loss(first) - Loss(second)
            ),
        ];
        if (differences.Length < FewestDates || LongRunVariance.Of(differences) is not { OfSum: > 0 } variance)
        {
            return null;
        }

        var statistic = differences.Sum() / Math.Sqrt(variance.OfSum);
        return new ForecastComparison
        {
            Against = other.Forecaster,
            Statistic = statistic,
            PValue = variance.PValue(statistic),
        };
    }
}
