using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Reads a table in any form of Parquet, as version 1.0.0 wrote it or another program saved it. A row group's column is
/// decoded when it is first asked for.
/// </summary>
internal sealed class GeneralParquetReader : TableReader
{
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly ColumnPlaces places;
    private readonly Array?[] decoded;
    private readonly Dictionary<string, Array> arrays = [];
    private readonly string source;
    private int group = -1;
    private int rows;
    private int row;

    private GeneralParquetReader(Stream stream, string source)
    {
        this.source = source;
        reader = Attempt(() => ParquetReader.CreateAsync(stream, new ParquetOptions { UseDateOnlyTypeForDates = true }));

        // The library builds its schema anew each time that it is asked.
        fields = Attempt(() => Task.FromResult(reader.Schema.DataFields));
        places = new ColumnPlaces(fields.Select(stored => stored.Name));
        decoded = new Array?[fields.Length];
    }

    /// <summary>Never inlined, so that a run without such a file does not load the library.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TableReader Open(Stream stream, string source) => new GeneralParquetReader(stream, source);

    public override IReadOnlyList<string> Columns => places.Names;

    public override string Text(string column) =>
        Column(column) switch
        {
            null => "",
            string?[] texts => texts[row] ?? "",
            _ => throw Mistyped(column),
        };

    public override double? Number(string column) =>
        Column(column) switch
        {
            null => null,
            double?[] numbers => numbers[row],
            long?[] counts => counts[row],
            _ => throw Mistyped(column),
        };

    public override DateOnly? Date(string column) =>
        Column(column) switch
        {
            null => null,
            DateOnly?[] dates => dates[row],
            _ => throw Mistyped(column),
        };

    public override object? Stored(string column) => Column(column)?.GetValue(row);

    public override void Dispose() => reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    protected override bool Next()
    {
        for (row++; row >= rows; row = 0)
        {
            if (++group >= reader.RowGroupCount)
            {
                return false;
            }

            rows = checked((int)reader.RowGroups[group].RowCount);
            Array.Clear(decoded);
        }

        return true;
    }

    /// <summary>A column's cells in this row group; null for one that was added after the file was written.</summary>
    private Array? Column(string name)
    {
        if (places.Of(name) is >= 0 and var place)
        {
            return decoded[place] ??= Decode(fields[place]);
        }

        return LaterColumns.Contains(name) ? null : throw Damaged(source, $"it has no column '{name}'.");
    }

    private Array Decode(DataField field) =>
        Attempt(() =>
            field.ClrType switch
            {
                var type when type == typeof(double) => Values<double>(field),
                var type when type == typeof(long) => Values<long>(field),
                var type when type == typeof(DateOnly) => Values<DateOnly>(field),
                _ => Texts(field),
            }
        );

    private async Task<Array> Values<T>(DataField field)
        where T : struct
    {
        var cells = CellsFor<T?>(field);
        using var groupReader = reader.OpenRowGroupReader(group);
        await groupReader.ReadAsync(field, cells.AsMemory());
        return cells;
    }

    private async Task<Array> Texts(DataField field)
    {
        var cells = CellsFor<string?>(field);
        using var groupReader = reader.OpenRowGroupReader(group);
        await groupReader.ReadAsync(field, cells.AsMemory());
        return cells;
    }

    /// <summary>
    /// The column's array from an earlier row group, if it has the right length. Each is a large object.
    /// </summary>
    private T[] CellsFor<T>(DataField field)
    {
        var cells = arrays.GetValueOrDefault(field.Name) is T[] earlier && earlier.Length == rows
            ? earlier
            : new T[rows];
        arrays[field.Name] = cells;
        Array.Clear(cells);
        return cells;
    }

    // The library reports a damaged file with exceptions of many types.
    private T Attempt<T>(Func<Task<T>> read)
    {
        try
        {
            return Task.Run(read).GetAwaiter().GetResult();
        }
        catch (Exception problem) when (problem is not OutOfMemoryException)
        {
            throw Damaged(source, problem.Message, problem);
        }
    }

    private InputException Mistyped(string column) => Damaged(source, $"its column '{column}' has another type.");
}
