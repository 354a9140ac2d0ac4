using System.Globalization;
using System.Text;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Host.Tests.Output;

public class CsvTableWriterTests
{
    [Fact]
    public void Numbers_keep_nine_significant_digits_at_every_size()
    {
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, 20_000).Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 13)))];

        var lines = Written(table => Array.ForEach(values, value => table.Number(value).EndRow())).Split('\n');

        Assert.All(values.Zip(lines), pair =>
            Assert.InRange(double.Parse(pair.Second, CultureInfo.InvariantCulture) / pair.First, 1 - 6e-9, 1 + 6e-9)
        );
    }

    [Fact]
    public void Cells_are_tidy() =>
        Assert.Equal(
            "2008-09-15,0.025,-3,0,1,,,470,0.30000000000000004,\"a,\"\"b\"\"\",'=1+1\n",
            Written(table =>
                table
                    .Date(new DateOnly(2008, 9, 15))
                    .Number(0.025)
                    .Number(-3)
                    .Number(-0.0)
                    .Number(0.99999999999)
                    .Number(double.NaN)
                    .Number(null)
                    .Count(470)
                    .Exact(0.1 + 0.2)
                    .Text("a,\"b\"")
                    .Text("=1+1")
                    .EndRow()
            )
        );

    [Fact]
    public void Numbers_written_together_and_a_repeated_lead_are_the_cells_written_one_by_one()
    {
        double[] values = [-0.99999999999, double.NaN, 0, 1e-7, 123.456, -0.00123456789, double.NaN];
        string[] keys = ["a,b", "a,b", new('x', 300_000), "c", "c"];

        var together = Written(table =>
        {
            foreach (var key in keys.Concat(keys))
            {
                (table.TryRepeatLead(key) ? table : table.Text(key).Count(1).KeepLead(key)).Numbers(values).EndRow();
            }
        });

        var oneByOne = Written(table =>
        {
            foreach (var key in keys.Concat(keys))
            {
                values.Aggregate(table.Text(key).Count(1), (row, value) => row.Number(value)).EndRow();
            }
        });
        Assert.Equal(oneByOne, together);
    }

    [Theory]
    [InlineData("=A1", "'=A1")]
    [InlineData("-x", "'-x")]
    [InlineData("'@x", "''@x")]
    [InlineData("'t Hooft", "'t Hooft")]
    public void The_formula_guard_is_undone_exactly(string name, string guarded)
    {
        Assert.Equal(guarded, FormulaGuard.Add(name));
        Assert.Equal(name, FormulaGuard.Remove(guarded));
    }

    [Fact]
    public void A_write_that_fails_leaves_the_old_file_and_nothing_else()
    {
        using var scratch = new ScratchFolder();
        var path = scratch.Write("table.csv", "old");

        Assert.Throws<IOException>(() => CsvTableWriter.WriteFile(path, ["a"], _ => throw new IOException("disk full")));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Root))));
    }

    private static string Written(Action<CsvTableWriter> write)
    {
        using var stream = new MemoryStream();
        using (var table = new CsvTableWriter(stream))
        {
            write(table);
        }

        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
