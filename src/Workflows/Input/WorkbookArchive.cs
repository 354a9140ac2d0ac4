using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The zip archive of an xlsx file, for what ExcelDataReader does not tell or gets wrong.</summary>
internal sealed class WorkbookArchive : IDisposable
{
    private readonly ZipArchive archive;
    private readonly XDocument workbook;

    public WorkbookArchive(string path, byte[] bytes)
    {
        archive = new ZipArchive(new MemoryStream(bytes));

        // The declared sizes can be trusted: the runtime stops unpacking an entry at its declared size.
        var unpacked = archive.Entries.Sum(entry => Math.Clamp(entry.Length, 0, int.MaxValue));
        InputLimits.Check(path, unpacked, InputLimits.UnpackedBytes, "bytes when unpacked");

        var main = Named("workbook.xml") ?? throw NotXlsx(path);
        workbook = Load(main);
        var flag = Elements(workbook, "workbookPr").Attributes("date1904").FirstOrDefault();
        CountsDaysFrom1904 = flag?.Value is "1" or "true";
        Bytes = bytes;

        // The standard allows both spellings, and ExcelDataReader knows only the first.
        if (flag?.Value == "true")
        {
            flag.Value = "1";
            Bytes = Replaced(bytes, main.FullName, workbook);
        }
    }

    public bool CountsDaysFrom1904 { get; }

    /// <summary>The archive to give to ExcelDataReader.</summary>
    public byte[] Bytes { get; }

    /// <summary>
    /// The sheet's cells that have no usable value; null if the archive does not say where the sheet is.
    /// </summary>
    public ValuelessCells? Inspect(string sheet)
    {
        var id = Elements(workbook, "sheet")
            .Where(element => (string?)element.Attribute("name") == sheet)
            .Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id");
        if (id is null || Named("workbook.xml.rels") is not { } links)
        {
            return null;
        }

        var target = Elements(Load(links), "Relationship")
            .Where(link => (string?)link.Attribute("Id") == id.Value)
            .Attributes("Target")
            .FirstOrDefault();
        if (target is null || Named(Path.GetFileName(target.Value)) is not { } entry)
        {
            return null;
        }

        using var stream = entry.Open();
        using var xml = XmlReader.Create(stream);
        return new ValuelessCells(xml);
    }

    public void Dispose() => archive.Dispose();

    private static IEnumerable<XElement> Elements(XDocument document, string name) =>
        document.Descendants().Where(element => element.Name.LocalName == name);

    private static XDocument Load(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        using var xml = XmlReader.Create(stream);
        return XDocument.Load(xml);
    }

    private static byte[] Replaced(byte[] bytes, string name, XDocument content)
    {
        using var copy = new MemoryStream();
        copy.Write(bytes);
        using (var changed = new ZipArchive(copy, ZipArchiveMode.Update, leaveOpen: true))
        {
            changed.GetEntry(name)!.Delete();
            using var stream = changed.CreateEntry(name).Open();
            content.Save(stream, SaveOptions.DisableFormatting);
        }

        return copy.ToArray();
    }

    private ZipArchiveEntry? Named(string name) =>
        archive.Entries.FirstOrDefault(entry =>
            $"/{entry.FullName.Replace('\\', '/')}".EndsWith($"/{name}", StringComparison.OrdinalIgnoreCase)
        );

    private InputException NotXlsx(string path)
    {
        if (Named("workbook.bin") is not null)
        {
            return new(
                "foreign-format",
                $"{path} is a binary Excel workbook (xlsb). In Excel, save it as xlsx or CSV."
            );
        }

        return Named("content.xml") is not null && Named("mimetype") is not null
            ? new("foreign-format", $"{path} is an OpenDocument spreadsheet (ods). Save it as xlsx or CSV.")
            : new("compressed-file", $"{path} is a zip archive but not an Excel workbook. Unpack it first.");
    }
}
