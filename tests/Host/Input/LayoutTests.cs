using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>In the samples, @1 stands for 2021-02-01 and so on.</summary>
public class LayoutTests
{
    private const string Staggered = "@1,1,,@2,5¶@2,2,,@3,6¶@3,3,,@4,7¶@4,4,,,";

    [Theory]
    [InlineData("Date,A,,Date.1,B¶" + Staggered)]
    [InlineData("A,,,B,¶" + Staggered)]
    [InlineData("A,,,B,¶Date,PX_LAST,,Date,PX_LAST¶" + Staggered)]
    [InlineData("Start,@1¶End,@4¶,A,,,B¶Tarih,Fiyat,,Tarih,Fiyat¶" + Staggered)]
    [InlineData("A,,,B,¶Tarih,PX_LAST,,Date,PX_LAST¶" + Staggered)]
    [InlineData("A,PX_LAST,,B,PX_LAST¶" + Staggered)]
    [InlineData("Date A,A,,Date B,B¶" + Staggered)]
    [InlineData("A,,,B,,¶Date,Open,Close,Date,Open,Close¶@1,9,1,@2,9,5¶@2,9,2,@3,9,6¶@3,9,3,@4,9,7¶@4,9,4,,,")]
    [InlineData("A,,X,,B,¶Date,P,Date,P,Date,P¶@1,1,#N/A Invalid Security,,@2,5¶@2,2,,,@3,6¶@3,3,,,@4,7¶@4,4,,,,")]
    public void Series_side_by_side_keep_their_own_dates(string text) =>
        Assert.Equal("A: @1=1 @2=2 @3=3 @4=4; B: @2=5 @3=6 @4=7", Read(text, InputRole.Prices));

    [Fact]
    public void A_second_kind_of_date_does_not_split_a_firm_table() =>
        Assert.Equal(
            "X/a: @1=1 @2=2 @3=3; X/b: @1=4 @2=5 @3=6",
            Read("tic,datadate,a,rdq,b¶X,@1,1,@4,4¶X,@2,2,@5,5¶X,@3,3,@6,6", InputRole.Firm)
        );

    [Theory]
    [InlineData(",2019-12-31,2020-12-31,2021-12-31")]
    [InlineData("bank,x2019,x2020,x2021")]
    [InlineData("bank,X2019.12.31,X2020.12.31,X2021.12.31")]
    [InlineData("Name,2019 [YR2019],2020 [YR2020],2021 [YR2021]")]
    [InlineData("Total return¶Name,2019,2020,2021")]
    [InlineData("Date,31/12/2019,31/12/2020,31/12/2021")]
    [InlineData("who,ret_2019_12,ret_2020_12,ret_2021_12")]
    [InlineData("who,43830,44196,44561")]
    public void Dates_across_the_columns_may_be_written_many_ways(string heading) =>
        Assert.Equal(
            "A: 2019-12-31=1 2020-12-31=2 2021-12-31=3; B: 2019-12-31=4 2020-12-31=NaN 2021-12-31=6",
            Read($"{heading}¶A,1,2,3¶B,4,,6¶Source: invented")
        );

    [Fact]
    public void Rows_across_may_be_variables_of_institutions() =>
        Assert.Equal(
            "X/LEV: @1=1 @2=2 @3=3; X/SIZE: @1=4 @2=5 @3=6; Y/LEV: @1=7 @2=8 @3=9",
            Read("item,name,@1,@2,@3¶LEV,X,1,2,3¶SIZE,X,4,5,6¶LEV,Y,7,8,9", InputRole.Firm)
        );

    [Theory]
    [InlineData("date,1801,1802,1803¶@1,1,2,3¶@2,1,2,3¶@3,1,2,3", "1801")]
    [InlineData("date,Mar 2022,Jun 2022,Sep 2022¶@1,1,2,3¶@2,1,2,3¶@3,1,2,3", "Mar 2022")]
    public void Names_that_look_like_dates_do_not_turn_a_table(string text, string first) =>
        Assert.StartsWith($"{first}: @1=1 @2=1 @3=1;", Read(text));

    [Theory]
    [InlineData("name,@1,@2,@3¶A,1,2,3¶B,4,x,6", "row 3, column 3 ('B'): 'x' is not a finite number")]
    [InlineData("name,@1,@2,2021-02-30,@4,@5¶A,1,2,3,4,5", "row 1, column 4: '2021-02-30' is not a date")]
    [InlineData("Date,A,,Date,B¶@1,1,,@2,5¶@2,2,,@3,x", "row 3, column 5 ('B'): 'x' is not a finite number")]
    [InlineData(
        "Date,A,Date,A¶@1,1,@2,5¶@2,2,@3,6",
        "the name 'A' stands over the series from column 1 and from column 3"
    )]
    [InlineData("date,A¶@1,1¶@2,2¶halted¶@3,3", "row 4, column 1: 'halted' is not a date")]
    [InlineData("date,A¶@1,1¶@2,2¶date,A¶@3,3¶2021-02-30,4¶@5,5", "row 6, column 1: '2021-02-30' is not a date")]
    [InlineData("A,B¶0.5,1¶0.25,x¶0.5,1¶0.5,2", "row 3, column 2 ('B'): 'x' is not a finite number")]
    [InlineData("A,B¶inf,1.5¶0.25,1¶0.5,1¶0.5,2", "row 2, column 1 ('A'): 'inf' is not a finite number")]
    public void An_error_names_the_cell_as_the_file_has_it(string text, string expected) =>
        Assert.Contains(expected, Sample.Refusal(Dated(text)));

