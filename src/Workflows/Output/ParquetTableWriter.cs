using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Writes Parquet a row group at a time. Every column is nullable, and an empty cell is a null. Parquet.Net is not
/// used, since it cannot take a row group from another file without decoding it.
/// </summary>
internal sealed class ParquetTableWriter : TableWriter
{
    private readonly List<ParquetGroup> groups = [];
    private readonly Stream stream;
    private readonly TableSchema schema;
    private readonly ParquetPages pages;
    private readonly ParquetCells[] columns;
    private int column;
    private int rows;

    public ParquetTableWriter(Stream stream, TableSchema schema)
    {
        this.stream = stream;
        this.schema = schema;
        pages = new ParquetPages(stream);
        columns = [.. schema.Columns.Select(declared => new ParquetCells(declared.Type))];
        stream.Write(ParquetFooter.Magic);
    }

    public override TableWriter Text(string? text)
    {
        if (string.IsNullOrEmpty(text))
        {
            return Empty();
        }

        columns[column++].Add(text);
        return this;
    }

    public override TableWriter Empty()
    {
        columns[column++].AddGap();
        return this;
    }

    public override TableWriter Date(DateOnly date) => Count(date.DayNumber - ParquetCells.UnixEpoch);

    public override TableWriter Count(long count)
    {
        columns[column++].Add(count);
        return this;
    }

    public override TableWriter Number(double? number)
    {
        columns[column++].Add(number ?? double.NaN);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override TableWriter Numbers(ReadOnlySpan<double> numbers)
    {
        var own = columns.AsSpan(column, numbers.Length);
        for (var index = 0; index < numbers.Length; index++)
        {
            own[index].Add(numbers[index]);
        }

        column += numbers.Length;
        return this;
    }

    public override void EndRow()
    {
        column = 0;
        if (++rows == ParquetCells.MostRows)
        {
            EndGroup();
        }
    }

    /// <summary>Appends row groups of another file with the same columns.</summary>
    /// <param name="others">The groups, from the first in that file.</param>
    /// <param name="file">That file's bytes.</param>
    public void Append(IReadOnlyList<ParquetGroup> others, ReadOnlySpan<byte> file)
    {
        EndGroup();
        stream.Write(file.Slice(ParquetFooter.Magic.Length, checked((int)others.Sum(group => group.Bytes))));
        groups.AddRange(others);
    }

    public override void Dispose()
    {
        // A row that was left half written means that an error is already on its way up.
        if (column == 0)
        {
            EndGroup();
            new ParquetFooter(schema.Columns, groups).Write(stream);
        }

        Array.ForEach(columns, cells => cells.Dispose());
    }

    private void EndGroup()
    {
        // Reset first, so that a group whose writing failed is not tried again.
        var count = rows;
        rows = 0;
        if (count > 0)
        {
            groups.Add(new ParquetGroup(count, Array.ConvertAll(columns, cells => cells.MoveTo(pages))));
        }
    }
}
