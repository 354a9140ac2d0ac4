namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>
/// Small files in the layouts of real downloads, with invented names and numbers. The expected returns are those that
/// the files were made from.
/// </summary>
public class DownloadTests
{
    private const string Day1 = "2021-03-01";
    private const string Day2 = "2021-03-02";

    [Theory]
    [InlineData("akshare-gbk/609901.csv", "609901", 11, 1.342033, 0.973679)]
    [InlineData("chinese-quotes-as-six-series/609901.csv", "609901", 19, 2.347985, 0.455582)]
    [InlineData("investing-chinese/甲银行历史数据.csv", "甲银行", 11, 2.653401, 0.880350)]
    [InlineData("investing-portuguese/ALDR4 Dados Históricos.csv", "ALDR4", 11, -1.051577, 1.250377)]
    [InlineData("tushare-ts-code/609901.SH.csv", "609901.SH", 11, 0.532808, -1.591649)]
    public void One_stocks_quotes_are_one_series(string file, string name, int count, double first, double last)
    {
        var loaded = Loaded.From("--prices", Case(file));

        Assert.Equal([name], loaded.Names);
        loaded.HasReturns(name, count, Day2, first, last);
        Assert.Empty(loaded.Warnings);
    }

    [Fact]
    public void Files_from_the_NSE_are_named_by_their_tickers()
    {
        var loaded = Loaded.From("--prices", Case("nse-series-named-eq/*.csv"));

        loaded.HasReturns("ALDERBANK", 11, Day2, 0.303551, 0.097594);
        loaded.HasReturns("BIRCHBANK", 11, Day2, -0.861510, 0.798662);
        Assert.Equal(["ALDERBANK"], Loaded.From("--prices", Case("nse-series-named-eq/*ALDER*.csv")).Names);
    }

    [Fact]
    public void Codes_keep_their_leading_zeros()
    {
        var loaded = Loaded.From("--prices", Case("csmar-long-stkcd/TRD_Dalyr.csv"));

        loaded.HasReturns("009901", 11, Day2, 0.758033, 0.989911);
        loaded.HasReturns("609902", 11, Day2, -2.244763, 1.773882);
    }

    [Theory]
    [InlineData]
    [InlineData("--value-column", "ret_i")]
    [InlineData("--name-column", "bank_no")]
    public void A_panel_from_Stata_is_told_apart_by_its_numbers(params string[] options)
    {
        var loaded = Loaded.From(["--returns", Case("stata-panel-numeric-id/panel.csv"), .. options]);

        Assert.Equal(["1", "2"], loaded.Names);
        loaded.HasReturns("1", 12, Day1, 0.009870, 0.018514);
        loaded.HasReturns("2", 12, Day1, -0.002877, 0.017346);
    }

    [Fact]
    public void An_index_in_a_column_is_a_series_once_it_is_the_system()
    {
        var file = Case("crsp-index-in-a-column/crsp.csv");

        var loaded = Loaded.From("--returns", file, "--system", "vwretd");
        var unasked = Loaded.From("--returns", file);

        Assert.Equal(["ALDR", "BRCH", "vwretd"], loaded.Names);
        loaded.HasReturns("vwretd", 12, Day1, -0.004171, 0.025598);
        loaded.HasReturns("ALDR", 12, Day1, -0.019267, -0.020704);
        Assert.Equal(["ALDR", "BRCH"], unasked.Names);
        Assert.Contains("'vwretd'", unasked.Said("index-column"));
    }

    [Fact]
    public void A_system_named_by_its_code_makes_the_codes_the_names() =>
        Assert.Equal(
            ["99001", "99002"],
            Loaded.From("--returns", Case("crsp-index-in-a-column/crsp.csv"), "--system", "99002").Names
        );

    [Fact]
    public void A_change_of_ticker_makes_no_second_institution()
    {
        var file = Case("crsp-ticker-change/crsp.csv");

        var loaded = Loaded.From("--returns", file);

        Assert.Equal(["ALDR"], loaded.Names);
        loaded.HasReturns("ALDR", 30, Day1, -0.007492, -0.001753);
        Assert.Equal(["ALD", "ALDR"], Loaded.From("--returns", file, "--name-column", "ticker").Names);
        Assert.Equal(["99001"], Loaded.From("--returns", file, "--name-column", "PERMNO").Names);
    }

