using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Report;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Report;

public sealed class CsvKeyScanTests
{
    [Fact]
    public void Stretches_are_those_written_whatever_the_names_and_wherever_a_buffer_ends()
    {
        string[] names = ["A", "A,B", "say \"A\"", "two\nlines", "=1+1", "銀行", "", new string('x', 300)];
        using var scratch = new ScratchFolder();
        var random = new Random(19);
        for (var trial = 0; trial < 100; trial++)
        {
            string Name() => names[random.Next(names.Length)];
            var written = Enumerable
                .Range(1, 8)
                .Select(
                    place => (Key: new RowKey(Name(), Name(), Name(), "static", place / 100.0), Rows: random.Next(1, 9))
                )
                .ToList();
            var first = new DateOnly(2010, 1, 1);
            TableWriter.WriteFile(scratch[""], Tables.Measures, TableFormat.Csv, table =>
            {
                foreach (var (key, rows) in written)
                {
                    for (var row = 0; row < rows; row++)
                    {
                        table.Key(key).Date(first.AddDays(row / 3)).Text("var").Estimate(null).EndRow();
                    }
                }
            });

            var path = scratch["measures.csv"];
            var found = CsvKeyScan.Of(path, default, bufferBytes: random.Next(120, 400))!;
            Assert.Equal(written, found.Select(stretch => (stretch.Key, (int)stretch.Rows)));
            Assert.Equal(
                written.Select(own => ((DateOnly?)first.AddDays((own.Rows - 1) / 3), ((own.Rows - 1) % 3) + 1)),
                found.Select(stretch => (stretch.LastDate, stretch.RowsAtLastDate))
            );

            File.WriteAllBytes(path, File.ReadAllBytes(path)[..^random.Next(1, 20)]);
            var refusal = Assert.Throws<InputException>(() => CsvKeyScan.Of(path, default));
            Assert.Contains($"row {written.Sum(own => own.Rows) + 1} is cut short", refusal.Message);
        }
    }
}
