using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Writes the pages of Parquet's columns. They are not compressed: what repeats is coded through a dictionary, and
/// the digits of an estimate do not repeat.
/// </summary>
internal sealed class ParquetPages(Stream stream)
{
    // The format's PLAIN, RLE and RLE_DICTIONARY.
    public const int Plain = 0;
    public const int RunLengths = 3;
    public const int Coded = 8;

    /// <summary>The average length from which values are stored run by run.</summary>
    private const int LongRun = 16;

    private const int DataPage = 0;
    private const int DictionaryPage = 2;

    private readonly ArrayBufferWriter<byte> header = new();
    private readonly ArrayBufferWriter<byte> body = new();

    /// <summary>Whether few of the values differ from the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool HasLongRuns<T>(ReadOnlySpan<T> values)
        where T : IEqualityOperators<T, T, bool>
    {
        var changesLeft = values.Length / LongRun;
        for (var index = 1; index < values.Length && changesLeft >= 0; index++)
        {
            changesLeft -= values[index] != values[index - 1] ? 1 : 0;
        }

        return changesLeft >= 0;
    }

    /// <summary>Writes a column's values as they are.</summary>
    /// <param name="values">Those of the cells that are not empty, in the plain encoding.</param>
    /// <param name="rows">The cells, empty or not.</param>
    /// <param name="gaps">The rows that are empty.</param>
    public ParquetChunk WritePlain(ReadOnlySpan<byte> values, int rows, List<int> gaps)
    {
        StartBody(rows, gaps);
        return new ParquetChunk(WriteDataPage(rows, Plain, values), DictionaryBytes: 0, gaps.Count, Range: null);
    }

    /// <summary>Writes a column's distinct values, and then each cell's place among them.</summary>
    /// <param name="dictionary">The distinct values, in the plain encoding.</param>
    /// <param name="entries">Their number.</param>
    /// <param name="codes">The place of each cell that is not empty.</param>
    /// <param name="gaps">The rows that are empty.</param>
    public ParquetChunk WriteCoded(ReadOnlySpan<byte> dictionary, int entries, ReadOnlySpan<int> codes, List<int> gaps)
    {
        StartHeader(DictionaryPage, dictionary.Length).Begin(7).Int32(1, entries).Int32(2, Plain).End().End();
        stream.Write(header.WrittenSpan);
        stream.Write(dictionary);
        var dictionaryBytes = header.WrittenCount + dictionary.Length;

        var rows = codes.Length + gaps.Count;
        var width = BitOperations.Log2((uint)entries - 1) + 1;
        StartBody(rows, gaps);
        body.Write([(byte)width]);
        Pack(codes, width, body);
        return new ParquetChunk(dictionaryBytes + WriteDataPage(rows, Coded, []), dictionaryBytes, gaps.Count, Range: null);
    }

    /// <summary>Parquet's hybrid encoding, with either runs alone or packed bits alone.</summary>
    private static void Pack(ReadOnlySpan<int> codes, int width, ArrayBufferWriter<byte> bytes)
    {
        if (!HasLongRuns(codes))
        {
            PackBits(codes, width, bytes);
            return;
        }

        while (codes is [var code, ..])
        {
            var length = codes.IndexOfAnyExcept(code) is >= 0 and var end ? end : codes.Length;
            WriteRun(code, length, width, bytes);
            codes = codes[length..];
        }
    }

    private static void WriteRun(int code, int length, int width, ArrayBufferWriter<byte> bytes)
    {
        ThriftWriter.WriteUnsigned(bytes, (ulong)length << 1);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.GetSpan(sizeof(int)), code);
        bytes.Advance((width + 7) / 8);
    }

    /// <summary>The lowest bit first, and padded with zeros to a multiple of eight codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackBits(ReadOnlySpan<int> codes, int width, ArrayBufferWriter<byte> bytes)
    {
        var eights = (codes.Length + 7) / 8;
        ThriftWriter.WriteUnsigned(bytes, ((ulong)eights << 1) | 1);
        var length = eights * width;
        var room = bytes.GetSpan(length + sizeof(uint))[..(length + sizeof(uint))];
        room.Clear();
        var waiting = 0UL;
        var bits = 0;
        foreach (var code in codes)
        {
            waiting |= (ulong)(uint)code << bits;
            bits += width;
            if (bits >= 32)
            {
                BinaryPrimitives.WriteUInt32LittleEndian(room, (uint)waiting);
                room = room[sizeof(uint)..];
                waiting >>= 32;
                bits -= 32;
            }
        }

        BinaryPrimitives.WriteUInt32LittleEndian(room, (uint)waiting);
        bytes.Advance(length);
    }

    /// <summary>A page of data starts with the definition levels, after their length: 1 for a value and 0 for a gap.</summary>
    private void StartBody(int rows, List<int> gaps)
    {
        var levels = header;
        levels.ResetWrittenCount();
        if (gaps.Count == 0)
        {
            WriteRun(1, rows, width: 1, levels);
        }
        else
        {
            var isPresent = new int[rows];
            Array.Fill(isPresent, 1);
            gaps.ForEach(row => isPresent[row] = 0);
            Pack(isPresent, width: 1, levels);
        }

        body.ResetWrittenCount();
        BinaryPrimitives.WriteInt32LittleEndian(body.GetSpan(sizeof(int)), levels.WrittenCount);
        body.Advance(sizeof(int));
        body.Write(levels.WrittenSpan);
    }

    /// <summary>Writes the body so far and then <paramref name="rest"/>, and returns the length with the header.</summary>
    private int WriteDataPage(int rows, int encoding, ReadOnlySpan<byte> rest)
    {
        var thrift = StartHeader(DataPage, body.WrittenCount + rest.Length);

        // The last two are the encodings of the definition and repetition levels.
        thrift.Begin(5).Int32(1, rows).Int32(2, encoding).Int32(3, RunLengths).Int32(4, RunLengths).End().End();
        header.Write(body.WrittenSpan);
        stream.Write(header.WrittenSpan);
        stream.Write(rest);
        return header.WrittenCount + rest.Length;
    }

    /// <summary>A PageHeader starts with the type, and the length before and after compression.</summary>
    private ThriftWriter StartHeader(int type, int length)
    {
        header.ResetWrittenCount();
        return new ThriftWriter(header).BeginItem().Int32(1, type).Int32(2, length).Int32(3, length);
    }
}
