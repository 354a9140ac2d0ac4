using System.Buffers;
using System.IO.Compression;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// A ZIP entry in memory, for Parquet, which is read from its end and in many small pieces. The memory is borrowed,
/// since fresh pages cost more than the reading.
/// </summary>
internal sealed class EntryCopy : MemoryStream
{
    private byte[]? borrowed;

    private EntryCopy(byte[] bytes, int length)
        : base(bytes, 0, length, writable: false, publiclyVisible: true) => borrowed = bytes;

    public static EntryCopy Of(ZipArchiveEntry entry)
    {
        var length = checked((int)entry.Length);
        var bytes = ArrayPool<byte>.Shared.Rent(length);
        using var stream = entry.Open();
        stream.ReadExactly(bytes, 0, length);
        return new EntryCopy(bytes, length);
    }

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (Interlocked.Exchange(ref borrowed, null) is { } bytes)
        {
            ArrayPool<byte>.Shared.Return(bytes);
        }
    }
}
