using System.IO.Compression;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Names the files of other programs, which are not read, and says how each program exports a table.</summary>
internal static class ForeignFormats
{
    private const string RWorkspace =
        "an R data file. In R, export it as CSV: load() it, which can print its objects with verbose = TRUE, "
        + "and run write.csv(as.data.frame(OBJECT), \"data.csv\").";
    private const string RObject =
        "an R data file. In R, export it as CSV: write.csv(as.data.frame(readRDS(FILE)), \"data.csv\").";
    private const string Stata =
        "a Stata file. In Stata, export it as CSV: open it with use, and run export delimited using data.csv, datafmt.";
    private const string Matlab =
        "a MATLAB file. In MATLAB, export it as CSV: load it, and run writetable(TABLE, 'data.csv'), "
        + "or writetimetable or writematrix.";
    private const string Sas = "a SAS file. In SAS, export it as CSV with proc export and dbms=csv.";
    private const string Spss = "an SPSS file. In SPSS, export it as CSV with File, Export, CSV Data.";
    private const string EViews = "an EViews workfile. In EViews, export it as CSV with File, Save As.";
    private const string Feather =
        "an Arrow or Feather file. Export it as Parquet or CSV, as with to_parquet in pandas.";
    private const string Pickle =
        "a Python pickle. In pandas, export it as CSV: read_pickle(FILE).to_csv(\"data.csv\").";
    private const string Hdf = "an HDF5 file. Export its table as CSV from the program that wrote it.";

    /// <summary>Throws if the file is in one of these formats, or is compressed.</summary>
    public static void Refuse(string path, byte[] bytes)
    {
        var extension = Path.GetExtension(path).ToUpperInvariant();
        var isGzip = bytes is [0x1F, 0x8B, ..];
        var isCompressed =
            isGzip
            || bytes is [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..]
            || bytes is [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..]
            || bytes is [0x28, 0xB5, 0x2F, 0xFD, ..]
            || bytes is [(byte)'7', (byte)'z', 0xBC, 0xAF, ..]
            || bytes is [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, ..];

        // The runtime unpacks only gzip, so the extension must tell what the others hold.
        var isBinary = isCompressed || bytes.AsSpan(0, Math.Min(bytes.Length, 16)).Contains((byte)0);
        var format = ByContent(isGzip ? Unzipped(bytes) : bytes) ?? (isBinary ? ByExtension(extension) : null);
        InputException.Unless(format is null, "foreign-format", $"{path} is {format}");
        InputException.Unless(!isCompressed, "compressed-file", $"{path} is compressed. Unpack it first.");
    }

    private static string? ByContent(ReadOnlySpan<byte> start) =>
        start switch
        {
            [(byte)'R', (byte)'D', (byte)'X' or (byte)'A' or (byte)'B', (byte)'2' or (byte)'3', (byte)'\n', ..] =>
                RWorkspace,
            [(byte)'X', (byte)'\n', 0, 0, 0, 2 or 3, ..] => RObject,

            // Up to Stata 12: the format's version, the byte order, and 1.
            [>= 102 and <= 115, 1 or 2, 1, ..] => Stata,
            [0x80, >= 2 and <= 5, ..] => Pickle,
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => Hdf,
            _ when start.StartsWith("<stata_dta>"u8) => Stata,
            _ when start.StartsWith("MATLAB "u8) && start[..Math.Min(start.Length, 24)].IndexOf("MAT-file"u8) > 0 =>
                Matlab,
            _ when start.StartsWith("$FL2"u8) || start.StartsWith("$FL3"u8) => Spss,
            _ when start.StartsWith("ARROW1\0"u8) => Feather,
            _ when start.StartsWith("HEADER RECORD*******"u8) => Sas,
            _ when start.StartsWith("New MicroTSP"u8) || start.StartsWith("EViews File"u8) => EViews,
            _ => null,
        };

    private static string? ByExtension(string extension) =>
        extension switch
        {
            ".RDATA" or ".RDA" => RWorkspace,
            ".RDS" => RObject,
            ".DTA" => Stata,
            ".MAT" => Matlab,
            ".SAS7BDAT" => Sas,
            _ => null,
        };

    private static byte[] Unzipped(byte[] bytes)
    {
        var start = new byte[32];
        try
        {
            using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }
}
