using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class JumpTests : IDisposable
{
    private static readonly string[] Alarms = ["likely-split", "unit-change", "price-spike"];

    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(1 / 1.5, "likely-split", "÷1.5")]
    [InlineData(1 / 2.0, "likely-split", "÷2")]
    [InlineData(1 / 5.0, "likely-split", "÷5")]
    [InlineData(10, "likely-split", "×10")]
    [InlineData(100, "unit-change", "×100")]
    [InlineData(1e-3, "unit-change", "÷1000")]
    public void A_lasting_jump_by_a_round_ratio_is_named_in_prices_and_in_log_returns(
        double ratio,
        string code,
        string shown
    )
    {
        var returns = Walks.Returns(1).With(30..31, _ => Math.Log(ratio) + 0.004);

        Prices(Walks.Prices(returns)).Says(code, $"A on 2021-02-15 ({shown})");
        Returns(returns).Says(code, $"A on 2021-02-15 ({shown})");
        Returns(returns.With(.., value => 100 * value)).Says(code, $"A on 2021-02-15 ({shown})");
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(7, 100)]
    public void A_split_is_named_in_simple_returns(int ratio, int unit)
    {
        var returns = Walks.Returns(2).With(30..31, value => value - Math.Log(ratio));

        Returns(returns.With(.., value => unit * (Math.Exp(value) - 1)))
            .Says("likely-split", $"A on 2021-02-15 (÷{ratio})");
    }

    [Theory]
    [InlineData(1.4, 1, "2021-02-16")]
    [InlineData(0.1, 1, "2021-02-16")]
    [InlineData(2.6, 4, "2021-02-19")]
    public void A_spike_is_named_with_the_day_it_reverses_and_left_as_it_is(double ratio, int days, string back)
    {
        var prices = Walks.Prices(3).With(30..(30 + days), price => ratio * price);

        var prepared = Prices(prices);

        prepared.Says("price-spike", "A on 2021-02-15", $"back on {back}");
        prepared.IsSilentOn("likely-split", "prices-like-returns");
        Assert.Equal(100 * Math.Log(prices[30] / prices[29]), prepared.ReturnsOf("A")[29], 1e-9);
    }

    [Fact]
    public void A_unit_that_flickers_is_named_at_each_change() =>
        Prices(
                Walks
                    .Prices(4)
                    .With(20..21, price => price / 100)
                    .With(22..24, price => price / 100)
                    .With(59.., price => price / 100)
            )
            .Says("unit-change", "2021-02-01", "2021-02-02", "2021-02-03", "2021-02-05", "2021-03-26");

    [Theory]
    [InlineData(100)]
    [InlineData(0.01)]
    public void Returns_that_change_their_unit_are_named(double ratio) =>
        Returns(Walks.Returns(5).With(.., value => value * Math.Max(1, 1 / ratio)).With(32.., value => ratio * value))
            .Says("unit-change", "A near 2021-02-1");

    [Fact]
    public void A_halving_is_a_crash_if_turbulence_follows_or_the_market_falls_or_the_series_ends()
    {
        var halved = Walks.Returns(6).With(30..31, _ => -Math.Log(2));
        var market = Walks.Prices(Walks.Returns(7).With(30..31, _ => -0.12));

        Prices(Walks.Prices(halved)).Says("likely-split");
        Prices(Walks.Prices(halved.With(31..41, value => 7 * value))).IsSilentOn(Alarms);
        Prices(Walks.Prices(halved).Without(31..)).IsSilentOn(Alarms);
        PanelLoader.Load(new() { Prices = [files.Write("A,K", Walks.Prices(halved), market)] }).IsSilentOn(Alarms);
    }

    [Fact]
    public void A_fall_by_no_round_ratio_and_a_penny_stocks_ticks_pass()
    {
        Prices(Walks.Prices(Walks.Returns(8).With(30..31, _ => Math.Log(0.41)))).IsSilentOn(Alarms);
        Prices([.. Walks.Returns(9).Select(value => value > 0.01 ? 0.02 : 0.01)]).IsSilentOn(Alarms);
    }

    [Fact]
    public void A_jump_outside_the_range_is_not_warned_of()
    {
        var settings = new InputSettings
        {
            Prices = [files.Write("A", Walks.Prices(1).With(30.., price => price / 4))],
        };

        PanelLoader.Load(settings with { From = Walks.Weekday(30) }).Says("likely-split");
        PanelLoader.Load(settings with { From = Walks.Weekday(31) }).IsSilentOn(Alarms);
        PanelLoader.Load(settings with { To = Walks.Weekday(29) }).IsSilentOn(Alarms);
    }

    private PreparedPanel Prices(double[] prices) =>
        PanelLoader.Load(new() { Prices = [files.Write("A,K", prices, Walks.Prices(99))] });

    private PreparedPanel Returns(double[] returns) =>
        PanelLoader.Load(new() { Returns = [files.Write("A", returns)] });
}
