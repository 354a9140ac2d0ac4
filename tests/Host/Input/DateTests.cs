using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

public class DateTests
{
    [Theory]
    [InlineData("2020-03-31")]
    [InlineData("2020/3/31")]
    [InlineData("2020.03.31")]
    [InlineData("31/03/2020")]
    [InlineData("3/31/2020 4:00 PM")]
    [InlineData("31.03.2020 23:59")]
    [InlineData("3/31/20")]
    [InlineData("31-Mar-20")]
    [InlineData("31MAR2020:00:00:00")]
    [InlineData("Tuesday, March 31st, 2020")]
    [InlineData("Tue Mar 31 23:30:00 EDT 2020")]
    [InlineData("Di, 31. März 2020")]
    [InlineData("31 de marzo de 2020")]
    [InlineData("2020年3月31日")]
    [InlineData("2020-03-31T23:30:00.000-05:00")]
    [InlineData("2020-03-31 00:00:00+0900")]
    [InlineData("2020-03-31T00:00:00Z")]
    [InlineData("20200331")]
    [InlineData("20200331T160000")]
    [InlineData("43921")]
    [InlineData("43921.75")]
    [InlineData("1585612800")]
    [InlineData("1585612800000")]
    [InlineData("2020-03")]
    [InlineData("202003")]
    [InlineData("2020M03")]
    [InlineData("Mar 2020")]
    [InlineData("2020Q1")]
    [InlineData("Q1 2020")]
    public void Every_usual_spelling_gives_the_local_date(string cell) => Assert.Equal("2020-03-31", Dates(null, cell));

    [Theory]
    [InlineData("01/02/2021 13/02/2021", "2021-02-01 2021-02-13")]
    [InlineData("01/02/2021 01/13/2021", "2021-01-02 2021-01-13")]
    [InlineData("01.02.2021 02.02.2021", "2021-02-01 2021-02-02")]
    [InlineData("01/11/2020 01/12/2020 01/01/2021", "2020-11-01 2020-12-01 2021-01-01")]
    [InlineData("11/01/2020 12/01/2020 01/01/2021", "2020-11-01 2020-12-01 2021-01-01")]
    [InlineData("28/01/21 29/01/21 01/02/21", "2021-01-28 2021-01-29 2021-02-01")]
    [InlineData("21/01/28 21/01/29 21/02/01", "2021-01-28 2021-01-29 2021-02-01")]
    [InlineData("12/31/99 01/03/00", "1999-12-31 2000-01-03")]
    public void The_whole_column_decides_the_order(string cells, string expected) => Assert.Equal(expected, Dates(null, cells.Split(' ')));

    [Fact]
    public void A_column_that_reads_both_ways_names_the_option_that_settles_it()
    {
        string[] cells = ["01/02/2021", "01/03/2021"];

        Assert.Contains(
            "could be 2021-02-01 or 2021-01-02, and no other date in the column settles it. Give --date-order dmy or mdy",
            Assert.Throws<InputException>(() => Dates(null, cells)).Message
        );
        Assert.Equal("2021-02-01 2021-03-01", Dates(DateOrder.Dmy, cells));
        Assert.Equal("2021-01-02 2021-01-03", Dates(DateOrder.Mdy, cells));
    }

    [Fact]
    public void A_file_that_shows_its_order_overrules_the_option() =>
        Assert.Equal("2021-01-02 2021-01-13", Dates(DateOrder.Dmy, "01/02/2021", "01/13/2021"));

    [Fact]
    public void Mixed_orders_are_refused() =>
        Assert.Contains(
            "'01/13/2021' cannot have the day first, and '14/01/2021' in row 3",
            Assert.Throws<InputException>(() => Dates(null, "01/13/2021", "14/01/2021")).Message
        );

    [Fact]
    public void Prices_that_look_like_serial_numbers_are_not_taken_for_dates() =>
        Assert.Equal("DOW: 2021-01-29=30000 2021-02-01=30211.5", Sample.Read("DOW,when¶30000,2021-01-29¶30211.5,2021-02-01").Describe());

    private static string Dates(DateOrder? hint, params string[] cells) =>
        string.Join(
            ' ',
            Sample
                .Read("date\tA¶" + string.Concat(cells.Select(cell => cell + "\t1¶")), hints: new() { DateOrder = hint })
                .Series[0]
                .Dates.Select(date => $"{date:O}")
        );
}
