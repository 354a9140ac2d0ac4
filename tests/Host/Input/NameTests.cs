using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

public sealed class NameTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("azienda,giorno,r¶007,@1,1¶007,@2,2¶012,@1,3¶012,@2,4")]
    [InlineData("giorno,r,azienda¶@1,1,'007¶@1,3,'012¶@2,2,'007¶@2,4,'012")]
    [InlineData("borsa,treated,firm_no,giorno,ret¶MI,0,007,@1,1¶MI,0,007,@2,2¶MI,1,012,@1,3¶MI,1,012,@2,4")]
    [InlineData("azienda,giorno,r¶007.0,@1,1¶007.0,@2,2¶012.0,@1,3¶012.0,@2,4")]
    public void The_column_that_tells_the_rows_of_a_date_apart_names_the_series(string text) =>
        Assert.Equal("007: @1=1 @2=2; 012: @1=3 @2=4", Returns(text));

    [Theory]
    [InlineData("company_id,date,ticker,ret¶5,@1,OLD,1¶5,@2,NEW,2¶6,@1,B,3¶6,@2,B,4", "NEW: @1=1 @2=2; B: @1=3 @2=4")]
    [InlineData("permno,date,ticker,ret¶5,@1,A,1¶5,@2,,2¶6,@1,,3¶6,@2,,4", "A: @1=1 @2=2; 6: @1=3 @2=4")]
    [InlineData("permno,date,ticker,ret¶5,@1,A,1¶5,@2,NA,2¶6,@1,NA,3¶6,@2,NA,4", "A: @1=1 @2=2; NA: @1=3 @2=4")]
    [InlineData("permno,date,ticker,ret¶5,@1,A,1¶6,@2,A,2¶6,@3,A,3", "A 5: @1=1; A: @2=2 @3=3")]
    [InlineData("permno,date,ticker,ret¶5,@1,A,1¶6,@1,A,2", "A 5: @1=1; A 6: @1=2")]
    [InlineData("permno;date;ticker;ret¶10,001;@1;OLD;1¶10,001;@2;NEW;2", "NEW: @1=1 @2=2")]
    [InlineData("gvkey,date,tic,ret¶5,@1,A,1¶5,@1,B,2", "A: @1=1; B: @1=2")]
    [InlineData("cusip,date,ticker,ret¶5,@1,A,1¶6,@2,A,2¶7,@1,B,3¶7,@2,B,4", "A: @1=1 @2=2; B: @1=3 @2=4")]
    [InlineData("sector_code,date,ticker,ret¶5,@1,A,1¶5,@2,B,2¶5,@3,A,3", "A: @1=1 @3=3; B: @2=2")]
    [InlineData("date,permno,shrout,ret¶@1,5,9,1¶@2,5,9,2¶@3,5,9,3", "5: @1=1 @2=2 @3=3")]
    public void A_permanent_identifier_outranks_a_ticker(string text, string expected) =>
        Assert.Equal(expected, Returns(text));

    [Fact]
    public void The_advice_for_a_repeated_date_works()
    {
        var file = scratch.Write("r.csv", Dated("k,date,r¶7,@1,1¶8,@1,2¶9,@2,3").Replace('¶', '\n'));

        Assert.Contains("--name-column", Loaded.Refusal("date-conflict", "--returns", file));
        Assert.Equal(["7", "8", "9"], Loaded.From("--returns", file, "--name-column", "k").Names);
        Loaded.Refusal("no-such-column", "--returns", Wide("w.csv", "A,B"), "--name-column", "k");
    }

    [Theory]
    [InlineData("ALDER BANK - TOT RETURN IND,BIRCH BANK - TOT RETURN IND", "ALDER BANK,BIRCH BANK")]
    [InlineData("ALDR.L Adj Close,BRCH.L Adj Close", "ALDR.L,BRCH.L")]
    [InlineData("Close (ALDR),Close (BRCH)", "ALDR,BRCH")]
    [InlineData("Price: Bank of Alder,Price: Bank of Birch", "Bank of Alder,Bank of Birch")]
    [InlineData("ret_ALDR,ret_C", "ALDR,C")]
    [InlineData("甲银行:收盘价(前复权),乙银行:收盘价(前复权)", "甲银行,乙银行")]
    [InlineData("Kurs in Euro ALDR,Kurs in Euro BRCH", "ALDR,BRCH")]
    [InlineData("ALDER BANK,BIRCH BANK", null)]
    [InlineData("Bank of Alder,Bank of Birch", null)]
    [InlineData("ALDR US Equity,BRCH US Equity", null)]
    [InlineData("BANK_A,BANK_B", null)]
    [InlineData("Price 1,Price 2", null)]
    public void Shared_wording_is_dropped_and_shared_parts_of_names_are_not(string headings, string? expected) =>
        Assert.Equal(expected ?? headings, string.Join(',', Loaded.From("--prices", Wide("p.csv", headings)).Names));

    [Fact]
    public void A_system_named_without_the_shared_part_drops_it() =>
        Assert.Equal(
            ["ALDR", "INDX"],
            Loaded.From("--prices", Wide("p.csv", "ALDR koers,INDX koers"), "--system", "INDX").Names
        );

    [Theory]
    [InlineData("ALDR Historical Data")]
    [InlineData("ALDR Stock Price History (1)")]
    [InlineData("ALDR - Données Historiques")]
    [InlineData("Datos históricos de ALDR")]
    [InlineData("Прошлые данные - ALDR")]
    [InlineData("ALDR Geçmiş Verileri")]
    [InlineData("ALDR 과거 데이터")]
    public void A_providers_wording_is_dropped_from_a_files_name_unless_an_option_uses_it(string name)
    {
        var file = Wide($"{name}.csv", "Close");

        Assert.Equal(["ALDR"], Loaded.From("--prices", file).Names);
        Assert.Equal([name], Loaded.From("--prices", file, "--system", name).Names);
    }

    [Fact]
    public void Files_that_all_use_one_heading_for_different_series_are_named_by_file()
    {
        var loaded = Loaded.From("--prices", Wide("ALDR.csv", "hinta", seed: 1), Wide("BRCH.csv", "hinta", seed: 2));

        Assert.Equal(["ALDR", "BRCH"], loaded.Names);
        Assert.Contains("'hinta'", loaded.Said("named-by-files"));
    }

    [Fact]
    public void Wildcards_are_expanded_in_a_fixed_order()
    {
        Array.ForEach(["y/b.csv", "y/B2.csv", "x/c.csv", "x/~$c.csv", "x/d.txt"], name => Wide(name, "Close"));

        Assert.Equal(["c", "B2", "b"], Loaded.From("--prices", scratch["?/*.csv"]).Names);
        Assert.Contains("No file matches", Loaded.Refusal("no-file-matches", "--prices", scratch["*.csv"]));
        Assert.Contains(
            scratch[Path.Combine("y", "*.csv")],
            Loaded.Refusal("folder-for-file", "--prices", scratch["y"])
        );
    }

    [Fact]
    public void A_hash_may_be_part_of_a_files_name() =>
        Assert.Equal(["a#2"], Loaded.From("--prices", Wide("a#2.csv", "Close")).Names);

    private static string Dated(string text) => text.Replace("@", "2021-02-0", StringComparison.Ordinal);

    private static string Returns(string text) =>
        Sample.Read(Dated(text), InputRole.Returns).Describe().Replace("2021-02-0", "@", StringComparison.Ordinal);

    private string Wide(string name, string headings, int seed = 1)
    {
        var random = new Random(seed);
        var stocks = Array.ConvertAll(headings.Split(','), _ => new SimulatedQuotes(random, days: 20));
        return scratch.Write(
            name,
            SimulatedQuotes.Text($"date,{headings}", 20, day => stocks.Select(stock => stock.Close[day]))
        );
    }
}
