using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Results;

public class ParquetTests
{
    [Fact]
    public void Every_table_has_the_same_cells_as_in_csv()
    {
        using var work = new Workspace();
        var study = work.Study(
            "tau = [0.02, 0.2]",
            "lag = [1, 2]",
            "compare-var = true",
            "system = ['SYS', 'F0']",
            $"as-of = {work.Panel.Dates[50]:O}"
        );
        Tool.Run("run", study, "--out", work["csv"]).Succeeded();
        Tool.Run("run", study, "--out", work["parquet"], "--format", "parquet").Succeeded();
        var (csv, parquet) = (ResultFolder.Open(work["csv"]), ResultFolder.Open(work["parquet"]));

        foreach (var table in RunKind.Fit.AllTables)
        {
            Assert.True(File.Exists(work[$"parquet/{table.Name}.parquet"]), table.Name);
            Assert.Equal(Cells(csv.Rows(table), table), Cells(parquet.Rows(table), table), (a, b) =>
                Equals(a, b) || (a is double x && b is double y && Math.Abs(x - y) <= 1e-7 * (1 + Math.Abs(x)))
            );
        }
    }

    [Fact]
    public void Rows_and_nulls_come_back_across_row_groups()
    {
        using var folder = new ScratchFolder();
        var schema = new TableSchema(
            "t",
            [new("text", CellType.Text), new("date", CellType.Date), new("number", CellType.Number), new("count", CellType.Count)]
        );
        var rows = Enumerable.Range(0, 140_000).ToList();

        TableWriter.WriteFile(folder.Root, schema, TableFormat.Parquet, table =>
            rows.ForEach(row =>
                (
                    row % 7 == 0
                        ? table.Text("").Empty().Number(double.NaN).Empty()
                        : table.Text($"=Δ{row % 3}").Date(DateOnly.FromDayNumber(700_000 + row)).Number(row / 3.0).Count(row)
                ).EndRow()
            )
        );

        Assert.True(
            rows.SelectMany(
                    IEnumerable<object?> (row) =>
                        row % 7 == 0 ? ["", null, null, null] : [$"=Δ{row % 3}", DateOnly.FromDayNumber(700_000 + row), row / 3.0, (double)row]
                )
                .SequenceEqual(Cells(TableReader.Rows(() => File.OpenRead(folder["t.parquet"]), TableFormat.Parquet, "t"), schema))
        );
    }

    private static List<object?> Cells(IEnumerable<TableReader> rows, TableSchema table) =>
        [
            .. rows.SelectMany(row =>
                table.Columns.Select(
                    object? (column) =>
                        column.Type switch
                        {
                            CellType.Text => row.Text(column.Name),
                            CellType.Date => row.Date(column.Name),
                            _ => row.Number(column.Name),
                        }
                )
            ),
        ];
}
