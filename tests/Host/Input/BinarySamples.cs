using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>Makes small workbooks and Parquet files.</summary>
internal static class BinarySamples
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static object?[][] CleanRows { get; } =
    [
        ["date", "A", "B"],
        [new DateTime(2021, 1, 29), 1234.5, 7.0],
        [new DateTime(2021, 2, 1, 17, 30, 0), -0.25, 8.125],
    ];

    /// <summary>A cell is text, a double, a date, or a decimal shown as per cent. Text that starts with '#' is an error value.</summary>
    /// <remarks>Text that starts with '=' is a formula, with the value 0 that XlsxWriter stores for it.</remarks>
    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets) => Workbook("", sheets);

    public static byte[] Workbook(string properties, params (string Name, object?[][] Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                var entry = archive.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = new DateTime(2021, 1, 1);
                using var stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(xml));
            }

            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Relationships}'><workbookPr "
                    + $"{properties}/><sheets>{string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>"))}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{string.Concat(sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Relationships}/worksheet' Target='worksheets/sheet{i}.xml'/>"))}</Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/><xf numFmtId='14' applyNumberFormat='1'/><xf numFmtId='10' applyNumberFormat='1'/></cellXfs></styleSheet>"
            );
            foreach (var (i, sheet) in sheets.Index())
            {
                var rows = sheet.Rows.Select(
                    (row, r) => $"<row r='{r + 1}'>{string.Concat(row.Select((value, c) => Cell($"{Letters(c)}{r + 1}", value)))}</row>"
                );
                Add($"xl/worksheets/sheet{i}.xml", $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>");
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The clean sample in two row groups, with these times and pandas' note of their zone.</summary>
    public static async Task<byte[]> Parquet(DateTime first, DateTime second, string? zone = null)
    {
        var (a, b, date) = (new DataField<double?>("A"), new DataField<float>("B"), new DateTimeDataField("date", DateTimeFormat.DateAndTime));
        using var bytes = new MemoryStream();
        await using (
            var writer = await ParquetWriter.CreateAsync(
                new ParquetSchema(a, b, date),
                bytes,
                new ParquetOptions { CompressionMethod = CompressionMethod.None }
            )
        )
        {
            if (zone is not null)
            {
                writer.CustomMetadata = new Dictionary<string, string>
                {
                    ["pandas"] =
                        $$$"""{"columns": [{"field_name": "A", "metadata": null}, {"field_name": "date", "metadata": {"timezone": "{{{zone}}}"}}]}""",
                };
            }

            foreach (var row in new[] { (A: 1234.5, B: 7f, Date: first), (A: -0.25, B: 8.125f, Date: second) })
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<double>(a, new double?[] { row.A });
                await group.WriteAsync<float>(b, new[] { row.B });
                await group.WriteAsync<DateTime>(date, new[] { row.Date });
            }
        }

        return bytes.ToArray();
    }

    public static async Task<byte[]> LongParquet()
    {
        var (date, name, value) = (new DataField<string>("date"), new DataField<string>("ticker"), new DataField<decimal?>("value"));
        using var bytes = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(date, name, value), bytes))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync(date, new[] { "2021-01-29", "2021-02-01", "2021-01-29", "2021-02-01", "2021-02-01" });
            await group.WriteAsync(name, new[] { "A", "A", "B", "B", "B" });
            await group.WriteAsync<decimal>(value, new decimal?[] { 1234.5m, -0.25m, 7m, null, 8.125m });
        }

        return bytes.ToArray();
    }

    private static string Letters(int column) => $"{(column < 26 ? "" : Letters((column / 26) - 1))}{(char)('A' + (column % 26))}";

    private static string Cell(string place, object? value) =>
        FormattableString.Invariant(
            value switch
            {
                null => (FormattableString)$"",
                string error when error.StartsWith('#') => $"<c r='{place}' t='e'><v>{error}</v></c>",
                string formula when formula.StartsWith('=') => $"<c r='{place}'><f>{formula[1..]}</f><v>0</v></c>",
                string text => $"<c r='{place}' t='inlineStr'><is><t>{text}</t></is></c>",
                DateTime date => $"<c r='{place}' s='1'><v>{date.ToOADate()}</v></c>",
                decimal share => $"<c r='{place}' s='2'><v>{share}</v></c>",
                _ => $"<c r='{place}'><v>{value}</v></c>",
            }
        );
}
