using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Parquet;
using Parquet.Schema;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Writes Parquet a row group at a time. Every column is nullable, and an empty cell is a null.</summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private const int RowsInGroup = 1 << 16;

    private readonly DataField[] fields;
    private readonly System.Collections.IList[] columns;
    private readonly ParquetWriter writer;
    private int column;

    private ParquetTableWriter(Stream stream, TableSchema schema)
    {
        fields =
        [
            .. schema.Columns.Select(declared => new DataField(
                declared.Name,
                declared.Type switch
                {
                    CellType.Text => typeof(string),
                    CellType.Date => typeof(DateOnly),
                    CellType.Number => typeof(double),
                    _ => typeof(long),
                },
                isNullable: true
            )),
        ];
        columns =
        [
            .. schema.Columns.Select(
                System.Collections.IList (declared) =>
                    declared.Type switch
                    {
                        CellType.Text => new List<string?>(),
                        CellType.Date => new List<DateOnly?>(),
                        CellType.Number => new List<double?>(),
                        _ => new List<long?>(),
                    }
            ),
        ];
        var options = new ParquetOptions();
        foreach (var declared in schema.Columns.Where(declared => declared.Type == CellType.Text))
        {
            options.ColumnEncodingHints[declared.Name] = EncodingHint.Dictionary;
        }

        writer = Task.Run(() => ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options)).GetAwaiter().GetResult();
    }

    /// <summary>Never inlined, so that a run that writes CSV does not load the Parquet library.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TableWriter Create(Stream stream, TableSchema schema) => new ParquetTableWriter(stream, schema);

    public override TableWriter Text(string? text) => Add(string.IsNullOrEmpty(text) ? null : text);

    public override TableWriter Empty()
    {
        columns[column++].Add(null);
        return this;
    }

    public override TableWriter Date(DateOnly date) => Add<DateOnly?>(date);

    public override TableWriter Count(long count) => Add<long?>(count);

    public override TableWriter Number(double? number) => Add(number is double.NaN ? null : number);

    public override void EndRow()
    {
        column = 0;
        if (columns[0].Count == RowsInGroup)
        {
            Task.Run(WriteGroup).GetAwaiter().GetResult();
        }
    }

    public override void Dispose() =>
        Task.Run(async () =>
            {
                // A row that was left half written means that an error is already on its way up.
                if (column == 0 && columns[0].Count > 0)
                {
                    await WriteGroup();
                }

                await writer.DisposeAsync();
            })
            .GetAwaiter()
            .GetResult();

    private static ReadOnlyMemory<T> Values<T>(List<T> cells) => CollectionsMarshal.AsSpan(cells).ToArray();

    private ParquetTableWriter Add<T>(T cell)
    {
        ((List<T>)columns[column++]).Add(cell);
        return this;
    }

    private async Task WriteGroup()
    {
        try
        {
            var group = writer.CreateRowGroup();
            foreach (var (field, cells) in fields.Zip(columns))
            {
                await (
                    cells switch
                    {
                        List<DateOnly?> dates => group.WriteAsync(field, Values(dates)),
                        List<double?> numbers => group.WriteAsync(field, Values(numbers)),
                        List<long?> counts => group.WriteAsync(field, Values(counts)),
                        _ => group.WriteAsync(field, (List<string?>)cells),
                    }
                );
            }

            // Not in a using: after a failed write, disposing would hide the cause behind a complaint about missing columns.
            group.Dispose();
        }
        finally
        {
            Array.ForEach(columns, cells => cells.Clear());
        }
    }
}
