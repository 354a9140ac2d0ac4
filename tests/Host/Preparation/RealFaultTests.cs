using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>The checks for bad prices, on markets with real crashes, defaults and local holidays.</summary>
public class RealFaultTests
{
    private static readonly string[] Alarms =
    [
        "unit-change",
        "price-spike",
        "padding-dropped",
        "standstill",
        "price-signs-dropped",
        "last-row-merged",
        "dates-shifted",
    ];

    public static TheoryData<string> Prices { get; } =
    [
        "banks/us_gsib.csv",
        "banks/europe.csv",
        "banks/us_2023.csv",
        "banks/global.csv",
        "financials/prices_daily.csv",
        "us19/prices_daily.csv",
        "sp500/prices_weekly.csv",
        "providers/ariva_semicolon_SAP.csv",
        "providers/investing_SP500.csv",
        "providers/stooq_tsm_us_d.csv",
        "providers/yahoo_null_GDAXI.csv",
        "providers/yfinance_3row_GDAXI.csv",
    ];

    [SkippableTheory]
    [MemberData(nameof(Prices))]
    public void No_crash_is_taken_for_a_fault_in_prices_or_in_their_returns(string file)
    {
        using var scratch = new ScratchFolder();
        var prepared = PanelLoader.Load(new() { Prices = [Data(file)] });
        PreparedFiles.WritePanel(scratch.Root, prepared.Panel);

        AssertNoFalseAlarm(file, prepared);
        AssertNoFalseAlarm(file, PanelLoader.Load(new() { Returns = [scratch["returns.csv"]] }));
    }

    [SkippableTheory]
    [InlineData("us19/returns_weekly.csv")]
    [InlineData("sp500/returns_weekly_2004_2012.csv")]
    public void No_crash_is_taken_for_a_fault_in_given_returns(string file) =>
        AssertNoFalseAlarm(file, PanelLoader.Load(new() { Returns = [Data(file)] }));

    [SkippableTheory]
    [InlineData("banks/europe.csv", "weekly", null)]
    [InlineData("banks/europe.csv", "monthly", null)]
    [InlineData("banks/global.csv", "weekly", "CSGN (2023-06-16)")]
    [InlineData("banks/us_2023.csv", "weekly", "SIVB (2023-03-10)")]
    [InlineData("financials/prices_daily.csv", "weekly", "LEH (2008-09-19)")]
    [InlineData("financials/prices_daily.csv", "monthly", "LEH (2008-09-30)")]
    public void Only_the_last_periods_of_failed_banks_are_left_out(string file, string frequency, string? period)
    {
        var prepared = PanelLoader.Load(
            new() { Prices = [Data(file)], Frequency = Enum.Parse<Frequency>(frequency, ignoreCase: true) }
        );

        if (period is null)
        {
            prepared.IsSilentOn("partial-period");
        }
        else
        {
            prepared.Says("partial-period", $": {period}.");
        }
    }

    [SkippableFact]
    public void Returns_that_span_local_holidays_add_up_to_the_weekly_returns_of_the_prices()
    {
        using var files = new SampleFiles();
        var path = Data("banks/europe.csv");
        var prices = DataFile.Read(path, InputRole.Prices, new()).Series;
        double[] OnOwnDays(DatedSeries series) =>
            (series.Observed() with { Values = LogReturns.Of(series.Observed().Values) }).On(series.Dates).Values;
        var names = string.Join(',', prices.Select(series => series.Name));
        var returns = files.Write(names, t => prices[0].Dates[t], [.. prices.Select(OnOwnDays)]);
        var weekly = new InputSettings { Frequency = Frequency.Weekly, From = SampleFiles.Day("2003-11-07") };

        SampleFiles.AssertSame(
            PanelLoader.Load(weekly with { Prices = [path] }).Panel,
            PanelLoader.Load(weekly with { Returns = [returns] }).Panel,
            tolerance: 1e-9
        );
    }

    [SkippableFact]
    public void With_every_regressor_no_fit_of_the_20_financials_is_skipped()
    {
        using var scratch = new ScratchFolder();
        string[] data =
        [
            .. new[]
            {
                "--prices",
                Data("financials/prices_daily.csv"),
                "--state",
                Data("financials/state_variables_daily.csv"),
            },
            .. new[]
            {
                "--firm",
                Data("financials/fundamentals_quarterly.csv"),
                "--derive",
                "LEV=total_assets/book_equity",
            },
        ];
        string[] quick =
        [
            "--frequency",
            "weekly",
            "--chains",
            "2",
            "--impute",
            "previous",
            "--warmup",
            "20",
            "--draws",
            "20",
            "--no-report",
        ];

        var run = Tool.Run(["fit", .. data, .. quick, "--system", "SP500", "--out", scratch["out"]]).Succeeded();

        Assert.Equal(
            3 * 20,
            PlainCsv.Read(scratch["out/fits.csv"]).Count(fit => fit["status"] is not ("skipped" or "failed"))
        );
        Assert.Contains("'separate_accounts' is left out", run.Error);
        Assert.Contains("'LEV' changes sign, and is negative for AIG (2009-12-31", run.Error);
    }

    private static string Data(string name) => Needs.Shared($"data/{name}");

    private static void AssertNoFalseAlarm(string file, PreparedPanel prepared)
    {
        prepared.IsSilentOn(Alarms);
        if (file.StartsWith("sp500", StringComparison.Ordinal))
        {
            // Tyco spun off two companies that week. Its shareholders lost nothing, but these prices halve.
            prepared.Says("likely-split", "price of TYC on 2007-07-06 (÷2).");
        }
        else
        {
            prepared.IsSilentOn("likely-split");
        }
    }
}
