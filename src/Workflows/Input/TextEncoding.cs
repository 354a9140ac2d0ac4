using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Finds how a text file is encoded.</summary>
internal static class TextEncoding
{
    private const int BytesSampled = 4096;

    /// <summary>
    /// The encoding, which <paramref name="isGuess"/> where neither the bytes nor the user settle it.
    /// </summary>
    public static Encoding Detect(
        string path,
        ReadOnlySpan<byte> bytes,
        string? hint,
        Remarks remarks,
        out bool isGuess
    )
    {
        isGuess = false;
        if ((Marked(bytes) ?? UnmarkedUtf16(bytes[..Math.Min(bytes.Length, BytesSampled)])) is { } wide)
        {
            return wide;
        }

        if (bytes.IndexOf((byte)0) is >= 0 and var zero)
        {
            throw new InputException(
                "unknown-format",
                $"{path} is not text, a workbook or a Parquet file: line {LineOf(bytes, zero)} holds a zero byte."
            );
        }

        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8;
        }

        if (bytes is [0xEF, 0xBB, 0xBF, ..] || (hint is null && IsMostlyUtf8(bytes)))
        {
            remarks.Warn(
                "stray-bytes",
                $"{path} is UTF-8 with stray bytes, which were read as '\uFFFD'. Check the names."
            );
            return Encoding.UTF8;
        }

        if (hint is not null)
        {
            return Named(hint);
        }

        if (CodePages.Recognise(bytes) is { } page)
        {
            remarks.Note("encoding-found", $"{path} was read as {page}. If names look wrong, give --encoding.");
            return Named(page);
        }

        isGuess = true;
        remarks.Warn(
            "encoding-guessed",
            $"{path} is not UTF-8, and was read as windows-1252. If names look wrong, give --encoding."
        );
        return Named(CodePages.Western);
    }

    public static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(
                name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name,
                out var page
            )
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception problem) when (problem is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                "unknown-encoding",
                $"--encoding does not know '{name}'. Examples: windows-1251, iso-8859-2, shift_jis, gb18030.",
                problem
            )
            {
                Setting = "encoding",
            };
        }
    }

    private static int LineOf(ReadOnlySpan<byte> bytes, int offset) => bytes[..offset].Count((byte)'\n') + 1;

    // Text in a code page almost never forms more valid sequences than broken ones.
    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        var lead = 0;
        while (bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and var next)
        {
            lead += Rune.DecodeFromUtf8(bytes[next..], out _, out var length) == OperationStatus.Done ? 1 : -1;
            bytes = bytes[(next + length)..];
        }

        return lead > 0;
    }

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    // A table is mostly digits, and in UTF-16 each has one zero byte, always on the same side.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> sample)
    {
        var (little, big) = (0, 0);
        for (var i = 0; i + 1 < sample.Length; i += 2)
        {
            little += sample[i] != 0 && sample[i + 1] == 0 ? 1 : 0;
            big += sample[i] == 0 && sample[i + 1] != 0 ? 1 : 0;
        }

        return 4 * little > sample.Length ? Encoding.Unicode
            : 4 * big > sample.Length ? Encoding.BigEndianUnicode
            : null;
    }
}