    [Fact]
    public void Wording_that_all_headings_share_is_dropped_unless_an_option_uses_it()
    {
        var file = Case("ticker-buried-in-heading/precos.xlsx");
        const string Full = "Fechamento ajustado Em reais INDX";

        var loaded = Loaded.From("--prices", file, "--system", "INDX");

        loaded.HasReturns("ALDR4", 11, Day2, 1.749774, 0.316895);
        loaded.HasReturns("INDX", 11, Day2, 1.914824, -0.557463);
        Assert.Equal(["ALDR4", "INDX"], Loaded.From("--prices", file).Names);
        Assert.Contains(Full, Loaded.From("--prices", file, "--system", Full).Names);
    }

    [Fact]
    public void Each_series_may_have_its_own_column_of_dates()
    {
        var loaded = Loaded.From("--prices", Case("bloomberg-date-column-per-series/bdh.xlsx"));

        loaded.HasReturns("ALDR US Equity", 9, "2021-03-04", 2.302571, 0.177532);
        loaded.HasReturns("BRCH US Equity", 11, Day2, 0.707074, 0.626357);
    }

    [Fact]
    public void Dates_may_run_across_the_columns()
    {
        var file = Case("dates-across-columns/ri.csv");

        var loaded = Loaded.From("--prices", file);

        loaded.HasReturns("ALDER BANK", 11, "2020-02-29", 0.187116, 0.498680);
        loaded.HasReturns("BIRCH BANK", 11, "2020-02-29", -0.391040, 0.233769);
        Assert.Equal(["XX0000000001", "XX0000000002"], Loaded.From("--prices", file, "--name-column", "ISIN").Names);
    }

    [Fact]
    public void Of_several_tables_the_first_is_read_and_another_can_be_named()
    {
        var file = Case("french-stacked-tables/portfolios.CSV");

        var loaded = Loaded.From("--returns", file);

        loaded.HasReturns("Lend", 12, "2020-01-31", -3.79, -5.26);
        loaded.HasReturns("Cover", 12, "2020-01-31", 3.03, -1.97);
        Assert.Contains("holds 3 tables", loaded.Said("tables-left-out"));
        Assert.Contains($"{file}#2", loaded.Said("tables-left-out"));
        Loaded.From("--returns", $"{file}#2").HasReturns("Lend", 12, "2020-01-31", -8.06, -3.51);
        Assert.Contains("from 1 to 3", Loaded.Refusal("no-such-table", "--returns", $"{file}#4"));
    }

    [Fact]
    public void Rows_with_no_dates_are_consecutive_periods()
    {
        var file = Case("no-date-column/returns.csv");

        var loaded = Loaded.From("--returns", file);

        Assert.Equal(["V1", "V2"], loaded.Names);
        loaded.HasReturns("V1", 40, "1700-01-01", 0.007519, -0.010098);
        Assert.Contains("consecutive periods", loaded.Said("no-dates"));
        Loaded.Refusal("undated-files", "--returns", file, "--frequency", "weekly");
        Loaded.Refusal("undated-files", "--returns", file, "--state", Case("r-stata-matlab-files/same.csv"));
    }

    [Fact]
    public void Each_file_can_name_its_own_sheet()
    {
        var book = Case("prices-and-state-in-one-workbook/dataset.xlsx");

        var refusal = Loaded.Refusal("sheet-read-twice", "--prices", book, "--state", book, "--sheet", "Shares");
        var loaded = Loaded.From("--prices", book, "--state", $"{book}#State Variables", "--sheet", "Shares");

        Assert.Contains($"--state \"{book}#SHEET\"", refusal);
        loaded.HasReturns("ALDER", 11, Day2, -3.444751, 3.093030);
        var fear = Assert.Single(loaded.Panel.State);
        Assert.Equal("FEAR", fear.Name);
        Assert.Equal(20.26, fear.Values[^1]);
    }

    [Fact]
    public void A_wide_firm_file_is_one_variable()
    {
        var folder = Case("firm-variable-in-wide-file");

        var loaded = Loaded.From("--returns", $"{folder}/returns.csv", "--firm", $"{folder}/market_cap.csv");

        Assert.Equal([9091.83, 9233.37], Ends(loaded.Firm("ALDER", "market_cap")));
        Assert.Equal([400.45, 389.93], Ends(loaded.Firm("BIRCH", "market_cap")));
    }

