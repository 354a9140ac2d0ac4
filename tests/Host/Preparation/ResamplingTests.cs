using CoVaR.Gpu.Workflows.Preparation;
using static CoVaR.Gpu.Host.Tests.Preparation.SampleFiles;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>
/// Rows are weekdays from Monday 4 January 2021, so row 20 is Monday 1 February and row 40 Monday 1 March.
/// </summary>
public sealed class ResamplingTests : IDisposable
{
    private const int Rows = 85;

    private readonly SampleFiles files = new();
    private readonly double[] firm = Walks.Returns(1, Rows);
    private readonly double[] index = Walks.Returns(2, Rows);

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("weekly", 21, Rows, "2021-02-05")]
    [InlineData("weekly", 24, Rows, "2021-02-05")]
    [InlineData("weekly", 82, Rows, "2021-04-30")]
    [InlineData("weekly", 21, 26, "2021-02-05, 2021-02-12")]
    [InlineData("weekly", 24, 36, "2021-02-05")]
    [InlineData("monthly", 30, Rows, "2021-02-28")]
    [InlineData("monthly", 30, 42, "2021-02-28, 2021-03-31")]
    public void A_price_from_before_the_close_gives_no_return(string frequency, int from, int to, string periods)
    {
        var prices = Walks.Prices(firm);
        var whole = Load(prices: true, frequency, files.Write("A,K", prices, Walks.Prices(index)));

        foreach (var paths in Layouts(prices.Without(from..to), Walks.Prices(index)))
        {
            var prepared = Load(prices: true, frequency, paths);

            prepared.Says("partial-period", $"A ({periods})");
            AssertWholeOrMissing(whole, prepared);
        }
    }

    [Theory]
    [InlineData("weekly", 0, 23, "2021-02-05")]
    [InlineData("weekly", 0, 21, "2021-02-05")]
    [InlineData("weekly", 21, Rows, "2021-02-05")]
    [InlineData("weekly", 22, 32, "2021-02-05, 2021-02-19")]
    [InlineData("monthly", 0, 30, "2021-02-28")]
    [InlineData("monthly", 30, Rows, "2021-02-28")]
    [InlineData("monthly", 23, 36, "2021-02-28")]
    public void Part_of_a_periods_returns_gives_no_sum(string frequency, int from, int to, string periods)
    {
        var whole = Load(prices: false, frequency, files.Write("A,K", firm, index));

        foreach (var paths in Layouts(firm.Without(from..to), index))
        {
            var prepared = Load(prices: false, frequency, paths);

            prepared.Says("partial-period", $"A ({periods})");
            AssertWholeOrMissing(whole, prepared);
        }
    }

    [Theory]
    [InlineData("weekly", 24, 25)]
    [InlineData("weekly", 23, 26)]
    [InlineData("weekly", 20, 23)]
    [InlineData("weekly", 84, 85)]
    [InlineData("monthly", 35, 40)]
    public void A_local_holiday_costs_no_period(string frequency, int from, int to)
    {
        foreach (var paths in Layouts(Walks.Prices(firm).Without(from..to), Walks.Prices(index)))
        {
            Assert.Empty(Load(prices: true, frequency, paths).Lacks("A"));
        }

        Assert.Empty(
            Load(prices: false, frequency, files.Write("A", firm.Without(from..to)), files.Write("K", index)).Lacks("A")
        );
    }

    [Fact]
    public void A_longer_pause_is_a_holiday_if_several_series_share_it()
    {
        var first = Walks.Prices(firm).Without(21..26);
        var second = Walks.Prices(3, Rows).Without(21..26);

        Assert.Empty(Load(prices: true, "weekly", files.Write("A,B,K", first, second, Walks.Prices(index))).Lacks("A"));
    }

    [Fact]
    public void Empty_days_among_returns_are_holidays_if_they_recur_singly()
    {
        var holidays = Load(
            prices: false,
            "weekly",
            files.Write("A,K", firm.Without(9..10).Without(22..23).Without(50..51), index)
        );
        var differenced = Load(
            prices: false,
            "weekly",
            files.Write("A,K", firm.Without(6..8).Without(22..24).Without(50..52), index)
        );

        Assert.Empty(holidays.Lacks("A"));
        Assert.Equal(firm[5..9].Sum(), holidays.ReturnsOf("A")[1], 1e-12);
        Assert.Equal(["2021-01-15", "2021-02-05", "2021-03-19"], differenced.Lacks("A"));
    }

    [Fact]
    public void Weekly_bars_labelled_by_Monday_are_whole_beside_daily_prices()
    {
        var bars = files.Write("A", t => Walks.Weekday(5 * t), Walks.Prices(1, Rows / 5));

        var prepared = Load(prices: true, "weekly", bars, files.Write("K", Walks.Prices(index)));

        Assert.Empty(prepared.Lacks("A"));
        Assert.All(prepared.Days!.Returns[0].Values, value => Assert.True(double.IsNaN(value)));
    }

    [Fact]
    public void Weekly_prices_that_end_early_in_a_month_give_it_no_return()
    {
        var weekly = files.Write(
            "A,K",
            t => Walks.Weekday((5 * t) + 4),
            Walks.Prices(1, 17).Without(9..),
            Walks.Prices(2, 17)
        );

        Load(prices: true, "monthly", weekly).Says("partial-period", "A (2021-03-31)");
    }

    [Theory]
    [InlineData(true, "weekly")]
    [InlineData(true, "monthly")]
    [InlineData(false, "weekly")]
    [InlineData(false, "monthly")]
    public void The_days_start_with_the_data_and_add_up_to_the_periods(bool prices, string frequency)
    {
        var path = prices
            ? files.Write("A,K", Walks.Prices(firm), Walks.Prices(index))
            : files.Write("A,K", firm, index);
        var settings = Settings(prices, frequency, path) with { From = Day("2021-02-01"), To = Day("2021-04-06") };

        var prepared = PanelLoader.Load(settings);

        var periods = prepared.Panel.Dates;
        var daily = PanelLoader.Load(settings with { Frequency = null, From = null, To = periods[^1] });
        AssertSame(daily.Panel, prepared.Days!, tolerance: 0);
        Assert.Null(daily.Days);
        Assert.Null(PanelLoader.Load(settings with { Frequency = Frequency.Daily }).Days);
        Assert.Equal(prices, prepared.ReturnsAreLogPercent);
        var sums = daily
            .Panel.Dates.Zip(daily.ReturnsOf("A"))
            .Where(day => day.First >= settings.From)
            .GroupBy(day => periods.First(label => label >= day.First), day => day.Second)
            .Select(period => period.Sum());
        AssertClose(prepared.ReturnsOf("A"), sums);
    }

    private static void AssertWholeOrMissing(PreparedPanel whole, PreparedPanel partial)
    {
        Assert.Equal(whole.ReturnsOf("K"), partial.ReturnsOf("K"));
        Assert.All(partial.ReturnsOf("A"), (value, t) =>
            Assert.True(double.IsNaN(value) || value == whole.ReturnsOf("A")[t])
        );
    }

    private static InputSettings Settings(bool prices, string frequency, params string[] paths) =>
        new()
        {
            Prices = prices ? paths : [],
            Returns = prices ? [] : paths,
            Frequency = Enum.Parse<Frequency>(frequency, ignoreCase: true),
        };

    private static PreparedPanel Load(bool prices, string frequency, params string[] paths) =>
        PanelLoader.Load(Settings(prices, frequency, paths));

    /// <summary>One file with empty cells, and a file for each series without those rows.</summary>
    private string[][] Layouts(double[] own, double[] market) =>
        [
            [files.Write("A,K", own, market)],
            [files.Write("A", own), files.Write("K", market)],
        ];
}
