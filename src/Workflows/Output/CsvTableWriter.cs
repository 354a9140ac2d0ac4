using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Writes tidy UTF-8 CSV cell by cell, without allocating for numbers or dates. Disposing flushes, and leaves the stream open.</summary>
internal sealed class CsvTableWriter(Stream stream) : TableWriter
{
    private const int LongestNumber = 32;

    // Enough to make the cost of a system call small, and few enough to stay in the cache.
    private const int BytesAWrite = 250_000;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    private byte[] buffer = new byte[1 << 12];
    private int used;
    private int rowStart;
    private bool rowStarted;
    private object? leadKey;
    private byte[] lead = [];

    /// <summary>Writes a table that appears whole or not at all.</summary>
    public static void WriteFile(string path, IEnumerable<string> header, Action<CsvTableWriter> writeRows) => WholeFile.Write(path, stream =>
        {
            using var table = new CsvTableWriter(stream);
            table.Row(header);
            writeRows(table);
        });

    public void Row(IEnumerable<string> cells)
    {
        foreach (var cell in cells)
        {
            Text(cell);
        }

        EndRow();
    }

    /// <summary>Text, guarded against being taken for a formula. Null gives an empty cell.</summary>
    public override CsvTableWriter Text(string? text)
    {
        text = FormulaGuard.Add(text ?? "");
        if (text.AsSpan().ContainsAny(NeedQuotes))
        {
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        var cell = StartCell(Encoding.UTF8.GetMaxByteCount(text.Length));
        return Advance(Encoding.UTF8.GetBytes(text, cell));
    }

    public override CsvTableWriter Empty()
    {
        StartCell(0);
        return this;
    }

    public override CsvTableWriter Date(DateOnly date) => Formatted(date, "O");

    public override CsvTableWriter Count(long count) => Formatted(count, default);

    /// <summary>The shortest text that reads back as the same double. NaN gives an empty cell.</summary>
    public CsvTableWriter Exact(double value) => double.IsNaN(value) ? Empty() : Formatted(value, default);

    /// <summary>Nine significant digits. Null and NaN give an empty cell.</summary>
    public override CsvTableWriter Number(double? number) =>
        Advance(NineDigits.Write(number ?? double.NaN, StartCell(NineDigits.Room)));

    public override CsvTableWriter Numbers(ReadOnlySpan<double> numbers)
    {
        var cells = StartCell(numbers.Length * (NineDigits.Room + 1));

        // The next cell brings its own comma.
        return Advance(NineDigits.WriteEach(numbers, cells) - 1);
    }

    public override bool TryRepeatLead(object key)
    {
        if (key != leadKey)
        {
            return false;
        }

        lead.CopyTo(StartCell(lead.Length));
        Advance(lead.Length);
        return true;
    }

    public override CsvTableWriter KeepLead(object key)
    {
        leadKey = key;
        lead = buffer[rowStart..used];
        return this;
    }

    public override void EndRow()
    {
        Reserve(1);
        buffer[used++] = (byte)'\n';
        rowStarted = false;
        rowStart = used;
        if (used >= BytesAWrite)
        {
            Flush();
        }
    }

    /// <summary>Hands what has been written to the stream.</summary>
    public void Flush()
    {
        var length = used;
        used = 0;
        rowStart = 0;
        stream.Write(buffer, 0, length);
    }

    public override void Dispose() => Flush();

    private CsvTableWriter Formatted<T>(T value, ReadOnlySpan<char> format)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(StartCell(LongestNumber), out var written, format, CultureInfo.InvariantCulture);
        return Advance(written);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> StartCell(int longest)
    {
        Reserve(longest + 1);
        if (rowStarted)
        {
            buffer[used++] = (byte)',';
        }

        rowStarted = true;
        return buffer.AsSpan(used);
    }

    private CsvTableWriter Advance(int written)
    {
        used += written;
        return this;
    }

    /// <summary>A row stays whole in the buffer, so that its lead can be kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int length)
    {
        if (buffer.Length - used < length)
        {
            Array.Resize(ref buffer, Math.Max(4 * buffer.Length, used + length));
        }
    }
}
