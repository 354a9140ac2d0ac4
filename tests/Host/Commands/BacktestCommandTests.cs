namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class BacktestCommandTests : IDisposable
{
    private readonly Workspace work = new(Panels.Simulated(dates: 140, firms: 2));

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_tables_hold_what_the_library_forecasts()
    {
        var run = Backtest(work, "out", "--window", "70", "--start", "2011-07-01").Succeeded();
        var series = Estimator
            .Backtest(
                work.Panel,
                new()
                {
                    Systems = ["SYS"],
                    Taus = [0.2],
                    Lag = 1,
                    Ess = 100,
                },
                new()
                {
                    Refit = 20,
                    Window = 70,
                    Start = new DateOnly(2011, 7, 1),
                },
                new() { Backend = Backend.Cpu }
            )
            .Series;

        void Same(IEnumerable<double?> expected, string file, string column) =>
            Assert.Equal(expected.Select(value => value ?? double.NaN), work.Table($"out/{file}.csv").Select(row => row.Number(column)), (a, b) =>
                a.Equals(b) || Math.Abs(a - b) < 1e-7
            );
        Same(series.SelectMany(one => one.Forecasts).Select(forecast => (double?)forecast.Forecast), "forecasts", "forecast");
        Same(series.SelectMany(one => one.Forecasts).Select(forecast => (double?)forecast.Realised), "forecasts", "realised");
        Same(series.Select(one => one.Pinball), "backtest", "pinball");
        Same(series.Select(one => one.KupiecP), "backtest", "kupiec_p");
        Same(series.Select(one => one.ChristoffersenP), "backtest", "christoffersen_p");
        Same(series.Select(one => one.DynamicQuantileP), "backtest", "dq_p");
        Same(series.SelectMany(one => one.Comparisons).Select(comparison => (double?)comparison.Statistic), "diebold_mariano", "statistic");
        Assert.Equal(
            ["static var", "historical var", "static covar", "historical covar"],
            work.Table("out/backtest.csv").Take(4).Select(row => $"{row["model"]} {row["equation"]}")
        );
        Assert.Equal(new DateOnly(2011, 7, 1), work.Table("out/forecasts.csv")[0].Date);
        Assert.Contains("hit rate", run.Output);
    }

    [Fact]
    public void Later_returns_and_balance_sheets_change_no_earlier_forecast()
    {
        const int Cut = 110;
        using var altered = new Workspace(work.Panel.Changed((_, row, value) => row > Cut ? (3 * value) + 1 : value));
        string[] Forecasts(Workspace where, double laterShift)
        {
            var reports = Enumerable
                .Range(0, 11)
                .SelectMany(quarter =>
                    Enumerable
                        .Range(0, 2)
                        .Select(firm =>
                            FormattableString.Invariant(
                                $"{work.Panel.Dates[13 * quarter]:O},F{firm},{Math.Sin(quarter + firm) + (13 * quarter > Cut ? laterShift : 0):F3}"
                            )
                        )
                );
            Backtest(where, "out", "--firm", where.Write("firm.csv", string.Join('\n', reports.Prepend("date,institution,LEV")))).Succeeded();
            return [.. where.Table("out/forecasts.csv").Where(row => row.Date <= work.Panel.Dates[Cut]).Select(row => row["forecast"])];
        }

        var expected = Forecasts(work, 0);

        Assert.NotEmpty(expected);
        Assert.Equal(expected, Forecasts(altered, 5));
        Assert.NotEqual(File.ReadAllText(work["out/backtest.csv"]), File.ReadAllText(altered["out/backtest.csv"]));
    }

    [Theory]
    [InlineData("--lag", "0", "lag of at least 1")]
    [InlineData("--impute", "spline", "a backtest cannot use it")]
    [InlineData("--start", "2030-01-01", "Nothing is left to forecast")]
    public void What_would_look_ahead_or_forecast_nothing_is_refused(string option, string value, string expected) =>
        Backtest(work, "out", option, value).Refused(expected);

    [Fact]
    public void A_sharded_backtest_merges_to_the_plain_one()
    {
        Backtest(work, "plain", "--threads", "1").Succeeded();
        Backtest(work, "1", "--shard", "1/2").Succeeded();
        Backtest(work, "2", "--shard", "2/2").Succeeded();

        Tool.Run("merge", work["1"], work["2"], "--out", work["merged"], "--no-report").Succeeded();

        work.AssertSameResults("plain", "merged");
        work.Fit("plain").Refused("comes from 'covar backtest'");
        Backtest(work, "plain", "--window", "60").Refused("--window is unset, not 60");
    }

    private static ChildProcess Backtest(Workspace where, string folder, params string[] options) =>
        Tool.Run(where.Line("backtest", folder, ["--tau", "0.2", "--refit", "20", .. options]));
}
