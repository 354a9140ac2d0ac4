using System.Security.Cryptography;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A file's series, with the hash of the bytes they came from and what was noticed on the way.</summary>
internal sealed record DataFile(InputFile Identity, IReadOnlyList<DatedSeries> Series, Remarks Remarks)
{
    public static DataFile Read(string path, InputRole role, ReadingHints hints) => Parse(path, ReadBytes(path), role, hints);

    public static DataFile Parse(string path, byte[] bytes, InputRole role, ReadingHints hints)
    {
        var remarks = new Remarks();

        // The first bytes decide the format: downloads often carry the wrong extension.
        var grid = bytes switch
        {
            [] => throw new InputException($"{path} is empty."),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => Unpack(path, "an Excel workbook", () =>
                Workbook.Read(path, bytes, hints.Sheet, remarks)
            ),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..] => Unpack(path, "a Parquet file", () =>
                ParquetTable.Read(path, bytes, remarks)
            ),
            [0x1F, 0x8B, ..] => throw new InputException($"{path} is compressed. Unpack it first."),
            _ => DelimitedText.Read(path, bytes, TextEncoding.Detect(path, bytes, hints.Encoding, remarks)),
        };
        var identity = new InputFile(Words.Of(role), path, Convert.ToHexStringLower(SHA256.HashData(bytes)));
        return new DataFile(identity, SeriesReader.Read(path, grid, role, hints, remarks), remarks);
    }

    // The libraries report damage with whatever exception it happens to cause.
    private static Grid Unpack(string path, string format, Func<Grid> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (problem is not InputException)
        {
            throw new InputException($"{path} cannot be read as {format}: {problem.Message.TrimEnd('.')}. Save it again, or as CSV.", problem);
        }
    }

    private static byte[] ReadBytes(string path)
    {
        InputException.Unless(!Directory.Exists(path), $"{path} is a folder. Name the files in it, as in {Path.Combine(path, "*.csv")}.");
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var length = file.CanSeek ? file.Length : 0;
            InputLimits.Check(path, length, InputLimits.FileBytes, "bytes");

            // A pipe has no length, so the limit is checked as it arrives too.
            using var bytes = new MemoryStream((int)length);
            var block = new byte[1 << 16];
            while (file.Read(block) is > 0 and var read)
            {
                InputLimits.Check(path, bytes.Length + read, InputLimits.FileBytes, "bytes");
                bytes.Write(block, 0, read);
            }

            return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
        }
        catch (Exception problem) when (problem is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"There is no file '{path}'.", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be read: {problem.Message}", problem);
        }
    }
}
