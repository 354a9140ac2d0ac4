using System.Globalization;
using System.Text;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Host.Tests.Output;

/// <summary>The quick ways to write and read cells, against the runtime's general ones.</summary>
public class NumberTextTests
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    [Fact]
    public void Nine_digits_are_those_of_general_formatting_without_an_exponent()
    {
        var random = new Random(1);
        double[] nearOne = [1, 1 + 1e-15, 0.9999999994, 0.9999999996, 1 - 1e-16, 1.5, 1.0000001];
        var edges = Enumerable.Range(-4, 13).SelectMany(power => nearOne.Select(factor => factor * Math.Pow(10, power)));
        var binades = Enumerable.Range(-12, 42).SelectMany(power => new[] { Math.BitDecrement(Math.ScaleB(1, power)), Math.ScaleB(1, power) });
        var others = Enumerable
            .Range(0, 100_000)
            .Select(_ => Math.Pow(10, (14 * random.NextDouble()) - 5))
            .Select(size => double.Parse(size.ToString($"G{random.Next(1, 18)}", Invariant), Invariant))

            // Scaling rounds once more, which can tip a value whose tenth and last digit is a 5.
            .Where(size => size < 1e9 && size.ToString("E13", Invariant)[10..15] != "50000");

        foreach (var value in edges.Concat(binades).Concat(others).Concat([1e-5, 999_999_999.6]).SelectMany(size => new[] { size, -size }))
        {
            var rounded = decimal.Parse(value.ToString("E8", Invariant), NumberStyles.Float, Invariant);
            Assert.Equal(rounded.ToString("0.#############", Invariant), Written(value));
        }
    }

    [Theory]
    [InlineData(1e9, "1E+09")]
    [InlineData(-1.234567891e-6, "-1.23456789E-06")]
    [InlineData(double.NegativeInfinity, "-Infinity")]
    public void The_very_large_and_small_get_an_exponent(double value, string text) => Assert.Equal(text, Written(value));

    [Fact]
    public void A_plain_decimal_is_read_to_the_bits_of_general_parsing()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 100_000; trial++)
        {
            var digits = random.GetString("0123456789", random.Next(1, 22));
            var text = (trial % 2 == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), trial % 3 == 0 ? "" : ".");

            Assert.Equal(digits.Length <= 15, PlainDecimal.TryParse(text, out var value));
            Assert.True(digits.Length > 15 || Bits(value) == Bits(double.Parse(text, Invariant)), text);
        }

        static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);
    }

    [Fact]
    public void Other_text_is_no_plain_decimal() =>
        Assert.All(["", "-", ".", "-.", "1.2.3", "--1", "1-", "1e3", " 1", "1,5", "1:", "/1", "٣"], text => Assert.False(PlainDecimal.TryParse(text, out _)));

    [Theory]
    [InlineData("2008-02-29", true)]
    [InlineData("2009-02-29", false)]
    [InlineData("0000-01-01", false)]
    [InlineData("2009-13-01", false)]
    [InlineData("2009-01-00", false)]
    [InlineData("2009-1-011", false)]
    [InlineData("20x9-01-01", false)]
    public void Only_a_day_of_the_calendar_is_a_date(string cell, bool exists)
    {
        DateOnly? Read() =>
            TableReader
                .Rows(() => new MemoryStream(Encoding.UTF8.GetBytes($"date\n{cell}\n")), TableFormat.Csv, "t")
                .Select(row => row.Date("date"))
                .Single();

        if (exists)
        {
            Assert.Equal(DateOnly.Parse(cell, Invariant), Read());
        }
        else
        {
            Assert.Contains("is no date", Assert.Throws<InputException>(() => Read()).Message);
        }
    }

    private static string Written(double value)
    {
        var text = new byte[NineDigits.Room];
        return Encoding.ASCII.GetString(text, 0, NineDigits.Write(value, text));
    }
}
