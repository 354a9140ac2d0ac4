using System.IO.Compression;
using System.IO.Hashing;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// One institution's rows of every table, in one uncompressed ZIP file. It appears whole or not at all, so its presence is what
/// marks the institution as done.
/// </summary>
internal sealed class Part(ZipArchive archive, TableFormat format)
{
    /// <summary>Few enough to stay in the cache between reading and writing.</summary>
    private const int BytesACopy = 1 << 18;

    /// <summary>Smaller tables are joined row by row, since readers are slow with many small row groups.</summary>
    private const int LeastBytesInGroups = 100_000;

    public static string FileName(int unit) => $"parts/{unit + 1:D4}.zip";

    public static void Write(string path, TableFormat format, Action<Part> addTables) => WholeFile.Write(path, stream =>
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
            addTables(new Part(archive, format));
        });

    /// <summary>Whether the part exists and matches its checksums. A power cut, or a copy between machines, can leave it short or damaged.</summary>
    public static bool IsWhole(string path) => File.Exists(path) && MatchesChecksums(path);

    public static bool Has(string path, string file)
    {
        using var archive = ZipFile.OpenRead(path);
        return archive.GetEntry(file) is not null;
    }

    public static IEnumerable<TableReader> Rows(string path, TableSchema table, TableFormat format)
    {
        using var archive = ZipFile.OpenRead(path);
        if (archive.GetEntry(table.FileName(format)) is { } entry)
        {
            Stream Open() => format == TableFormat.Csv ? entry.Open() : EntryCopy.Of(entry);
            foreach (var row in TableReader.Rows(Open, format, $"{entry.Name} in {path}", table))
            {
                yield return row;
            }
        }
    }

    /// <summary>Copies a CSV table's bytes after its header. If that is not <paramref name="header"/>, it returns false instead.</summary>
    public static bool TryCopyRows(string path, string file, ReadOnlySpan<byte> header, Stream target)
    {
        using var archive = ZipFile.OpenRead(path);
        using var rows = archive.GetEntry(file)?.Open();
        if (rows is null)
        {
            return true;
        }

        var start = new byte[header.Length];
        rows.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!header.SequenceEqual(start))
        {
            return false;
        }

        rows.CopyTo(target, BytesACopy);
        return true;
    }

    /// <summary>
    /// Copies a Parquet table's row groups as bytes. If they are small or laid out otherwise, it hands the rows to
    /// <paramref name="copyRows"/> instead.
    /// </summary>
    public static void CopyGroups(string path, TableSchema table, ParquetTableWriter target, Action<IEnumerable<TableReader>> copyRows)
    {
        using var archive = ZipFile.OpenRead(path);
        if (archive.GetEntry(table.FileName(TableFormat.Parquet)) is not { } entry)
        {
            return;
        }

        using var file = EntryCopy.Of(entry);
        if (file.Length >= LeastBytesInGroups && ParquetFooter.Read(file) is { } footer && footer.Columns.SequenceEqual(table.Columns))
        {
            target.Append(footer.Groups, file.GetBuffer());
        }
        else
        {
            copyRows(TableReader.Rows(() => file, TableFormat.Parquet, $"{entry.Name} in {path}", table));
        }
    }

    /// <summary>Adds a table with the rows that <paramref name="writeRows"/> gives for each item, unless there are no items.</summary>
    public void Add<T>(TableSchema schema, IEnumerable<T> items, Action<TableWriter, T> writeRows)
        where T : class
    {
        var all = items.ToList();
        if (all.Count > 0)
        {
            var entry = archive.CreateEntry(schema.FileName(format), CompressionLevel.NoCompression);
            using var stream = entry.Open();
            using var table = TableWriter.Open(stream, schema, format);
            all.ForEach(item => writeRows(table, item));
        }
    }

    // The ZIP reader does not check them itself.
    private static bool MatchesChecksums(string path)
    {
        try
        {
            using var archive = ZipFile.OpenRead(path);
            return archive.Entries.Count > 0
                && archive.Entries.All(entry =>
                {
                    var checksum = new Crc32();
                    using var bytes = entry.Open();
                    checksum.Append(bytes);
                    return checksum.GetCurrentHashAsUInt32() == entry.Crc32;
                });
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
