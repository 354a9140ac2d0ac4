using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

public sealed class PaddingTests : IDisposable
{
    private readonly SampleFiles files = new();

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Padded_prices_give_the_panel_of_the_unpadded_ones(bool weekly)
    {
        var prices = Walks.Prices(1);
        var frequency = weekly ? Frequency.Weekly : (Frequency?)null;

        var padded = Prices(
            prices.With(..8, _ => prices[8]).With(41..55, _ => prices[40]).With(55.., _ => 0),
            frequency
        );

        SampleFiles.AssertSame(Prices(prices.Without(..8).Without(41..), frequency).Panel, padded.Panel, tolerance: 0);
        Assert.Contains(padded.Notes, note => note.Contains("A after 2021-03-01", StringComparison.Ordinal));
        Assert.Contains(padded.Notes, note => note.Contains("A before 2021-01-14", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.9)]
    [InlineData(-1)]
    public void The_last_real_return_is_kept_and_its_repeats_are_not(double last)
    {
        var returns = Walks.Returns(2).With(40.., _ => last);

        var prepared = PanelLoader.Load(new() { Returns = [files.Write("A", returns)] });

        Assert.Equal(returns.Without((last == 0 ? 40 : 41)..), prepared.ReturnsOf("A"));
        prepared.IsSilentOn("likely-split");
    }

    [Fact]
    public void A_thinly_traded_share_and_a_risk_free_rate_may_stand_still()
    {
        var prices = Walks.Prices(3);
        double[] thin = [.. prices.Select((_, t) => prices[Math.Min(52, t - (t % 4))])];
        double[] rate = [.. Walks.Returns(4).Select((value, t) => t < 30 ? Math.Abs(value) : 0)];

        Prices(thin).IsSilentOn("padding-dropped", "standstill");
        Assert.Equal(rate, PanelLoader.Load(new() { Returns = [files.Write("RF", rate)] }).ReturnsOf("RF"));
    }

    [Fact]
    public void A_long_standstill_inside_a_series_is_warned_of_and_kept()
    {
        var prices = Walks.Prices(5);

        var prepared = Prices(prices.With(21..40, _ => prices[20]));

        prepared.Says("standstill", "A from 2021-02-01 to 2021-02-26");
        Assert.Empty(prepared.Lacks("A"));
    }

    [Fact]
    public void A_range_that_ends_in_a_standstill_reads_back_as_it_was_written()
    {
        var prices = Walks.Prices(5);
        var path = files.Write("A,K", prices.With(21..40, _ => prices[20]), Walks.Prices(99));
        var panel = PanelLoader.Load(new() { Prices = [path], To = Walks.Weekday(35) }).Panel;

        PreparedFiles.WritePanel(files.Folder.Root, panel);

        SampleFiles.AssertSame(
            panel,
            PanelLoader.Load(new() { Returns = [files.Folder["returns.csv"]] }).Panel,
            tolerance: 0
        );
    }

    private PreparedPanel Prices(double[] prices, Frequency? frequency = null) =>
        PanelLoader.Load(new() { Prices = [files.Write("A,K", prices, Walks.Prices(99))], Frequency = frequency });
}
