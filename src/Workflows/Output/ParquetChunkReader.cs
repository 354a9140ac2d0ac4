using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>One column of a row group, decoded.</summary>
/// <param name="Places">Each row's place among the values or the texts; −1 for an empty cell.</param>
/// <param name="Values">Numbers' bits, counts, or days since 1970.</param>
/// <param name="Texts">The values of a column of text.</param>
internal sealed record DecodedChunk(int[] Places, long[] Values, string[] Texts);

/// <summary>Decodes what <see cref="ParquetPages"/> wrote, and no other form of Parquet.</summary>
internal static class ParquetChunkReader
{
    /// <summary>Whether this is how decoding fails when a length, a count or a field is not what was written.</summary>
    public static bool IsDamage(Exception problem) =>
        problem is InvalidDataException or ArgumentException or IndexOutOfRangeException or OverflowException or EndOfStreamException;

    public static DecodedChunk Decode(ReadOnlySpan<byte> bytes, ParquetChunk chunk, CellType type, int rows)
    {
        var dictionary = chunk.DictionaryBytes > 0 ? TakePage(ref bytes) : [];
        var page = TakePage(ref bytes);
        var levelBytes = BinaryPrimitives.ReadInt32LittleEndian(page);
        var places = new int[rows];
        Unpack(page.Slice(sizeof(int), levelBytes), width: 1, places);
        page = page[(sizeof(int) + levelBytes)..];

        var codes = new int[places.AsSpan().Count(1)];
        if (!dictionary.IsEmpty)
        {
            Unpack(page[1..], width: page[0], codes);
        }

        var plain = dictionary.IsEmpty ? page : dictionary;
        var texts = type == CellType.Text ? Texts(plain) : [];
        var values = type == CellType.Text ? [] : Values(plain, type);
        LevelsToPlaces(places, dictionary.IsEmpty ? null : codes, texts.Length + values.Length);
        return new DecodedChunk(places, values, texts);
    }

    /// <summary>A page's bytes after its header, whose third field is their length.</summary>
    private static ReadOnlySpan<byte> TakePage(scoped ref ReadOnlySpan<byte> bytes)
    {
        var length = checked((int)ThriftStructure.Take(ref bytes).Integer(3));
        var page = bytes[..length];
        bytes = bytes[length..];
        return page;
    }

    /// <summary>Without codes, the values are those of the rows that are not empty, in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LevelsToPlaces(int[] levels, int[]? codes, int values)
    {
        var present = 0;
        for (var row = 0; row < levels.Length; row++)
        {
            if (levels[row] == 0)
            {
                levels[row] = -1;
                continue;
            }

            var place = codes is null ? present : codes[present];
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)place, (uint)values);
            levels[row] = place;
            present++;
        }
    }

    /// <summary>Parquet's hybrid encoding. The lowest bit of a piece's header tells packed bits from a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unpack(ReadOnlySpan<byte> bytes, int width, Span<int> codes)
    {
        while (!codes.IsEmpty)
        {
            var header = checked((int)ThriftStructure.TakeUnsigned(ref bytes));
            var isPacked = (header & 1) == 1;
            var count = isPacked ? 8 * (header >> 1) : header >> 1;
            var piece = codes[..Math.Min(count, codes.Length)];
            UnpackBits(bytes, width, isPacked ? piece : piece[..1]);
            if (!isPacked)
            {
                piece.Fill(piece[0]);
            }

            bytes = bytes[(isPacked ? count / 8 * width : (width + 7) / 8)..];
            codes = codes[piece.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UnpackBits(ReadOnlySpan<byte> bytes, int width, Span<int> codes)
    {
        var waiting = 0UL;
        var bits = 0;
        var next = 0;
        foreach (ref var code in codes)
        {
            for (; bits < width; bits += 8)
            {
                waiting |= (ulong)bytes[next++] << bits;
            }

            code = (int)(waiting & ((1UL << width) - 1));
            waiting >>= width;
            bits -= width;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] Values(ReadOnlySpan<byte> plain, CellType type)
    {
        var isDate = type == CellType.Date;
        var values = new long[plain.Length / (isDate ? sizeof(int) : sizeof(long))];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = isDate
                ? BinaryPrimitives.ReadInt32LittleEndian(plain[(index * sizeof(int))..])
                : BinaryPrimitives.ReadInt64LittleEndian(plain[(index * sizeof(long))..]);
        }

        return values;
    }

    private static string[] Texts(ReadOnlySpan<byte> plain)
    {
        var texts = new List<string>();
        while (!plain.IsEmpty)
        {
            var length = BinaryPrimitives.ReadInt32LittleEndian(plain);
            texts.Add(Encoding.UTF8.GetString(plain.Slice(sizeof(int), length)));
            plain = plain[(sizeof(int) + length)..];
        }

        return [.. texts];
    }
}
