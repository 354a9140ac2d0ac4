using System.Buffers;
using System.Buffers.Binary;
using System.Text;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>One column of a row group: a dictionary page, if it has one, and then one page of data.</summary>
/// <param name="Bytes">The length of both pages, with their headers.</param>
/// <param name="DictionaryBytes">The length of the first; 0 if there is none.</param>
/// <param name="Nulls">The empty cells.</param>
/// <param name="Range">Its least and greatest value, by which readers pass over row groups; null if not recorded.</param>
internal sealed record ParquetChunk(long Bytes, long DictionaryBytes, long Nulls, ParquetRange? Range);

/// <summary>Two values in Parquet's plain encoding, where text lacks its length.</summary>
internal sealed record ParquetRange(byte[] Least, byte[] Greatest);

/// <summary>A row group. It does not say where it lies, so its bytes can move to another file.</summary>
internal sealed record ParquetGroup(long Rows, ParquetChunk[] Chunks)
{
    public long Bytes => Chunks.Sum(chunk => chunk.Bytes);
}

/// <summary>
/// The end of a Parquet file whose row groups lie end to end after <see cref="Magic"/>. Fields are numbered as in the
/// format's parquet.thrift, and the comments give their names there.
/// </summary>
internal sealed record ParquetFooter(IReadOnlyList<TableColumn> Columns, IReadOnlyList<ParquetGroup> Groups)
{
    private const int Optional = 1;
    private const int Uncompressed = 0;

    /// <summary>The footer's length and the magic bytes, which end the file.</summary>
    private const int TailBytes = 8;

    /// <summary>Marks the files whose row groups are laid out as <see cref="ParquetChunk"/> says.</summary>
    private static ReadOnlySpan<byte> CreatedBy => "covar version 1.0.0 (build 1)"u8;

    public static ReadOnlySpan<byte> Magic => "PAR1"u8;

    /// <summary>Null for a file that something else wrote, or whose footer is damaged.</summary>
    public static ParquetFooter? Read(Stream stream)
    {
        try
        {
            Span<byte> tail = stackalloc byte[TailBytes];
            stream.Position = stream.Length - TailBytes;
            stream.ReadExactly(tail);
            var length = BinaryPrimitives.ReadInt32LittleEndian(tail);
            var start = stream.Length - TailBytes - length;
            stream.Position = start;
            var bytes = new byte[length];
            stream.ReadExactly(bytes);
            var footer = tail.EndsWith(Magic) && bytes.AsSpan().IndexOf(CreatedBy) >= 0 ? Parse(bytes) : null;
            return Magic.Length + footer?.Groups.Sum(group => group.Bytes) == start ? footer : null;
        }
        catch (Exception problem) when (ParquetChunkReader.IsDamage(problem))
        {
            return null;
        }
    }

