using System.Buffers;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Reads back what <see cref="ParquetTableWriter"/> wrote. A row group's column is decoded when it is first asked for.
/// Parquet.Net takes longer to start on a column than this takes over a part's whole table.
/// </summary>
internal sealed class ParquetTableReader(Stream stream, ParquetFooter footer, string source) : TableReader
{
    private readonly ColumnPlaces places = new(footer.Columns.Select(column => column.Name));
    private readonly CellType[] types = [.. footer.Columns.Select(column => column.Type)];
    private readonly DecodedChunk?[] decoded = new DecodedChunk?[footer.Columns.Count];
    private int group = -1;
    private long groupStart = ParquetFooter.Magic.Length;
    private int rows;
    private int row;

    public override IReadOnlyList<string> Columns => places.Names;

    public static TableReader Open(Stream stream, string source) =>
        ParquetFooter.Read(stream) is { } footer
            ? new ParquetTableReader(stream, footer, source)
            : GeneralParquetReader.Open(stream, source);

    public override string Text(string column) =>
        Find(column) switch
        {
            null => "",
            { Type: CellType.Text } cell => cell.IsEmpty ? "" : cell.Text,
            _ => throw Mistyped(column),
        };

    public override double? Number(string column) =>
        Find(column) switch
        {
            { Type: CellType.Text or CellType.Date } => throw Mistyped(column),
            null or { IsEmpty: true } => null,
            { Type: CellType.Count } cell => cell.Value,
            { } cell => BitConverter.Int64BitsToDouble(cell.Value),
        };

    public override DateOnly? Date(string column) =>
        Find(column) switch
        {
            { Type: not CellType.Date } => throw Mistyped(column),
            null or { IsEmpty: true } => null,
            { } cell => DateOf(cell.Value, column),
        };

    public override object? Stored(string column) =>
        Find(column) switch
        {
            null or { IsEmpty: true } => null,
            { Type: CellType.Text } cell => cell.Text,
            { Type: CellType.Date } cell => DateOf(cell.Value, column),
            { Type: CellType.Count } cell => (object)cell.Value,
            { } cell => BitConverter.Int64BitsToDouble(cell.Value),
        };

    public override void Dispose() { }

    protected override bool Next()
    {
        if (++row < rows)
        {
            return true;
        }

        if (group + 1 == footer.Groups.Count)
        {
            return false;
        }

        groupStart += group < 0 ? 0 : footer.Groups[group].Bytes;
        group++;
        rows = (int)footer.Groups[group].Rows;
        row = 0;
        Array.Clear(decoded);
        return true;
    }

    /// <summary>Null for a column that was added after the file was written.</summary>
    private Cell? Find(string name)
    {
        if (places.Of(name) is >= 0 and var column)
        {
            var chunk = decoded[column] ??= Decode(column);
            return new Cell(chunk, chunk.Places[row], types[column]);
        }

        return LaterColumns.Contains(name) ? null : throw Damaged(source, $"it has no column '{name}'.");
    }

    private DecodedChunk Decode(int column)
    {
        var chunks = footer.Groups[group].Chunks;
        var length = (int)chunks[column].Bytes;
        var bytes = ArrayPool<byte>.Shared.Rent(length);
        try
        {
            stream.Position = groupStart + chunks.Take(column).Sum(chunk => chunk.Bytes);
            stream.ReadExactly(bytes, 0, length);
            return ParquetChunkReader.Decode(bytes.AsSpan(0, length), chunks[column], types[column], rows);
        }
        catch (Exception problem) when (ParquetChunkReader.IsDamage(problem))
        {
            throw Damaged(source, $"its column '{footer.Columns[column].Name}' cannot be decoded.", problem);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(bytes);
        }
    }

    private DateOnly DateOf(long days, string column) =>
        days + ParquetCells.UnixEpoch is >= 0 and var day && day <= DateOnly.MaxValue.DayNumber
            ? DateOnly.FromDayNumber((int)day)
            : throw Damaged(source, $"its column '{column}' has a day outside the calendar.");

    private InputException Mistyped(string column) => Damaged(source, $"its column '{column}' has another type.");

    private readonly record struct Cell(DecodedChunk Chunk, int Place, CellType Type)
    {
        public bool IsEmpty => Place < 0;

        public long Value => Chunk.Values[Place];

        public string Text => Chunk.Texts[Place];
    }
}