    [Fact]
    public void Firm_rows_with_no_ticker_are_joined_by_their_code()
    {
        var folder = Case("firm-rows-with-blank-ticker");

        var loaded = Loaded.From(
            "--returns",
            $"{folder}/returns.csv",
            "--firm",
            $"{folder}/firm.csv",
            "--impute",
            "previous"
        );

        loaded.HasReturns("ALDR", 30, "2019-01-04", 0.014042, 0.001040);
        Assert.Equal([10.5, 10.9, 11.4], loaded.Firm("ALDR", "LEV").Distinct());
    }

    [Theory]
    [InlineData("excel-1904-true/book.xlsx")]
    [InlineData("excel-partly-per-cent/book.xlsx")]
    [InlineData("parquet-polars-time-zone/returns.parquet")]
    [InlineData("parquet-version-2/returns.parquet")]
    public void Other_writers_give_the_same_dates_and_unit(string file)
    {
        var loaded = Loaded.From("--returns", Case(file));

        loaded.HasReturns("S", 24, "2021-01-08", -0.3725, 0.3636);
        Assert.Empty(loaded.Warnings);
        Assert.Equal(
            file.Contains("per-cent", StringComparison.Ordinal),
            loaded.Notices.Exists(note => note.Code == "partly-per-cent")
        );
    }

    [Fact]
    public void Delta_encoded_times_and_decimals_are_read_beside_columns_that_cannot_be()
    {
        // From DuckDB: row i of 80 has the day i / 2, ALDR or BRCH in turn, and (i² − 500) / 100, but nothing in row 7.
        var loaded = Loaded.From("--returns", Case("parquet-version-2/long.parquet"));

        loaded.HasReturns("ALDR", 40, "2021-01-01", -5, ((78 * 78) - 500) / 100.0);
        loaded.HasReturns("BRCH", 39, "2021-01-01", -4.99, ((79 * 79) - 500) / 100.0);
        Assert.Contains("'nested'", loaded.Said("columns-left-out"));
    }

    [Fact]
    public void Formulas_with_no_value_are_warned_of() =>
        Assert.Contains(
            "Formulas with no stored value count as missing: 8 cells of column 3 ('B') in rows 18 to 25",
            Loaded.From("--returns", Case("excel-formulas-without-values/book.xlsx")).Said("formulas-without-values")
        );

    [Theory]
    [InlineData("excel-binary/book.xlsb", "binary Excel workbook (xlsb)")]
    [InlineData("r-stata-matlab-files/returns.RData", "an R data file")]
    [InlineData("r-stata-matlab-files/returns.rda", "an R data file")]
    [InlineData("r-stata-matlab-files/returns.dta", "a Stata file")]
    [InlineData("r-stata-matlab-files/returns.mat", "a MATLAB file")]
    public void Another_programs_file_is_named_with_the_way_to_export_it(string file, string format)
    {
        var refusal = Loaded.Refusal("foreign-format", "--returns", Case(file));

        Assert.Contains(format, refusal);
        Assert.Contains("CSV", refusal);
    }

    [SkippableFact]
    public void The_advice_for_an_R_file_gives_a_file_that_is_read()
    {
        var rscript = Needs.R();
        using var scratch = new ScratchFolder();
        var file = Case("r-stata-matlab-files/returns.RData");
        var refusal = Loaded.Refusal("foreign-format", "--returns", file);
        var export = refusal[refusal.IndexOf("write.csv", StringComparison.Ordinal)..^1];

        ChildProcess
            .Run(rscript, ["-e", $"OBJECT <- get(load('{file.Replace('\\', '/')}')); {export}"], scratch.Root)
            .Succeeded();

        Loaded.From("--returns", scratch["data.csv"]).HasReturns("ALDER", 12, Day1, 0.018285, 0.012426);
    }

    private static string Case(string path) => Path.Combine(Needs.Checkout, "tests", "Host", "Input", "Cases", path);

    private static double[] Ends(IReadOnlyList<double> values) => [values[0], values[^1]];
}
