using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

public class NumberTests
{
    [Theory]
    [InlineData("1,234,567", 1234567)]
    [InlineData("1.234.567", 1234567)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("1\u202F234,5", 1234.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("1,5E-3", 0.0015)]
    [InlineData("1.125", 1.125)]
    [InlineData("-$1.5", -1.5)]
    [InlineData("$-1.5", -1.5)]
    [InlineData("$(1.5)", -1.5)]
    [InlineData("1,5- EUR", -1.5)]
    [InlineData("R$ 1,5", 1.5)]
    [InlineData("+1.5 %", 1.5)]
    [InlineData("１２．５", 12.5)]
    public void A_number_reads_as_it_was_meant(string cell, double expected) => Assert.Equal([expected], Values([cell]));

    [Theory]
    [InlineData("1,23,4")]
    [InlineData("--5")]
    [InlineData("(-5)")]
    [InlineData("-$-5")]
    [InlineData("1 2")]
    [InlineData("5-3")]
    [InlineData("-Infinity")]
    [InlineData("####")]
    public void What_is_not_a_number_is_refused(string cell) =>
        Assert.Contains($"row 3, column 2 ('A'): '{cell}' is not a finite number", Refusal("1.5", cell));

    [Theory]
    [InlineData(".")]
    [InlineData("null")]
    [InlineData("ND")]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData("#N/A N/A")]
    [InlineData("#N/A Invalid Security")]
    [InlineData("C")]
    [InlineData(".B")]
    public void A_missing_mark_is_missing_and_noted(string mark)
    {
        var file = Sample.Read($"date,A¶2021-01-29,{mark}¶2021-02-01,1.5", InputRole.Returns);

        Assert.Equal([double.NaN, 1.5], file.Series[0].Values);
        Assert.Contains($"'{mark}' (1 cell, from row 2, column 2)", Assert.Single(file.Remarks.Notes));
    }

    [Fact]
    public void The_user_can_add_missing_marks() =>
        Assert.Equal([double.NaN, double.NaN, 1], Values(["-99.00", "halted", "1"], new() { MissingMarks = "-99,halted" }));

    [Fact]
    public void One_cell_settles_the_mark_for_its_column() => Assert.Equal([1234, 2.5], Values(["1.234", "2,5"]));

    [Fact]
    public void Another_column_settles_the_mark_for_the_file() =>
        Assert.Equal("A: 2021-01-29=1234; B: 2021-01-29=2.5", Sample.Read("date;A;B¶2021-01-29;1.234;2,5").Describe());

    [Fact]
    public void A_number_that_reads_both_ways_names_the_option_that_settles_it()
    {
        Assert.Contains("could be 1234 or 1.234, and no other number in the file settles it. Give --decimal", Refusal("1,234"));
        Assert.Contains("--decimal", Sample.Refusal("date;A¶2021-01-29;1.234"));
        Assert.Equal([1234], Values(["1,234"], new() { DecimalMark = DecimalMark.Point }));
        Assert.Equal([1.234], Values(["1,234"], new() { DecimalMark = DecimalMark.Comma }));
    }

    [Fact]
    public void Mixed_marks_are_refused() => Assert.Contains("'2,5' does not fit the decimal point", Refusal("1.5", "2,5"));

    private static string Refusal(params string[] cells) => Assert.Throws<InputException>(() => Values(cells)).Message;

    private static double[] Values(string[] cells, ReadingHints? hints = null) =>
        Sample.Read("date\tA¶" + string.Concat(cells.Select((cell, day) => $"2021-01-{day + 1}\t{cell}¶")), hints: hints).Series[0].Values;
}
