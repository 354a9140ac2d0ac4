using System.Buffers;
using System.IO.Compression;
using System.Text.Json;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>JSON under gzip, which a browser unpacks without a library.</summary>
internal static class PackedJson
{
    // Digits hardly repeat, so a longer search for matches would only cost time.
    private static readonly ZLibCompressionOptions Effort = new() { CompressionLevel = 2 };

    /// <param name="write">Writes the JSON.</param>
    /// <param name="scratch">Memory to use again, for a caller that packs many.</param>
    public static byte[] Of(Action<Utf8JsonWriter> write, ArrayBufferWriter<byte>? scratch = null)
    {
        scratch ??= new ArrayBufferWriter<byte>();
        scratch.ResetWrittenCount();
        using (var json = new Utf8JsonWriter(scratch))
        {
            write(json);
        }

        // Digits pack to a little under half.
        using var packed = new MemoryStream(scratch.WrittenCount / 2);
        using (var zip = new GZipStream(packed, Effort))
        {
            zip.Write(scratch.WrittenSpan);
        }

        return packed.ToArray();
    }

    /// <summary>The bytes that these take in the page, in base 64 and quoted.</summary>
    public static long SizeInPage(byte[] packed) => ((packed.Length + 2L) / 3 * 4) + 3;
}
