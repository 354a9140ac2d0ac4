using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Backtesting;

public class BacktestTests
{
    private static readonly FitSettings Settings = new()
    {
        Systems = ["SYS"],
        Lag = 1,
        Taus = [0.1],
        Ess = 100,
    };

    [Theory]
    [InlineData(null, true)]
    [InlineData(50, false)]
    public void Altering_or_dropping_data_after_a_date_changes_no_earlier_forecast(int? window, bool scaled)
    {
        // A window ends just before this row, so a fit that saw even one row too many would show.
        const int Cut = 87;
        var panel = Panels.Simulated(dates: 110, firms: 1);
        var settings = Settings with
        {
            Models = [QuantileModel.Static, QuantileModel.Dynamic],
            Prior = scaled ? Prior.Scaled : Prior.Paper,
            Horizon = scaled ? null : Horizon.Of(80),
        };
        List<(Equation Equation, DateOnly Date, double Forecast)> Forecasts(Panel data) =>
            [
                .. Estimator
                    .Backtest(
                        data,
                        settings,
                        new()
                        {
                            Start = panel.Dates[75],
                            Refit = 6,
                            Window = window,
                        }
                    )
                    .Series.SelectMany(series => series.Forecasts.Select(forecast => (series.Equation, forecast.Date, forecast.Forecast))),
            ];

        // The system's forecast is conditional on the institution's return at its own date; VaR's may not see even that.
        bool IsEarlier((Equation Equation, DateOnly Date, double) forecast) =>
            forecast.Date < panel.Dates[forecast.Equation == Equation.Var ? Cut + 1 : Cut];
        var (original, altered) = (Forecasts(panel), Forecasts(panel.Changed((_, row, value) => row >= Cut ? (30 * value) + 5 : value)));
        Assert.Equal(3 * (13 + 12), original.Count(IsEarlier));
        Assert.Equal(original.Where(IsEarlier), altered.Where(IsEarlier));
        Assert.NotEqual(original, altered);

        IEnumerable<Series> Shortened(IEnumerable<Series> all) => all.Select(series => new Series(series.Name, series.Values.Take(Cut)));
        Assert.Equal(
            original.Where(forecast => forecast.Date < panel.Dates[Cut]),
            Forecasts(new Panel(panel.Dates.Take(Cut), Shortened(panel.Returns), Shortened(panel.State)))
        );
    }

    [Fact]
    public void A_right_model_has_the_right_hit_rate_and_beats_historical_simulation_given_the_institutions_return()
    {
        var panel = Panels.Simulated(dates: 1000, firms: 1);
        var series = Estimator.Backtest(panel, Settings, new() { Refit = 50 }).Series;
        Assert.Equal(
            [
                (Equation.Var, Forecaster.Static),
                (Equation.Var, Forecaster.Historical),
                (Equation.Covar, Forecaster.Static),
                (Equation.Covar, Forecaster.Historical),
            ],
            series.Select(own => (own.Equation, own.Forecaster))
        );
        Assert.All(series, own => Assert.Equal(0.1, own.HitRate!.Value, 3.5 * Math.Sqrt(0.09 * ((1.0 / 500) + (1.0 / 750)))));
        Assert.True(
            series[2].Pinball < series[3].Pinball && series[2].Comparisons is [{ Against: Forecaster.Historical, Statistic: < 0, PValue: < 0.01 }]
        );
        Assert.Equal(panel.Returns[0].Values.Take(1..500).QuantileCustom(0.1, QuantileDefinition.R7), series[1].Forecasts[0].Forecast, 1e-12);
    }

    [Fact]
    public void A_late_listing_is_forecast_once_it_has_enough_data()
    {
        var panel = Panels.Simulated(dates: 120, firms: 1).Changed((name, row, value) => name == "F0" && row < 65 ? double.NaN : value);
        var series = Estimator.Backtest(panel, Settings with { Taus = [0.3] }, new() { Refit = 10 }).Series[0];
        Assert.Equal((FitStatus.Ok, panel.Dates[80], 40), (series.Status, series.Forecasts[0].Date, series.Forecasts.Count));
    }

    [Fact]
    public void Lag_zero_is_refused() =>
        Assert.Contains(
            "lag of at least 1",
            Assert.Throws<InputException>(() => Estimator.Backtest(Panels.Simulated(), Settings with { Lag = 0 })).Message,
            StringComparison.Ordinal
        );
}