    [Theory]
    [InlineData("date,A¶@1,1¶@2,2¶¶date,B,C¶@1,3,4¶@2,5,6", false)]
    [InlineData("date,A¶@1,1¶@2,2¶¶date,A¶@1,3¶@2,4", false)]
    [InlineData("date,A¶@1,1¶@2,2¶By year¶,A¶2020,3¶2021,4", false)]
    [InlineData("date,A¶@1,1¶@2,2¶Page 2¶date,A¶@3,3¶@4,4", true)]
    public void Further_tables_are_left_out_with_a_warning_if_they_have_further_dates(string text, bool warns)
    {
        var file = Sample.Read(Dated(text));

        Assert.Equal(Dated("A: @1=1 @2=2"), file.Describe());
        Assert.Contains("holds 2 tables", Assert.Single(warns ? file.Remarks.Warnings : file.Remarks.Notes));
    }

    [Theory]
    [InlineData("0.5,-1¶-0.25,2¶0.75,3")]
    [InlineData("V1;V2¶0,5;-1¶-0,25;2¶0,75;3")]
    [InlineData(",V1,V2¶0,0.5,-1¶1,-0.25,2¶2,0.75,3")]
    [InlineData("\"V1\" \"V2\"¶\"1\" 0.5 -1¶\"2\" -0.25 2¶\"3\" 0.75 3")]
    [InlineData("Simulated¶period,V1,V2¶1,0.5,-1¶2,-0.25,2¶3,0.75,3¶Seed: none")]
    public void Rows_with_no_dates_are_counted(string text) =>
        Assert.Equal(
            "V1: 1700-01-01=0.5 1700-01-02=-0.25 1700-01-03=0.75; V2: 1700-01-01=-1 1700-01-02=2 1700-01-03=3",
            Read(text)
        );

    [Theory]
    [InlineData("t,A¶738000,1.5¶738001,2.5¶738004,1.5")]
    [InlineData("when,A¶week one,1.5¶week two,2.5¶week three,1.5")]
    [InlineData("A,date¶1.5,7¶2.5,9¶1.5,8")]
    [InlineData("k,t,A¶1,1,1.5¶1,2,2.5¶2,1,1.5¶2,2,0.5")]
    public void Dates_that_are_not_understood_are_never_read_as_a_series(string text) =>
        Assert.Contains("no column of dates", Sample.Refusal(text));

    [Fact]
    public void A_first_column_of_consecutive_years_holds_the_dates() =>
        Assert.Equal("A: 2019-12-31=1 2020-12-31=2 2021-12-31=3", Read("anno,A¶2019,1¶2020,2¶2021,3"));

    [Theory]
    [InlineData("2021-01-31T16:00:00Z¶2021-02-01T16:00:00Z¶2021-02-04 16:00:00+00:00")]
    [InlineData("1612108800¶1612195200¶1612454400")]
    [InlineData("2021-01-31 23:00 UTC¶2021-02-01 23:00 UTC¶2021-02-05 00:00 UTC")]
    public void Local_midnights_in_UTC_are_moved_to_their_own_day(string stamps)
    {
        var file = Stamped(stamps);

        Assert.Equal(Dated("A: @1=1 @2=1 @5=1"), file.Describe());
        Assert.Contains("A has Sundays and no Fridays", Assert.Single(file.Remarks.Warnings));
    }

    [Theory]
    [InlineData("2021-02-01T21:00:00Z¶2021-02-05T21:00:00Z", false)]
    [InlineData("2021-01-31 16:00:00+02:00¶2021-02-04 16:00:00+02:00", false)]
    [InlineData("2021-01-31T12:00:00Z¶2021-02-04T12:00:00Z", true)]
    [InlineData("2021-01-31 16:00¶2021-02-04 16:00", true)]
    [InlineData("2021-01-28T23:00:00Z¶2021-02-04T23:00:00Z", true)]
    public void Times_that_may_be_a_markets_close_keep_their_dates(string stamps, bool warns)
    {
        var file = Stamped(stamps);

        Assert.Equal(stamps.Split('¶').Select(stamp => stamp[..10]), file.Series[0].Dates.Select(date => $"{date:O}"));
        Assert.Equal(warns ? 1 : 0, file.Remarks.Warnings.Count);
    }

    private static DataFile Stamped(string stamps) =>
        Sample.Read($"date,A¶{stamps.Replace("¶", ",1¶", StringComparison.Ordinal)},1");

    private static string Dated(string text) => text.Replace("@", "2021-02-0", StringComparison.Ordinal);

    private static string Read(string text, InputRole role = InputRole.State) =>
        Sample.Read(Dated(text), role).Describe().Replace("2021-02-0", "@", StringComparison.Ordinal);
}
