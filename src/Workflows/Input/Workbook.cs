using System.IO.Compression;
using System.Text;
using System.Xml;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Output;
using ExcelDataReader;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Reads the sheet of an Excel workbook (xlsx, xlsb or xls) that holds the data.</summary>
internal static class Workbook
{
    public static Grid Read(string path, byte[] bytes, string? sheet, Remarks remarks)
    {
        if (bytes[0] == 'P')
        {
            CheckArchive(path, bytes, remarks);
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        if (reader.ResultsCount == 1)
        {
            return ReadSheet(path, reader);
        }

        var names = new List<string>();
        var withDates = new List<(string Name, Grid Cells)>();
        var cells = 0L;
        do
        {
            names.Add(reader.Name);
            if (sheet is null || Panel.NameComparer.Equals(sheet, reader.Name))
            {
                InputLimits.Check(path, cells += (long)reader.RowCount * reader.FieldCount, InputLimits.Cells, "cells");
                var grid = ReadSheet($"{path}, sheet '{reader.Name}'", reader);
                if (sheet is not null)
                {
                    return grid;
                }

                if (DateColumnSearch.Find(grid) is { Count: > 1 })
                {
                    withDates.Add((reader.Name, grid));
                }
            }
        } while (reader.NextResult());

        InputException.Unless(sheet is null, $"{path} has no sheet '{sheet}'.{Spelling.Hint(sheet ?? "", names)}");
        InputException.Unless(withDates.Count > 0, $"{path}: no sheet has a column of dates.");
        InputException.Unless(
            withDates.Count == 1,
            $"{path} has data on several sheets: {Words.Few(withDates.Select(found => found.Name))}. Choose one with --sheet."
        );
        remarks.Note("sheet-chosen", $"{path}: read the sheet '{withDates[0].Name}', the only one with a column of dates.");
        return withDates[0].Cells;
    }

    // The declared sizes can be trusted: the runtime stops unpacking an entry at its declared size.
    private static void CheckArchive(string path, byte[] bytes, Remarks remarks)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        var unpacked = 0L;
        foreach (var entry in archive.Entries)
        {
            InputLimits.Check(path, unpacked += Math.Clamp(entry.Length, 0, int.MaxValue), InputLimits.UnpackedBytes, "bytes when unpacked");
        }

        InputException.Unless(
            archive.Entries.Any(entry => entry.Name.StartsWith("workbook.", StringComparison.OrdinalIgnoreCase)),
            $"{path} is a zip archive but not an Excel workbook. Unpack it, or save it as xlsx or CSV."
        );
        remarks.WarnAbout(
            "formula-errors",
            archive
                .Entries.Where(entry =>
                    entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal) && entry.Name.EndsWith(".xml", StringComparison.Ordinal)
                )
                .SelectMany(ErrorCells),
            cells => $"{path} has error values, which count as missing, in cell {cells}."
        );
    }

    // ExcelDataReader gives an error value as an empty cell, so they are looked for here.
    private static IEnumerable<string> ErrorCells(ZipArchiveEntry sheet)
    {
        using var stream = sheet.Open();
        using var xml = XmlReader.Create(stream);
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" } && xml.GetAttribute("t") == "e")
            {
                yield return $"{xml.GetAttribute("r")} of {Path.GetFileNameWithoutExtension(sheet.Name)}";
            }
        }
    }

    private static Grid ReadSheet(string source, IExcelDataReader reader)
    {
        InputLimits.Check(source, reader.RowCount, InputLimits.Rows, "rows");
        InputLimits.Check(source, (long)reader.RowCount * reader.FieldCount, InputLimits.Cells, "cells");
        var grid = new Grid(source);
        for (var rowNumber = 1; reader.Read(); rowNumber++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                switch (reader.GetValue(column))
                {
                    // A cell that shows 1.5% holds 0.015. Take what is shown, as the same sheet saved as CSV would give.
                    case double share when Math.Abs(share) < 1e20 && ShowsPerCent(reader.GetNumberFormatString(column)):
                        grid.AddNumber((double)((decimal)share * 100));
                        break;
                    case double number:
                        grid.AddNumber(number);
                        break;
                    case int number:
                        grid.AddNumber(number);
                        break;
                    case DateTime time:
                        grid.AddDate(DateOnly.FromDateTime(time));
                        break;
                    case var other:
                        grid.Add(other?.ToString());
                        break;
                }
            }

            grid.EndRow(rowNumber);
        }

        return grid;
    }

    // A sign that is quoted, escaped or used as padding is only a label, and scales nothing.
    private static bool ShowsPerCent(string? format) =>
        format?.IndexOf('%', StringComparison.Ordinal) is > 0 and var sign
        && format[sign - 1] is not ('\\' or '_')
        && format.AsSpan(0, sign).Count('"') % 2 == 0;
}
