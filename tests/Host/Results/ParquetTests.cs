using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Results;

public class ParquetTests
{
    private static readonly TableSchema EveryType =
        new("t", [new("text", CellType.Text), new("date", CellType.Date), new("number", CellType.Number), new("count", CellType.Count)]);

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
        var rows = Enumerable.Range(0, 140_000).ToList();

        TableWriter.WriteFile(folder.Root, EveryType, TableFormat.Parquet, table =>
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
                .SequenceEqual(Cells(TableReader.Rows(() => File.OpenRead(folder["t.parquet"]), TableFormat.Parquet, "t"), EveryType))
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(255)]
    [InlineData(257)]
    [InlineData(40_000)]
    public void Any_number_of_distinct_values_comes_back_in_runs_or_scattered(int distinct)
    {
        var random = new Random(distinct);
        int?[] Values(int run, double gaps) =>
            [.. Enumerable.Range(0, 50_003 / run).SelectMany(_ => Enumerable.Repeat<int?>(random.NextDouble() < gaps ? null : random.Next(distinct), run))];

        foreach (var values in new[] { Values(1, 0), Values(1, 0.3), Values(40, 0), Values(40, 0.3), Values(1000, 1) })
        {
            using var bytes = new MemoryStream();
            using (var table = TableWriter.Open(bytes, EveryType, TableFormat.Parquet))
            {
                Array.ForEach(values, value => WriteRow(table, value));
            }

            var rows = TableReader.Rows(() => new MemoryStream(bytes.ToArray()), TableFormat.Parquet, "t");
            Assert.True(values.SelectMany(CellsOf).SequenceEqual(Cells(rows, EveryType)));
            Assert.True(values.SelectMany(CellsOf).SequenceEqual(Cells(RowsByLibrary(bytes.ToArray()), EveryType)));
        }
    }

    [Fact]
    public async Task Large_parts_keep_their_row_groups_and_ranges_and_small_ones_share_a_group()
    {
        using var work = StoredFolders.Copy();
        var folder = new ResultFolder(work["released/parquet"], work.Record("released/parquet"));
        int?[][] values = [.. Enumerable.Range(0, 5).Select(part => Enumerable.Range(-part, part switch { 0 => 70_000, 3 => 9_000, _ => 5 }).Cast<int?>().ToArray())];
        string[] parts = [.. values.Select((_, part) => work[$"{part}.zip"])];
        foreach (var (path, own) in parts.Zip(values))
        {
            Part.Write(path, TableFormat.Parquet, part => part.Add(EveryType, [own], (table, all) => Array.ForEach(all, value => WriteRow(table, value))));
        }

        JoinedTable.Write(folder, EveryType, parts, default);

        var joined = folder.PathOf("t.parquet");
        var rows = TableReader.Rows(() => File.OpenRead(joined), TableFormat.Parquet, "t");
        Assert.True(values.SelectMany(own => own).SelectMany(CellsOf).SequenceEqual(Cells(rows, EveryType)));
        Assert.True(Cells(rows, EveryType).SequenceEqual(Cells(RowsByLibrary(File.ReadAllBytes(joined)), EveryType)));
        await using var reader = await Parquet.ParquetReader.CreateAsync(joined);
        var groups = reader.Metadata!.RowGroups;
        Assert.Equal([65_536, 4_464, 10, 9_000, 5], groups.Select(group => group.NumRows));
        var counts = groups[3].Columns[3].MetaData!.Statistics!;
        Assert.Equal((-3, 8_996), (BitConverter.ToInt64(counts.MinValue), BitConverter.ToInt64(counts.MaxValue)));
        var texts = groups[3].Columns[0].MetaData!.Statistics!;
        Assert.Equal("Δ-1"u8, texts.MinValue!);
        Assert.Equal("Δ999"u8, texts.MaxValue!);
    }

    [Fact]
    public void A_file_that_is_cut_short_or_has_a_wrong_byte_is_read_or_refused_as_damaged()
    {
        using var stream = new MemoryStream();
        using (var table = TableWriter.Open(stream, EveryType, TableFormat.Parquet))
        {
            Enumerable.Range(0, 40).ToList().ForEach(row => WriteRow(table, row % 9 == 0 ? null : row % 5));
        }

        var whole = stream.ToArray();
        var random = new Random(1);
        static void Read(byte[] bytes) =>
            Cells(TableReader.Rows(() => new MemoryStream(bytes), TableFormat.Parquet, "t"), EveryType);

        for (var at = 0; at < whole.Length; at++)
        {
            Assert.Throws<InputException>(() => Read(whole[..at]));
            byte[] changed = [.. whole];
            changed[at] ^= (byte)random.Next(1, 256);
            var problem = Record.Exception(() => Read(changed));
            Assert.True(problem is null or InputException, $"byte {at}: {problem}");
        }
    }

    /// <summary>Under another writer's name, a file is left to Parquet.Net.</summary>
    private static IEnumerable<TableReader> RowsByLibrary(byte[] bytes)
    {
        Assert.NotNull(ParquetFooter.Read(new MemoryStream(bytes)));
        "other"u8.CopyTo(bytes.AsSpan(bytes.AsSpan().LastIndexOf("covar"u8)));
        Assert.Null(ParquetFooter.Read(new MemoryStream(bytes)));
        return TableReader.Rows(() => new MemoryStream(bytes), TableFormat.Parquet, "t");
    }

    private static void WriteRow(TableWriter table, int? value) =>
        (
            value is { } known
                ? table.Text($"Δ{known}").Date(DateOnly.FromDayNumber(700_000 + known)).Numbers([known / 3.0]).Count(known)
                : table.Text(null).Empty().Numbers([double.NaN]).Empty()
        ).EndRow();

    private static object?[] CellsOf(int? value) =>
        value is { } known ? [$"Δ{known}", DateOnly.FromDayNumber(700_000 + known), known / 3.0, (double)known] : ["", null, null, null];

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
