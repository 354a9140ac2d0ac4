using System.Text;
using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Output;
using ExcelDataReader;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Reads the sheets of an Excel workbook (xlsx or xls) that hold the data.</summary>
internal static class Workbook
{
    /// <summary>The sheet that was named, or else the one with data. Firm variables may be on several.</summary>
    public static List<Grid> Read(byte[] bytes, Reading reading)
    {
        var path = reading.File.Path;
        using var archive = bytes[0] == 'P' ? new WorkbookArchive(path, bytes) : null;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(archive?.Bytes ?? bytes));

        // --sheet serves all the files, so a workbook with one sheet need not have that name.
        var isOneSheet = reader.ResultsCount == 1;
        var takesAll = reading.File.Part == FileReference.EverySheet;
        var wanted = takesAll ? null : reading.File.Part ?? (isOneSheet ? null : reading.Hints.Sheet);
        var names = new List<string>();
        var sheets = new List<Sheet>();
        var cells = 0L;
        do
        {
            names.Add(reader.Name);
            if (wanted is null || Panel.NameComparer.Equals(wanted, reader.Name))
            {
                cells += (long)reader.RowCount * reader.FieldCount;
                InputLimits.Check(path, cells, InputLimits.Cells, "cells");
                var grid = new Grid(isOneSheet ? path : $"{path}, sheet '{reader.Name}'")
                {
                    Sheet = isOneSheet ? null : reader.Name,
                    CountsDaysFrom1904 = archive?.CountsDaysFrom1904 ?? false,
                };
                sheets.Add(new Sheet(reader.Name, Fill(grid, reader)));
            }
        } while ((wanted is null || sheets.Count == 0) && reader.NextResult());

        InputException.Unless(
            sheets.Count > 0,
            "no-such-sheet",
            $"{path} has no sheet '{wanted}'.{Spelling.Hint(wanted ?? "", names)}",
            reading.File.Part is null ? "sheet" : null
        );
        if (sheets.Count > 1)
        {
            sheets = Choose(sheets, takesAll || reading.Role == InputRole.Firm, reading);
        }

        sheets.ForEach(sheet => archive?.Inspect(sheet.Name)?.Report(sheet.Cells, reading.Remarks));
        return sheets.ConvertAll(sheet => sheet.Cells);
    }

    private static List<Sheet> Choose(List<Sheet> sheets, bool takesSeveral, Reading reading)
    {
        var path = reading.File.Path;
        var dated = sheets.FindAll(sheet => DateColumnSearch.Find(sheet.Cells) is { Count: > 1 });
        if (takesSeveral || dated.Count == 0)
        {
            dated = sheets.FindAll(sheet =>
                dated.Contains(sheet) || DatesAcross.Find(sheet.Cells, down: null) is not null
            );
        }

        var chosen = dated.Count > 0 ? dated : sheets.FindAll(sheet => sheet.Cells.RowCount > 1);
        InputException.Unless(chosen.Count > 0, "no-rows", $"{path}: no sheet has rows of data.");
        var listed = Words.Few(chosen.Select(sheet => sheet.Name));
        InputException.Unless(
            chosen.Count == 1 || takesSeveral,
            "several-sheets",
            $"{path} has data on several sheets: {listed}. Choose one with --sheet, or for this file alone as in "
                + $"\"{new FileReference(path, chosen[0].Name)}\".",
            "sheet"
        );
        reading.Remarks.Note(
            "sheet-chosen",
            chosen.Count == 1
                ? $"{path}: read the sheet '{listed}', the only one with {(dated.Count > 0 ? "dates" : "data")}."
                : $"{path}: read the sheets {listed}."
        );
        return chosen;
    }

    private static Grid Fill(Grid grid, IExcelDataReader reader)
    {
        InputLimits.Check(grid.Source, reader.RowCount, InputLimits.Rows, "rows");
        for (var rowNumber = 1; reader.Read(); rowNumber++)
        {
            for (var column = 0; column < reader.FieldCount; column++)
            {
                switch (reader.GetValue(column))
                {
                    // A cell that shows 1.5% holds 0.015. Take what is shown, as the same sheet saved as CSV would give.
                    case double share when ShowsPerCent(reader.GetNumberFormatString(column)):
                        grid.AddPerCent(PerCentCells.Scaled(share, 100));
                        break;
                    case double number:
                        grid.AddNumber(number);
                        break;
                    case int number:
                        grid.AddNumber(number);
                        break;
                    case DateTime time:
                        grid.AddTime(time, isUtc: false);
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

    private sealed record Sheet(string Name, Grid Cells);
}
