using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>
/// Small files with the faults of real downloads. The expected returns are those that the files were made from.
/// </summary>
public sealed class CaseTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_minus_that_marks_a_midpoint_is_dropped()
    {
        var prepared = Prices("crsp-negative-prc/crsp.csv");

        prepared.Says("price-signs-dropped", "CRSP");
        AssertReturns(prepared, "99001", 11, "2021-03-02", -2.825741, 0.656653);
    }

    [Fact]
    public void A_split_in_CRSPs_prices_is_named_and_the_advice_avoids_it()
    {
        Prices("crsp-prc-across-split/crsp.csv").Says("likely-split", "ALDR on 2021-03-22 (÷7)", "RET", "--returns");

        var advised = PanelLoader.Load(new() { Returns = [Case("crsp-prc-across-split/crsp.csv")] });

        advised.IsSilentOn("likely-split");
        Assert.Equal(-0.002824, advised.ReturnsOf("ALDR")[15]);
    }

    [Fact]
    public void Midnights_in_UTC_are_warned_of_or_dated_rightly()
    {
        var prepared = Prices("dates-a-day-early/index.csv", "dates-a-day-early/alder.csv");

        if (prepared.Panel.Dates.Any(date => date.DayOfWeek == DayOfWeek.Sunday))
        {
            prepared.Says("dates-shifted", "ALDER have Sundays and no Fridays", "a day early", "UTC");
        }
        else
        {
            AssertReturns(prepared, "ALDER", 39, "2021-03-02", -0.577559, 0.103164);
        }
    }

    [Fact]
    public void A_delisted_firms_repeated_price_is_dropped()
    {
        var prepared = Prices("dead-firm-padded-prices/prices.xlsx");

        prepared.Says("padding-dropped", "BIRCH", "after 2021-03-26");
        AssertReturns(prepared, "BIRCH", 19, "2021-03-02", -1.331202, 1.351512);
        AssertReturns(prepared, "ALDER", 39, "2021-03-02", -0.757882, 0.782127);
    }

    [Fact]
    public void A_dead_firms_returns_of_zero_are_dropped()
    {
        var prepared = PanelLoader.Load(new() { Returns = [Case("dead-firm-zero-returns/returns.csv")] });

        prepared.Says("padding-dropped", "BIRCH after 2021-03-26");
        AssertReturns(prepared, "BIRCH", 20, "2021-03-01", 0.005582, 0.036692);
        AssertReturns(prepared, "ALDER", 40, "2021-03-01", 0.003336, 0.009989);
    }

    [Fact]
    public void Monthly_bars_meet_the_state_of_their_own_month()
    {
        const string folder = "month-start-prices-month-end-state";

        var prepared = PanelLoader.Load(
            new() { Prices = [Case($"{folder}/prices.csv")], State = [Case($"{folder}/state.csv")] }
        );

        AssertReturns(prepared, "ALDER", 23, "2019-02-28", -1.141496, 0.757579);
        Assert.Equal(0.44, prepared.Panel.State[0].Values[0]);
        Assert.Equal(1.38, prepared.Panel.State[0].Values[^1]);
    }

    [Fact]
    public void Prices_adjusted_below_zero_are_refused_with_the_cause()
    {
        var refusal = Assert.Throws<InputException>(() => Prices("negative-adjusted-prices/prices.csv"));

        Assert.Equal("negative-price", refusal.Code);
        Assert.Contains("ALDER is on 3 rows, 2021-03-01 (-0.57) to 2021-03-03", refusal.Message);
        Assert.Contains("subtracts dividends", refusal.Message);
        Assert.DoesNotContain("--returns", refusal.Message);
    }

    [Fact]
    public void Pounds_among_pence_are_named_with_both_dates()
    {
        var prepared = Prices("pence-pounds-jump/prices.csv");

        prepared.Says("unit-change", "ALDR.L on 2021-03-29 (÷100), 2021-04-01 (×100)");
        AssertReturns(prepared, "ALDR.L", 39, "2021-03-02", -0.830661, -1.017025);
    }

    [Fact]
    public void A_repeated_last_week_is_no_period()
    {
        var prepared = Prices("weekly-extra-last-row/prices.csv");

        prepared.Says("last-row-merged", "2021-07-16");
        AssertReturns(prepared, "ALDER", 19, "2021-03-08", -2.608052, -0.457667);
    }

    [Fact]
    public void A_constant_fiscal_month_is_left_out_and_the_fits_run()
    {
        string[] data =
        [
            "--returns",
            Case("compustat-constant-fyr/returns.csv"),
            "--firm",
            Case("compustat-constant-fyr/compustat.csv"),
        ];

        var run = Tool.Run([
                "fit",
                .. data,
                "--system",
                "INDEX",
                "--ess",
                "400",
                "--no-report",
                "--out",
                scratch["out"],
            ])
            .Succeeded();

        Assert.Contains("'fyr' is left out of the fits of ALDR", run.Error);
        Assert.Equal(["ok", "ok", "ok"], PlainCsv.Read(scratch["out/fits.csv"]).Select(fit => fit["status"]));
        Assert.Contains(PlainCsv.Read(scratch["out/parameters.csv"]), row => row["parameter"] == "atq");
    }

    [Theory]
    [InlineData]
    [InlineData("--system", "Z")]
    public void A_name_of_one_letter_is_not_suggested_for_nothing_or_for_another_letter(params string[] options) =>
        Tool.Run(["fit", "--returns", Case("no-system-did-you-mean/returns.csv"), .. options, "--out", scratch["out"]])
            .Refused("Choose from: ALDR, BRCH, Q.");

    private static string Case(string file) =>
        Path.Combine(Needs.Checkout, "tests", "Host", "Preparation", "Cases", file);

    private static PreparedPanel Prices(params string[] files) =>
        PanelLoader.Load(new() { Prices = [.. files.Select(Case)] });

    private static void AssertReturns(
        PreparedPanel prepared,
        string name,
        int count,
        string firstDate,
        double first,
        double last
    )
    {
        var values = prepared
            .Panel.Returns.Single(series => series.Name.StartsWith(name, StringComparison.Ordinal))
            .Data;
        var known = Array.FindAll(values, double.IsFinite);
        Assert.Equal(count, known.Length);
        Assert.Equal(firstDate, $"{prepared.Panel.Dates[Array.FindIndex(values, double.IsFinite)]:O}");
        SampleFiles.AssertClose([first, last], [known[0], known[^1]], 1e-6);
    }
}
