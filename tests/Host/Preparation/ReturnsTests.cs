using CoVaR.Gpu.Workflows.Preparation;
using static CoVaR.Gpu.Host.Tests.Preparation.SampleFiles;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class ReturnsTests : IDisposable
{
    private const double None = double.NaN;
    private static readonly double Doubling = 100 * Math.Log(2);

    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Fact]
    public void Late_listings_gaps_and_defaults_give_missing_returns_never_invented_ones()
    {
        var prepared = Prices("date,LATE,GAP,FAILED¶2021-01-04,,1,4¶2021-01-05,,2,2¶2021-01-06,1,,1¶2021-01-07,2,8,0¶2021-01-08,4,4,0");

        AssertClose([None, None, Doubling, Doubling], prepared.Panel.Returns[0].Values);
        AssertClose([Doubling, None, None, -Doubling], prepared.Panel.Returns[1].Values);
        AssertClose([-Doubling, -Doubling, None, None], prepared.Panel.Returns[2].Values);
        Assert.Contains(prepared.Notes, note => note.Contains("FAILED (first on 2021-01-07)", StringComparison.Ordinal));
        Assert.Contains("GAP (50%)", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void A_week_with_no_prices_is_a_gap_and_a_week_with_no_row_is_warned_of()
    {
        var prepared = Prices("date,A¶2021-01-01,1¶2021-01-08,¶2021-01-15,2¶2021-01-22,4¶2021-02-05,8");

        AssertClose([None, None, Doubling, Doubling], prepared.Panel.Returns[0].Values);
        Assert.Contains("jump from 2021-01-22 to 2021-02-05", Assert.Single(prepared.Warnings));
    }

    [Fact]
    public void A_date_with_no_prices_is_a_holiday_and_costs_no_return()
    {
        var panel = Prices("date,A¶2021-01-04,1¶2021-01-05,null¶2021-01-06,2").Panel;

        Assert.Equal([Day("2021-01-06")], panel.Dates);
        AssertClose([Doubling], panel.Returns[0].Values);
    }

    [Fact]
    public void Weeks_end_on_Friday_take_their_last_price_and_are_not_skipped()
    {
        var panel = Prices(
            "date,A¶2021-03-25,9¶2021-03-26,1¶2021-03-27,9¶2021-04-01,2¶2021-04-15,9¶2021-04-16,3¶2021-04-23,6",
            Frequency.Weekly
        ).Panel;

        Assert.Equal([Day("2021-04-02"), Day("2021-04-09"), Day("2021-04-16"), Day("2021-04-23")], panel.Dates);
        AssertClose([Doubling, None, None, Doubling], panel.Returns[0].Values);
    }

    [Fact]
    public void Months_are_labelled_by_their_last_day()
    {
        var panel = Prices("date,A¶2020-01-30,9¶2020-01-31,1¶2020-02-03,9¶2020-02-28,2", Frequency.Monthly).Panel;

        Assert.Equal([Day("2020-02-29")], panel.Dates);
        AssertClose([Doubling], panel.Returns[0].Values);
    }

    [Theory]
    [InlineData("date,A,B¶2021-01-04,1,1¶2021-01-05,,¶2021-01-06,2,¶2021-01-11,-4,5")]
    [InlineData("date,name,value¶2021-01-04,A,1¶2021-01-04,B,1¶2021-01-06,A,2¶2021-01-11,A,-4¶2021-01-11,B,5")]
    public void Resampled_returns_add_up_over_holidays_but_not_over_holes(string daily)
    {
        var panel = PanelLoader.Load(new() { Returns = [files.Write(daily)], Frequency = Frequency.Weekly }).Panel;

        Assert.Equal([3, -4], panel.Returns[0].Values);
        Assert.Equal([None, 5], panel.Returns[1].Values);
    }

    [Fact]
    public void Files_join_by_date_and_may_split_a_series()
    {
        var panel = PanelLoader
            .Load(new() { Returns = [files.Write("date,A¶2021-01-04,1¶2021-01-05,2"), files.Write("date,B,a¶2021-01-06,5,3¶2021-01-05,4,2")] })
            .Panel;

        Assert.Equal(["A", "B"], panel.Returns.Select(series => series.Name));
        Assert.Equal([1, 2, 3], panel.Returns[0].Values);
        Assert.Equal([None, 4, 5], panel.Returns[1].Values);
    }

    [Fact]
    public void Files_that_disagree_are_refused() =>
        Assert.Matches(
            "'A' on 2021-01-04 is 1 in .*file1.csv but 2 in .*file2.csv",
            Refusal(new() { Returns = [files.Write("date,A¶2021-01-04,1"), files.Write("date,A¶2021-01-04,2")] })
        );

    [Fact]
    public void Files_on_different_calendars_need_a_frequency()
    {
        var (mondays, fridays) = (files.Write("A", "2021-01-04", 7, 9, t => $"{t + 1}"), files.Write("B", "2021-01-08", 7, 9, t => $"{t + 1}"));

        Assert.Contains("--frequency", Refusal(new() { Prices = [mondays, fridays] }));
        Assert.Contains("weekly dates, too few for --frequency daily", Refusal(new() { Prices = [fridays], Frequency = Frequency.Daily }));
        var panel = PanelLoader.Load(new() { Prices = [mondays, fridays], Frequency = Frequency.Weekly }).Panel;
        Assert.Equal(panel.Returns[0].Values, panel.Returns[1].Values);
    }

    [Fact]
    public void An_empty_range_says_where_the_data_is() =>
        Assert.Contains("run from 2021-01-01 to 2021-12-31", Refusal(files.Year() with { From = Day("2022-01-01") }));

    [Fact]
    public void Returns_that_look_like_prices_and_the_reverse_are_warned_of()
    {
        var levels = files.Write("A", "2021-01-01", 7, 60, t => $"{100 + t + Math.Sin(t)}");
        var gross = files.Write("A", "2021-01-01", 7, 60, t => $"{1 + (Math.Sin(t * t) / 50)}");

        Assert.Contains("look like prices", Assert.Single(PanelLoader.Load(new() { Returns = [levels] }).Warnings));
        Assert.Contains("look like returns", Assert.Single(PanelLoader.Load(new() { Prices = [gross] }).Warnings));
        Assert.Empty(PanelLoader.Load(new() { Prices = [levels] }).Warnings);
        Assert.Empty(PanelLoader.Load(files.Year()).Warnings);
    }

    [Fact]
    public void Mixed_units_and_codes_for_missing_are_warned_of()
    {
        var warnings = PanelLoader
            .Load(new() { Returns = [files.Write("A,B", "2021-01-01", 7, 60, t => $"{(t == 9 ? -99 : Math.Sin(t))},{Math.Sin(t) / 100}")] })
            .Warnings;

        Assert.Collection(warnings, warning => Assert.Contains("contain -99", warning), warning => Assert.Contains("per cent and decimals", warning));
    }

    [Fact]
    public void Holidays_that_were_filled_in_are_warned_of_and_can_be_dropped()
    {
        double[] levels = [10, 13, 13, 11, 14, 17, 12];
        var settings = new InputSettings
        {
            Prices = [files.Write("A,B,C,D,E", "2021-01-04", 1, 7, t => $"{string.Join(',', Enumerable.Range(1, 5).Select(k => k * levels[t]))}")],
        };

        Assert.Contains("2 dates, such as 2021-01-06", Assert.Single(PanelLoader.Load(settings).Warnings));
        AssertClose(
            new[] { 13 / 10.0, 11 / 13.0, 17 / 11.0, 12 / 17.0 }.Select(ratio => 100 * Math.Log(ratio)),
            PanelLoader.Load(settings with { DropHolidays = true }).Panel.Returns[0].Values
        );
    }

    private static string Refusal(InputSettings settings) => Assert.Throws<InputException>(() => PanelLoader.Load(settings)).Message;

    private PreparedPanel Prices(string text, Frequency? frequency = null) =>
        PanelLoader.Load(new() { Prices = [files.Write(text)], Frequency = frequency });
}