    public void Write(Stream stream)
    {
        var bytes = new ArrayBufferWriter<byte>();
        var thrift = new ThriftWriter(bytes).BeginItem();
        thrift.Int32(1, 1); // version
        WriteSchema(thrift);
        thrift.Int64(3, Groups.Sum(group => group.Rows)); // num_rows
        thrift.ListOfStructures(4, Groups.Count); // row_groups
        long offset = Magic.Length;
        foreach (var group in Groups)
        {
            WriteGroup(thrift, group, offset);
            offset += group.Bytes;
        }

        thrift.Binary(6, CreatedBy);
        thrift.ListOfStructures(7, Columns.Count); // column_orders
        for (var column = 0; column < Columns.Count; column++)
        {
            thrift.BeginItem().Begin(1).End().End(); // TYPE_ORDER
        }

        thrift.End();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.GetSpan(sizeof(int)), bytes.WrittenCount);
        bytes.Advance(sizeof(int));
        bytes.Write(Magic);
        stream.Write(bytes.WrittenSpan);
    }

    private static ParquetFooter? Parse(ReadOnlySpan<byte> bytes)
    {
        var file = ThriftStructure.Take(ref bytes);
        var columns = Array.ConvertAll(file.Structures(2)[1..], ColumnOf);
        var groups = Array.ConvertAll(file.Structures(4), GroupOf);
        bool IsSound(ParquetGroup group) =>
            group.Rows is > 0 and <= ParquetCells.MostRows
            && group.Chunks.Length == columns.Length
            && Array.TrueForAll(group.Chunks, chunk => chunk.Bytes is > 0 and <= int.MaxValue);
        var isOurs = CreatedBy.SequenceEqual(file.Binary(6)) && Array.TrueForAll(groups, IsSound);
        return isOurs ? new ParquetFooter(columns, groups) : null;
    }

    private static TableColumn ColumnOf(ThriftStructure element)
    {
        CellType[] types = [CellType.Text, CellType.Date, CellType.Number, CellType.Count];
        var type = types[Array.FindIndex(types, own => PhysicalType(own) == element.Integer(1))];
        return new TableColumn(Encoding.UTF8.GetString(element.Binary(4)), type);
    }

    private static ParquetGroup GroupOf(ThriftStructure group) =>
        new(group.Integer(3), Array.ConvertAll(group.Structures(1), column => ChunkOf(column.Structure(3))));

    private static ParquetChunk ChunkOf(ThriftStructure chunk)
    {
        var dictionaryBytes = chunk.Has(11) ? chunk.Integer(9) - chunk.Integer(11) : 0;
        var statistics = chunk.Structure(12);
        var range = statistics.Has(6) ? new ParquetRange(statistics.Binary(6), statistics.Binary(5)) : null;
        return new ParquetChunk(chunk.Integer(7), dictionaryBytes, statistics.Integer(3), range);
    }

    private void WriteSchema(ThriftWriter thrift)
    {
        thrift.ListOfStructures(2, Columns.Count + 1);
        thrift.BeginItem().Text(4, "root").Int32(5, Columns.Count).End(); // name, num_children
        foreach (var (name, type) in Columns)
        {
            thrift.BeginItem().Int32(1, PhysicalType(type)).Int32(3, Optional).Text(4, name);

            // converted_type for older readers, then logicalType.
            if (type == CellType.Text)
            {
                thrift.Int32(6, 0).Begin(10).Begin(1).End().End(); // UTF8, STRING
            }
            else if (type == CellType.Date)
            {
                thrift.Int32(6, 6).Begin(10).Begin(6).End().End(); // DATE, DATE
            }

            thrift.End();
        }
    }

    private void WriteGroup(ThriftWriter thrift, ParquetGroup group, long offset)
    {
        thrift.BeginItem().ListOfStructures(1, group.Chunks.Length); // columns
        for (var column = 0; column < group.Chunks.Length; column++)
        {
            thrift.BeginItem().Int64(2, offset).Begin(3); // file_offset, meta_data
            WriteChunk(thrift, Columns[column], group.Chunks[column], group.Rows, offset);
            thrift.End().End();
            offset += group.Chunks[column].Bytes;
        }

        thrift.Int64(2, group.Bytes).Int64(3, group.Rows).End(); // total_byte_size, num_rows
    }

    private static void WriteChunk(ThriftWriter thrift, TableColumn column, ParquetChunk chunk, long rows, long offset)
    {
        var hasDictionary = chunk.DictionaryBytes > 0;
        ReadOnlySpan<int> encodings = [ParquetPages.Plain, ParquetPages.RunLengths, ParquetPages.Coded];
        thrift.Int32(1, PhysicalType(column.Type));
        thrift.ListOfInt32(2, hasDictionary ? encodings : encodings[..^1]);
        thrift.ListOfOneText(3, column.Name); // path_in_schema
        thrift.Int32(4, Uncompressed); // codec
        thrift.Int64(5, rows); // num_values
        thrift.Int64(6, chunk.Bytes).Int64(7, chunk.Bytes); // total_uncompressed_size, total_compressed_size
        thrift.Int64(9, offset + chunk.DictionaryBytes); // data_page_offset
        if (hasDictionary)
        {
            thrift.Int64(11, offset); // dictionary_page_offset
        }

        thrift.Begin(12).Int64(3, chunk.Nulls); // statistics, null_count
        if (chunk.Range is { } range)
        {
            thrift.Binary(5, range.Greatest).Binary(6, range.Least); // max_value, min_value
        }

        thrift.End();
    }

    private static int PhysicalType(CellType type) =>
        type switch
        {
            CellType.Date => 1, // INT32
            CellType.Count => 2, // INT64
            CellType.Number => 5, // DOUBLE
            _ => 6, // BYTE_ARRAY
        };
}
