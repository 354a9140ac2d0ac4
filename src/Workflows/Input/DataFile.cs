using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A file's series, with the hash of the bytes they came from and what was noticed on the way.</summary>
internal sealed record DataFile(InputFile Identity, IReadOnlyList<DatedSeries> Series, Reading Reading)
{
    public Remarks Remarks => Reading.Remarks;

    /// <summary>Reads the file that <paramref name="path"/> names as a <see cref="FileReference"/>.</summary>
    public static DataFile Read(string path, InputRole role, ReadingHints hints)
    {
        var file = FileReference.Parse(path);
        return Parse(file, ReadBytes(file.Path), role, hints);
    }

    public static DataFile Parse(string path, byte[] bytes, InputRole role, ReadingHints hints) =>
        Parse(new FileReference(path), bytes, role, hints);

    public static DataFile Parse(FileReference file, byte[] bytes, InputRole role, ReadingHints hints)
    {
        var reading = new Reading(file, role, hints);
        var series = Decode(bytes, reading, SheetReader.ReadSheets, SheetReader.ReadFile);
        return new DataFile(Identify(bytes, reading), series, reading);
    }

    public static InputFile Identify(byte[] bytes, Reading reading) =>
        new(Words.Of(reading.Role), reading.File.Path, Convert.ToHexStringLower(Sha256.Of(bytes)))
        {
            Part = reading.File.Part,
        };

    /// <summary>The first bytes decide the format: downloads often carry the wrong extension.</summary>
    public static T Decode<T>(
        byte[] bytes,
        Reading reading,
        Func<List<Grid>, Reading, T> readSheets,
        Func<Grid, Reading, T> readTable
    ) =>
        bytes switch
        {
            [] => throw new InputException("empty-file", $"{reading.File.Path} is empty."),
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => readSheets(
                Unpack(reading, "an Excel workbook", () => Workbook.Read(bytes, reading)),
                reading
            ),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..] => readTable(
                Unpack(reading, "a Parquet file", () => ParquetTable.Read(reading.File.Path, bytes, reading.Remarks)),
                reading
            ),
            _ => readTable(ReadText(bytes, reading), reading),
        };

    private static Grid ReadText(byte[] bytes, Reading reading)
    {
        var path = reading.File.Path;
        ForeignFormats.Refuse(path, bytes);
        var encoding = TextEncoding.Detect(path, bytes, reading.Hints.Encoding, reading.Remarks, out var isGuess);
        var grid = DelimitedText.Read(path, bytes, encoding);
        if (isGuess)
        {
            grid.Doubt =
                "The file is not UTF-8, and was read as windows-1252: if it is in another code page, "
                + "give --encoding, as in --encoding gbk.";
        }

        return grid;
    }

    // The libraries report damage with whatever exception it happens to cause.
    private static T Unpack<T>(Reading reading, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception problem) when (problem is not InputException)
        {
            throw new InputException(
                "damaged-file",
                $"{reading.File.Path} cannot be read as {format}: {problem.Message.TrimEnd('.')}. "
                    + "Download it again, or save it as CSV.",
                problem
            );
        }
    }

    public static byte[] ReadBytes(string path)
    {
        InputException.Unless(
            !Directory.Exists(path),
            "folder-for-file",
            $"{path} is a folder. Name the files in it, as in {Path.Combine(path, "*.csv")}."
        );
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
        catch (Exception problem)
            when (problem is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException("no-such-file", $"There is no file '{path}'.", problem);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException("unreadable-file", $"{path} cannot be read: {problem.Message}", problem);
        }
    }
}
