using System.Text;
using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

public class TextFormTests
{
    private const string Rows = "2021-01-29,1234.5,7¶2021-02-01,-0.25,8.125¶";

    [Theory]
    [InlineData("date,A,B¶" + Rows)]
    [InlineData("date,A,B\r\n2021-01-29,1234.5,7\r2021-02-01,-0.25,8.125")]
    [InlineData("date\tA\tB¶2021-01-29\t1234.5\t7¶2021-02-01\t-0.25\t8.125")]
    [InlineData("date|A|B¶2021-01-29|1,234.5|7¶2021-02-01|-0.25|8.125")]
    [InlineData("date        A       B¶2021-01-29  1234.5  7¶2021-02-01   -0.25  8.125")]
    [InlineData("Datum;A;B¶29.01.2021;1.234,5;7¶01.02.2021;-0,25;8,125")]
    [InlineData("sep=;¶date;A;B¶2021-01-29;1 234,5 €;7¶2021-02-01;−0,25 €;8,125")]
    [InlineData("\"date\", \"A\", \"B\"¶\"Jan 29, 2021\",\"$1,234.50\", 7 ¶\"Feb 1, 2021\",($0.25),8.125%")]
    [InlineData("¶¶Closing levels¶Exported,2021-03-05¶2021-03-05¶¶date,A,B¶" + Rows)]
    [InlineData("Date:,2021-03-05¶# made by a script¶DATE ,A ,B ¶" + Rows)]
    [InlineData(",Banks,¶Tarih,A,B¶,(USD),(USD)¶" + Rows)]
    [InlineData("date,A,B¶,USD,EUR¶" + Rows)]
    [InlineData("Unit:,Percent,Percent¶Multiplier:,1,1¶Time Period,A,B¶" + Rows)]
    [InlineData(",A,B¶Dates,Level,Level¶" + Rows)]
    [InlineData(",A,B¶" + Rows)]
    [InlineData("A,B¶" + Rows)]
    [InlineData(",date,A,B¶0,2021-01-29,1234.5,7¶5,2021-02-01,-0.25,8.125")]
    [InlineData("date,A,B¶1,2021-01-29,1234.5,7¶2,2021-02-01,-0.25,8.125")]
    [InlineData("Unnamed: 0,date,A,B,¶0,2021-01-29,1234.5,7,¶,,,,¶   ¶1,2021-02-01,-0.25,8.125,¶,,,,")]
    [InlineData("A,B,date¶-0.25,8.125,2021-02-01¶1234.5,7,2021-01-29")]
    [InlineData("date,A,B¶" + Rows + "date,A,B¶2021-02-01,-0.25,¶Source: invented")]
    [InlineData("date,A,B,comment¶2021-01-29,1234.5,7,\"two¶lines\"¶2021-02-01,-0.25,8.125,")]
    [InlineData("date,A,date,B¶2021-01-29,1234.5,2021-01-29,7¶2021-02-01,-0.25,2021-02-01,8.125")]
    [InlineData("date,name,value¶2021-01-29,A,1234.5¶2021-01-29,B,7¶2021-02-01,a,-0.25¶2021-02-01,b,8.125")]
    [InlineData("who,when,what¶A,20210201,-0.25¶A,20210129,1234.5¶B,20210129,7¶B,20210201,8.125")]
    public void A_file_as_people_save_it_reads_as_the_clean_one(string text) => Assert.Equal(Sample.Clean, Sample.Read(text).Describe());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("cp1252", false)]
    public void Names_survive_every_usual_encoding(string name, bool marked)
    {
        var encoding = TextEncoding.Named(name);

        var file = Sample.Read([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("Société,date\n1.5,2021-01-29\n")]);

        Assert.Equal("Société: 2021-01-29=1.5", file.Describe());
        Assert.Equal(name == "cp1252", file.Remarks.Warnings.Any(warning => warning.Contains("--encoding", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_the_other_names()
    {
        var file = Sample.Read([.. "date,Société,B"u8, 0xE9, .. "\n2021-01-29,1,2\n"u8]);

        Assert.Equal(["Société", "B\uFFFD"], file.Series.Select(series => series.Name));
        Assert.Contains("stray bytes", Assert.Single(file.Remarks.Warnings));
    }

    [Fact]
    public void An_accent_stored_apart_is_the_same_name() =>
        Assert.Equal(
            "Crédit A: 2021-01-29=1 2021-02-01=2",
            Sample.Read("date,name,value¶2021-01-29,Cre\u0301dit\u00A0A,1¶2021-02-01,Crédit A,2").Describe()
        );

    [Fact]
    public void A_column_that_counts_the_rows_is_not_a_series() =>
        Assert.Equal(
            ["X", "A"],
            Sample.Read("No.,X,date,A¶3,10,2021-01-27,1¶2,12,2021-01-28,2¶1,15,2021-01-29,3").Series.Select(series => series.Name)
        );

    [Theory]
    [InlineData("gbk", "日期,甲银行")]
    [InlineData("gbk", "date,中国平安保险")]
    [InlineData("big5", "日期,甲銀行")]
    [InlineData("big5", "date,國泰金控股份")]
    [InlineData("shift_jis", "date,みずほ銀行")]
    [InlineData("euc-kr", "날짜,신한은행")]
    [InlineData("euc-kr", "date,신한금융지주회사보통우선")]
    [InlineData("windows-1251", "Дата,Сбер")]
    public void A_code_page_is_recognised_where_the_bytes_settle_it(string encoding, string heading)
    {
        var file = Sample.Read(TextEncoding.Named(encoding).GetBytes($"{heading}\n2021-01-29,1.5\n"));

        Assert.Equal(heading.Split(',')[1], file.Series[0].Name);
        Assert.Empty(file.Remarks.Warnings);
    }

    [Theory]
    [InlineData("windows-1251", "date,СБЕРБАНК")]
    [InlineData("windows-1253", "date,Τράπεζα")]
    [InlineData("cp1252", "date,Ålandsbanken Ägare – São João’s ÆØÅ")]
    public void An_unsettled_code_page_is_left_to_the_user_in_warnings_and_errors(string encoding, string heading)
    {
        byte[] Bytes(string value) => TextEncoding.Named(encoding).GetBytes($"{heading}\n2021-01-29,1\n2021-02-01,{value}\n");

        Assert.Contains("--encoding", Assert.Single(Sample.Read(Bytes("2")).Remarks.Warnings));
        Assert.Contains("--encoding", Assert.Throws<InputException>(() => Sample.Read(Bytes("x"))).Message);
    }

    [Fact]
    public void A_column_that_has_the_per_cent_sign_in_some_rows_gets_one_unit() =>
        Assert.Equal(
            [1.5, -2, 1, 1.2, -0.7, 3],
            Sample.Read("date,A¶2021-02-01,1.5%¶2021-02-02,-2%¶2021-02-03,1%¶2021-02-04,0.012¶2021-02-05,-0.007¶2021-02-08,0.03").Series[0].Values
        );

    [Fact]
    public void Another_code_page_can_be_named() =>
        Assert.Equal(
            "Сбер: 2021-01-29=1.5",
            Sample
                .Read(TextEncoding.Named("windows-1251").GetBytes("Дата;Сбер\n29.01.2021;1,5\n"), hints: new() { Encoding = "windows-1251" })
                .Describe()
        );

    [Theory]
    [InlineData("", "ACME.csv is empty")]
    [InlineData("date,A¶", "no rows of data")]
    [InlineData(Rows, "row 1: the data starts with no names")]
    [InlineData("<!DOCTYPE html>¶<p>Too many requests", "HTML")]
    [InlineData("A,B¶1.5,2.5¶", "no column of dates")]
    [InlineData("date,A,B¶2021-02-30,1,2¶" + Rows, "row 2, column 1: '2021-02-30' is not a date")]
    [InlineData("date,A,B¶" + Rows + "¶2021-13-01,1,2", "row 5, column 1: '2021-13-01' is not a date")]
    [InlineData("date,A,B¶2021-01-28,1,2¶,3,4¶" + Rows, "row 3, column 1: the row has no date")]
    [InlineData("date,A,B¶2021-01-28,1,2¶43000.5,3¶" + Rows, "'43000.5' is not a date")]
    [InlineData("date,A,B¶" + Rows + "2021-02-02,1,5,2", "row 4, column 4: the row has more cells")]
    [InlineData("date,A¶2021-02-02,1,5¶2021-02-03,2,5", "row 2, column 3: the row has more cells")]
    [InlineData("date,A,B¶" + Rows + "2021-02-02,1.2.3,2", "row 4, column 2 ('A'): '1.2.3' is not a finite number")]
    [InlineData("date,A,B¶" + Rows + "2021-02-02,1e999,2", "'1e999' is not a finite number")]
    [InlineData("date,A,B¶" + Rows + "2021-02-02,C,2", "'C' is not a finite number")]
    [InlineData("date,A,B¶2021-01-29,1,2 bn¶2021-02-01,2,3 bn", "row 2, column 3 ('B'): '2 bn' is not a number")]
    [InlineData("date,A,B¶" + Rows + "2021-01-29,1234.5,9", "row 4, column 3 ('B'): the date 2021-01-29 has the value 9 here and 7 in row 2")]
    [InlineData("date,A,a¶" + Rows, "row 1, column 3: the name 'a' is also that of column 2")]
    [InlineData("date,A,¶" + Rows, "row 2, column 3: the column has values but no name")]
    [InlineData("date,A,B,note¶2021-01-28,1,2,\"open¶" + Rows, "row 2, column 4: a quote is not closed")]
    [InlineData("date,A,paid,B¶2021-01-29,1,2021-01-29,7¶2021-02-01,2,2021-02-02,8", "row 3, column 3 ('paid'): a second column of dates differs")]
    [InlineData("date,name,x,y¶2021-01-29,A,1,2¶2021-01-29,B,3,4", "--value-column")]
    [InlineData("date,name,value¶2021-01-29,A,1¶2021-01-29,,3", "row 3, column 2 ('name'): the row has no name")]
    public void A_bad_file_is_refused_with_the_place_and_the_cause(string text, string expected) => Assert.Contains(expected, Sample.Refusal(text));

    [Theory]
    [InlineData("date,A,B¶" + Rows + "Total,1234.25,15.125", "row 4 ('Total')")]
    [InlineData("date,A,B¶n/a,1,2¶" + Rows, "row 2 ('n/a')")]
    [InlineData("date,A,B¶" + Rows + "2021-02-02,1", "row 4 has fewer cells")]
    [InlineData("date,A,B¶" + Rows + "2021-02-02,1,#DIV/0!", "'#DIV/0!' (1 cell, from row 4, column 3)")]
    [InlineData("date,A,mood¶2021-01-29,1,calm¶2021-02-01,2,wild", "column 3 ('mood')")]
    [InlineData("date,name,value¶2021-01-29,AB,1¶2021-02-01,AB.,2¶2021-02-02,ＡＢ,2", "'AB' and 'AB.' and 'ＡＢ' are kept apart")]
    public void Whatever_is_left_out_or_doubtful_is_warned_of(string text, string expected) =>
        Assert.Contains(expected, Assert.Single(Sample.Read(text).Remarks.Warnings));

    [Fact]
    public void Too_many_columns_are_refused() =>
        Assert.Contains(
            "more than 20,000 columns",
            Sample.Refusal("date" + new StringBuilder().Insert(0, ",A", InputLimits.Columns) + "¶2021-01-29,1")
        );

    [Fact]
    public void A_line_without_end_is_refused() =>
        Assert.Contains("which is the limit", Sample.Refusal("date,A¶2021-01-29," + new string('1', InputLimits.LineCharacters + 1)));

    [Fact]
    public void A_file_that_is_too_large_is_refused_unread()
    {
        using var scratch = new ScratchFolder();
        using (var file = File.Create(scratch["large.csv"]))
        {
            file.SetLength(InputLimits.FileBytes + 1);
        }

        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(
            "bytes, which is the limit",
            Assert.Throws<InputException>(() => DataFile.Read(scratch["large.csv"], InputRole.Prices, new())).Message
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }
}
