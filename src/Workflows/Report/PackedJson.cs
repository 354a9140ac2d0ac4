using System.IO.Compression;
using System.Text.Json;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>JSON under gzip, which a browser unpacks without a library.</summary>
internal static class PackedJson
{
    // Digits hardly repeat, so a longer search for matches would only cost time.
    private static readonly ZLibCompressionOptions Effort = new() { CompressionLevel = 2 };

    public static byte[] Of(Action<Utf8JsonWriter> write)
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, Effort))
        using (var json = new Utf8JsonWriter(zip))
        {
            write(json);
        }

        return packed.ToArray();
    }

    /// <summary>The bytes that these take in the page, in base 64 and quoted.</summary>
    public static long SizeInPage(byte[] packed) => ((packed.Length + 2L) / 3 * 4) + 3;
}
