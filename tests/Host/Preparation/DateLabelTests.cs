using CoVaR.Gpu.Workflows.Preparation;
using static CoVaR.Gpu.Host.Tests.Preparation.SampleFiles;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class DateLabelTests : IDisposable
{
    private static readonly double[] Counting = [.. Enumerable.Range(0, 24).Select(t => (double)t)];

    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("first", "end")]
    [InlineData("first", "last weekday")]
    [InlineData("last weekday", "end")]
    [InlineData("end", "first")]
    [InlineData("first", "first")]
    public void A_months_return_meets_that_months_state_however_each_is_labelled(string returns, string state)
    {
        var settings = new InputSettings
        {
            Prices = [files.Write("A", Month(returns), Walks.Prices(1, 24))],
            State = [files.Write("V", Month(state), Counting)],
        };

        Assert.Equal(Counting[1..], PanelLoader.Load(settings).Panel.State[0].Values);
    }

    [Fact]
    public void Monthly_bars_with_nothing_to_match_keep_their_labels() =>
        Assert.Equal(
            Day("2021-02-01"),
            PanelLoader.Load(new() { Prices = [files.Write("A", Month("first"), Walks.Prices(1, 24))] }).Panel.Dates[0]
        );

    [Fact]
    public void Mondays_beside_daily_state_are_warned_of_and_the_advice_pairs_them_by_week()
    {
        var settings = new InputSettings
        {
            Prices = [files.Write("A", t => Walks.Weekday(5 * t), Walks.Prices(1, 4))],
            State = [files.Write("V", Counting)],
        };

        PanelLoader.Load(settings).Says("first-day-labels", "--frequency weekly");
        Assert.Equal(
            [9, 14, 19],
            PanelLoader.Load(settings with { Frequency = Frequency.Weekly }).Panel.State[0].Values
        );
    }

    [Theory]
    [InlineData("2021-01-04,1¶2021-01-11,2¶2021-01-18,4¶2021-01-25,5¶2021-01-27,8", 3)]
    [InlineData("2021-01-08,1¶2021-01-15,2¶2021-01-22,4¶2021-01-29,8¶2021-02-01,8", 3)]
    [InlineData("2021-01-01,1¶2021-02-01,2¶2021-03-01,4¶2021-04-01,5¶2021-04-30,8", 3)]
    [InlineData("2021-01-08,1¶2021-01-15,2¶2021-01-22,4¶2021-01-29,8¶2021-02-04,16", 4)]
    public void A_last_row_inside_the_last_bar_completes_it_and_a_short_week_stays(string rows, int returns) =>
        AssertClose(
            Enumerable.Repeat(100 * Math.Log(2), returns),
            PanelLoader.Load(new() { Prices = [files.Write($"date,A¶{rows}")] }).ReturnsOf("A")
        );

    [Fact]
    public void A_repeated_last_week_of_returns_is_dropped() =>
        Assert.Equal(
            [1, -2, 3, -4],
            PanelLoader
                .Load(
                    new()
                    {
                        Returns =
                        [
                            files.Write("date,A¶2021-01-04,1¶2021-01-11,-2¶2021-01-18,3¶2021-01-25,-4¶2021-01-29,0"),
                        ],
                    }
                )
                .ReturnsOf("A")
        );

    [Theory]
    [InlineData(-1, 0, "a day early")]
    [InlineData(-1, 30, "a day early")]
    [InlineData(1, 0, "a day late")]
    public void A_week_that_is_a_day_off_the_others_is_warned_of(int shift, int from, string expected)
    {
        var shifted = files.Write("A", t => Walks.Weekday(t).AddDays(t >= from ? shift : 0), Walks.Prices(1));
        var ordinary = files.Write("K", Walks.Prices(2));

        PanelLoader.Load(new() { Prices = [shifted, ordinary] }).Says("dates-shifted", "dates of A", expected);
        PanelLoader
            .Load(new() { Prices = [ordinary], State = [shifted] })
            .Says("dates-shifted", "dates of A", expected);
        PanelLoader.Load(new() { Prices = [shifted] }).IsSilentOn("dates-shifted");
    }

    [Fact]
    public void A_market_that_never_closes_is_not_a_day_off() =>
        PanelLoader
            .Load(
                new()
                {
                    Prices =
                    [
                        files.Write("A", Walks.Weekday(0).AddDays, Walks.Prices(1)),
                        files.Write("K", Walks.Prices(2)),
                    ],
                }
            )
            .IsSilentOn("dates-shifted");

    private static Func<int, DateOnly> Month(string label) =>
        t =>
        {
            var first = Day("2021-01-01").AddMonths(t);
            var end = first.AddMonths(1).AddDays(-1);
            return label switch
            {
                "first" => first,
                "end" => end,
                _ => Enumerable
                    .Range(0, 3)
                    .Select(days => end.AddDays(-days))
                    .First(day => (int)day.DayOfWeek is >= 1 and <= 5),
            };
        };
}
