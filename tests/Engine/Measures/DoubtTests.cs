namespace CoVaR.Gpu.Tests.Measures;

/// <summary>Figures that every fit's diagnostics would pass, and that are wrong all the same.</summary>
public class DoubtTests
{
    private static readonly FitSettings Defaults = new()
    {
        Systems = ["SYS"],
        Taus = [0.1],
        Lag = 1,
        Ess = 100,
    };

    [Fact]
    public void Rearranging_keeps_each_calibrated_interval_when_another_level_has_none()
    {
        var settings = Defaults with { Models = [QuantileModel.Dynamic], Horizon = Horizon.Of(8), Taus = [0.025, 0.25], Draws = 100 };
        var panel = Panels.Simulated(dates: 300, firms: 1);
        var plain = Estimator.Fit(panel, settings).Institutions[0].Series;
        var sorted = Estimator.Fit(panel, settings with { Rearrange = true }).Institutions[0].Series;
        Assert.Equal([false, true], plain.Select(series => series.AverageVar.Calibrated is not null));
        for (var date = 0; date < plain[0].Dates.Count; date++)
        {
            var kept = Assert.Single(sorted.Select(series => series.Measures[date].Covar), estimate => estimate.Calibrated is not null);
            Assert.Equal((plain[1].Measures[date].Covar.Mean, plain[1].Measures[date].Covar.Calibrated), (kept.Mean, kept.Calibrated));
        }
    }

    [Theory]
    [InlineData(QuantileModel.Dynamic, 30, 119, false)]
    [InlineData(QuantileModel.Static, 1, 199, true)]
    public void A_moving_beta_is_not_carried_beyond_the_systems_returns(QuantileModel model, int first, int last, bool forecasts)
    {
        var panel = Panels.Simulated(firms: 1).Changed((name, row, value) => name == "SYS" && row is < 30 or >= 120 ? double.NaN : value);
        var series = Estimator.Fit(panel, Defaults with { Models = [model] }).Institutions[0].Series[0];
        Assert.Equal((panel.Dates[first], panel.Dates[last], forecasts), (series.Dates[0], series.Dates[^1], series.Forecast is not null));
        Assert.Contains($"only from {panel.Dates[30]:O} to {panel.Dates[119]:O}", MessageOf(series.Notices, "short-system"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_forecast_far_outside_the_data_names_the_variable_and_the_dates()
    {
        // Each firm's return follows X0, so once X0 is known a period ahead, a huge value forecasts a huge gain.
        var basis = Panels.Simulated(firms: 1);
        var panel = basis.Changed((name, row, value) => name == "X0" ? (row is 170 or 171 ? 50 : basis.State[0].Values[(row + 1) % 200]) : value);
        var series = Estimator.Backtest(panel, Defaults, new() { Start = panel.Dates[150], Refit = 50 }).Series;
        var message = MessageOf(series[0].Notices, "extrapolation");
        Assert.StartsWith("'X0' lies far outside", message, StringComparison.Ordinal);
        Assert.Contains($"2 dates from {panel.Dates[171]:O} to {panel.Dates[172]:O} (at worst 50,", message, StringComparison.Ordinal);
        Assert.StartsWith("VaR is a gain", MessageOf(series[0].Notices, "impossible-sign"), StringComparison.Ordinal);
        Assert.Empty(series[1].Notices);
    }

    [Fact]
    public void The_next_period_is_checked_like_any_forecast()
    {
        var panel = Panels.Simulated(firms: 1).Changed((name, row, value) => name == "X1" && row == 199 ? -400 : value);
        var series = Estimator.Fit(panel, Defaults).Institutions[0].Series[0];
        Assert.Contains($"on {series.Forecast!.Value.Date:O} (-400,", MessageOf(series.Notices, "extrapolation"), StringComparison.Ordinal);
    }

    [Fact]
    public void Sound_data_raise_no_doubt()
    {
        var result = Estimator.Fit(Panels.Simulated(dates: 400), Defaults);
        Assert.Empty(result.Notices.Concat(result.Institutions.SelectMany(own => own.Series).SelectMany(series => series.Notices)));
    }

    [Fact]
    public void A_confidence_level_given_as_tau_and_lag_zero_are_each_explained()
    {
        var notices = Estimator.Fit(Panels.Simulated(firms: 1), Defaults with { Taus = [0.95], Lag = 0 }).Notices;
        Assert.EndsWith("at 95% confidence, give --tau 0.05.", MessageOf(notices, "upper-tail"), StringComparison.Ordinal);
        Assert.Contains("--lag 1", MessageOf(notices, "lag-zero"), StringComparison.Ordinal);
    }

    private static string MessageOf(IEnumerable<Notice> notices, string code) => Assert.Single(notices, notice => notice.Code == code).Message;
}
