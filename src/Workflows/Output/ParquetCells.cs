using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>
/// Gathers one column of a row group. Each value is held in 64 bits: a number's own, a count, the days since 1970, or
/// a text's place among the column's distinct texts.
/// </summary>
internal sealed class ParquetCells(CellType type) : IDisposable
{
    public const int MostRows = 1 << 16;

    /// <summary>The <see cref="DateOnly.DayNumber"/> of 1970-01-01.</summary>
    public const int UnixEpoch = 719_162;

    private readonly List<int> gaps = [];
    private readonly OrderedDictionary<string, int> texts = [];
    private long[] values = ArrayPool<long>.Shared.Rent(MostRows);
    private int count;
    private string? lastText;
    private int lastPlace;

    public void AddGap() => gaps.Add(count + gaps.Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long value) => values[count++] = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double number)
    {
        if (double.IsNaN(number))
        {
            AddGap();
        }
        else
        {
            Add(BitConverter.DoubleToInt64Bits(number));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(string text)
    {
        if (!ReferenceEquals(text, lastText))
        {
            texts.TryAdd(text, 0, out lastPlace);
            lastText = text;
        }

        Add(lastPlace);
    }

    /// <summary>Writes the cells, and starts afresh.</summary>
    public ParquetChunk MoveTo(ParquetPages pages)
    {
        var present = values.AsSpan(0, count);
        var isPlain = count == 0 || (type == CellType.Number && !ParquetPages.HasLongRuns<long>(present));
        var chunk = isPlain ? pages.WritePlain(Encoded(present), count + gaps.Count, gaps) : WriteCoded(present, pages);
        count = 0;
        lastText = null;
        gaps.Clear();
        texts.Clear();
        return chunk;
    }

    public void Dispose()
    {
        ArrayPool<long>.Shared.Return(values);
        values = [];
    }

    /// <summary>Finds each value's place among the distinct ones, which are returned in the order first met.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] Code(ReadOnlySpan<long> present, Span<int> codes)
    {
        var places = new Dictionary<long, int>();
        var distinct = new List<long>();
        var place = 0;
        for (var index = 0; index < present.Length; index++)
        {
            var value = present[index];
            if ((index == 0 || value != present[index - 1]) && !places.TryGetValue(value, out place))
            {
                place = distinct.Count;
                places.Add(value, place);
                distinct.Add(value);
            }

            codes[index] = place;
        }

        return [.. distinct];
    }

    private ParquetChunk WriteCoded(ReadOnlySpan<long> present, ParquetPages pages)
    {
        var room = ArrayPool<int>.Shared.Rent(present.Length);
        var codes = room.AsSpan(0, present.Length);
        var chunk = type == CellType.Text ? WriteTexts(present, codes, pages) : WriteValues(Code(present, codes), codes, pages);
        ArrayPool<int>.Shared.Return(room);
        return chunk;
    }

    private ParquetChunk WriteValues(long[] distinct, Span<int> codes, ParquetPages pages)
    {
        // A number's bits are not in the order of its size.
        var range = type == CellType.Number ? null : new ParquetRange(Encoded(distinct.Min()), Encoded(distinct.Max()));
        return pages.WriteCoded(Encoded(distinct), distinct.Length, codes, gaps) with { Range = range };
    }

    private ParquetChunk WriteTexts(ReadOnlySpan<long> places, Span<int> codes, ParquetPages pages)
    {
        for (var index = 0; index < places.Length; index++)
        {
            codes[index] = (int)places[index];
        }

        var dictionary = new ArrayBufferWriter<byte>();
        byte[]? least = null;
        byte[] greatest = [];
        foreach (var text in texts.Keys)
        {
            var bytes = Encoding.UTF8.GetBytes(text);
            BinaryPrimitives.WriteInt32LittleEndian(dictionary.GetSpan(sizeof(int)), bytes.Length);
            dictionary.Advance(sizeof(int));
            dictionary.Write(bytes);
            least = least is null || bytes.SequenceCompareTo(least) < 0 ? bytes : least;
            greatest = bytes.SequenceCompareTo(greatest) > 0 ? bytes : greatest;
        }

        return pages.WriteCoded(dictionary.WrittenSpan, texts.Count, codes, gaps) with { Range = new(least!, greatest) };
    }

    private byte[] Encoded(long value) => [.. Encoded([value])];

    /// <summary>The plain encoding: little-endian, with four bytes for a date and eight for the rest.</summary>
    private ReadOnlySpan<byte> Encoded(ReadOnlySpan<long> plain)
    {
        if (type != CellType.Date && BitConverter.IsLittleEndian)
        {
            return MemoryMarshal.AsBytes(plain);
        }

        // Each value overwrites the part of the one before it that is not needed.
        var size = type == CellType.Date ? sizeof(int) : sizeof(long);
        var bytes = new byte[(plain.Length * size) + sizeof(long)];
        for (var index = 0; index < plain.Length; index++)
        {
            BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(index * size), plain[index]);
        }

        return bytes.AsSpan(0, plain.Length * size);
    }
}
