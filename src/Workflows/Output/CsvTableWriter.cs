using System.Buffers;
using System.Globalization;
using System.Text;

namespace CoVaR.Gpu.Workflows.Output;

/// <summary>Writes tidy UTF-8 CSV cell by cell, without allocating for numbers or dates. Disposing flushes, and leaves the stream open.</summary>
internal sealed class CsvTableWriter(Stream stream) : TableWriter
{
    private const int LongestNumber = 32;
    private const int SignificantDigits = 9;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");
    private static readonly double[] PowersOfTen = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13];

    private byte[] buffer = new byte[1 << 16];
    private int used;
    private bool rowStarted;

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
    public override CsvTableWriter Number(double? number)
    {
        if (number is not { } value || double.IsNaN(value))
        {
            return Empty();
        }

        var size = Math.Abs(value);
        if (size is < 1e-5 or >= 1e9)
        {
            return Formatted(value + 0.0, "G9");
        }

        // Results are mostly in this range, where scaling to an integer is several times quicker than general formatting.
        var decimals = 0;
        while (decimals < PowersOfTen.Length - 1 && size * PowersOfTen[decimals] < PowersOfTen[SignificantDigits - 1])
        {
            decimals++;
        }

        var digits = (ulong)Math.Round(size * PowersOfTen[decimals]);
        for (; decimals > 0 && digits % 10 == 0; decimals--)
        {
            digits /= 10;
        }

        Span<byte> text = stackalloc byte[LongestNumber];
        var start = text.Length;
        for (var place = 0; digits > 0 || place <= decimals; place++, digits /= 10)
        {
            if (place == decimals && place > 0)
            {
                text[--start] = (byte)'.';
            }

            text[--start] = (byte)('0' + (digits % 10));
        }

        if (value < 0)
        {
            text[--start] = (byte)'-';
        }

        text[start..].CopyTo(StartCell(LongestNumber));
        return Advance(text.Length - start);
    }

    public override void EndRow()
    {
        Reserve(1);
        buffer[used++] = (byte)'\n';
        rowStarted = false;
    }

    /// <summary>Hands what has been written to the stream.</summary>
    public void Flush()
    {
        var length = used;
        used = 0;
        stream.Write(buffer, 0, length);
    }

    public override void Dispose() => Flush();

    private CsvTableWriter Formatted<T>(T value, ReadOnlySpan<char> format)
        where T : IUtf8SpanFormattable
    {
        value.TryFormat(StartCell(LongestNumber), out var written, format, CultureInfo.InvariantCulture);
        return Advance(written);
    }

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

    private void Reserve(int length)
    {
        if (buffer.Length - used < length)
        {
            Flush();
            buffer = buffer.Length < length ? new byte[length] : buffer;
        }
    }
}
