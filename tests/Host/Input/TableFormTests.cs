using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

public class TableFormTests
{
    [Theory]
    [InlineData("Date,Open,High,Low,Close,Adj Close,Volume¶2021-01-29,1,2,3,4,5,6", "ACME: 2021-01-29=5", "'Adj Close', the adjusted close")]
    [InlineData("DATE,OPEN,HIGH,LOW,CLOSE¶01/29/2021,1,2,3,4", "ACME: 2021-01-29=4", "no adjusted close")]
    [InlineData("Date,Close/Last,Volume,Open,High,Low¶01/29/2021,$1.5,2,$3,$4,$5", "ACME: 2021-01-29=1.5", "'Close/Last'")]
    [InlineData("Date,Price,Open,High,Low,Vol.,Change %¶01/29/2021,1.5,2,3,4,1.2M,-0.5%", "ACME: 2021-01-29=1.5", "'Price'")]
    [InlineData("Datum;Erster;Hoch;Tief;Schlusskurs;Stuecke¶2021-01-29;1;2;3;4,5;1.000", "ACME: 2021-01-29=4.5", "'Schlusskurs'")]
    [InlineData("date,close¶2021-01-29,4", "ACME: 2021-01-29=4", "'close'")]
    [InlineData("Price,Close,High,Low¶Ticker,^X,^X,^X¶Date,,,¶2021-01-29,1,2,3", "^X: 2021-01-29=1", "'Close'")]
    [InlineData("Price,Close,Close,Volume,Volume¶Ticker,X,Y,X,Y¶Date,,,,¶2021-01-29,1,2,3,4", "X: 2021-01-29=1; Y: 2021-01-29=2", "'Close'")]
    [InlineData("Ticker,X,,Y,¶Price,Close,Adj Close,Close,Adj Close¶Date,,,,¶2021-01-29,1,2,3,4", "X: 2021-01-29=2; Y: 2021-01-29=4", "'Adj Close'")]
    [InlineData(",X US Equity,Y US Equity¶Dates,PX_LAST,PX_LAST¶2021-01-29,1,2", "X US Equity: 2021-01-29=1; Y US Equity: 2021-01-29=2", "'PX_LAST'")]
    [InlineData("Index,BRK.B.Open,BRK.B.Close,BRK.B.Adjusted¶2021-01-29,1,2,3", "BRK.B: 2021-01-29=3", "'Adjusted'")]
    [InlineData("symbol,date,open,close,adjusted¶X,2021-01-29,1,2,3¶NA,2021-01-29,4,5,6", "X: 2021-01-29=3; NA: 2021-01-29=6", "'adjusted'")]
    public void A_quote_file_gives_the_adjusted_close_else_the_close_and_says_which(string text, string expected, string note)
    {
        var file = Sample.Read(text, InputRole.Prices);

        Assert.Equal(expected, file.Describe());
        Assert.Contains(note, Assert.Single(file.Remarks.Notes));
        Assert.Empty(file.Remarks.Warnings);
    }

    [Fact]
    public void Tickers_that_are_also_words_stay_tickers() =>
        Assert.Equal(
            ["LOW", "OPEN", "ID", "DAY", "INDEX"],
            Sample.Read("date,LOW,OPEN,ID,DAY,INDEX¶2021-01-29,1,2,3,4,5", InputRole.Prices).Series.Select(series => series.Name)
        );

    [Fact]
    public void Another_column_of_a_quote_file_can_be_named() =>
        Assert.Equal(
            "ACME: 2021-01-29=1",
            Sample.Read("date,open,close¶2021-01-29,1,2", InputRole.Prices, new() { ValueColumn = "Open" }).Describe()
        );

    [Fact]
    public void A_long_file_may_have_numbers_for_names_and_letters_for_missing_returns() =>
        Assert.Equal(
            "10001: 2021-01-29=NaN 2021-02-01=0.02; 10002: 2021-01-29=-0.01 2021-02-01=NaN",
            Sample
                .Read("PERMNO,date,PRC,RET¶10001,20210129,5,C¶10001,20210201,5.1,0.02¶10002,20210129,-7,-0.01¶10002,20210201,,B", InputRole.Returns)
                .Describe()
        );

    [Theory]
    [InlineData("date,institution,LEV,SIZE¶2021-03-31,X,1,2¶2021-03-31,Y,3,4")]
    [InlineData("Bank;LEV;SIZE;Quarter¶X;1;2;2021Q1¶Y;3;4;2021Q1")]
    [InlineData("gvkey,datadate,tic,LEV,SIZE¶001,20210331,X,1,2¶002,20210331,Y,3,4")]
    [InlineData("date,firm,variable,value¶2021-03-31,X,LEV,1¶2021-03-31,X,SIZE,2¶2021-03-31,Y,LEV,3¶2021-03-31,Y,SIZE,4")]
    public void A_firm_file_gives_each_institution_its_variables(string text) =>
        Assert.Equal(
            "X/LEV: 2021-03-31=1; X/SIZE: 2021-03-31=2; Y/LEV: 2021-03-31=3; Y/SIZE: 2021-03-31=4",
            Sample.Read(text, InputRole.Firm).Describe()
        );

    [Fact]
    public void A_firm_variable_of_whole_numbers_is_not_taken_for_a_name() =>
        Assert.Equal("X/asset: 2021-03-31=500", Sample.Read("date,issuer,asset¶2021-03-31,X,500", InputRole.Firm).Describe());
}
