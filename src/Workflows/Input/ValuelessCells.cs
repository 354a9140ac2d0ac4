using System.Globalization;
using System.Xml;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// A sheet's error values, and its formulas that were never computed, as libraries such as openpyxl write them.
/// ExcelDataReader gives both as empty cells.
/// </summary>
internal sealed class ValuelessCells
{
    private const int ErrorsListed = 5;
    private const int FewestZeros = 3;
    private const string Remedy = "Open the workbook in Excel or LibreOffice, recalculate it and save it.";

    private readonly List<string> firstErrors = [];
    private readonly SortedDictionary<int, RowSpan> uncomputedByColumn = [];
    private int errors;
    private int formulas;
    private int formulasWithZero;

    public ValuelessCells(XmlReader sheet)
    {
        while (sheet.Read())
        {
            if (sheet is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                ReadCell(sheet);
            }
        }
    }

    public void Report(Grid grid, Remarks remarks)
    {
        if (errors > 0)
        {
            var more = errors > firstErrors.Count ? $" and {errors - firstErrors.Count} more" : "";
            remarks.Warn(
                "formula-errors",
                $"{grid.Source} has error values, which count as missing, in cell "
                    + $"{string.Join(", ", firstErrors)}{more}."
            );
        }

        if (uncomputedByColumn.Count > 0)
        {
            var places = Words.Few(uncomputedByColumn.Select(column => Describe(grid, column.Key, column.Value)));
            grid.Doubt = $"Formulas with no stored value count as missing: {places}. {Remedy}";
        }
        else if (formulas >= FewestZeros && formulasWithZero == formulas)
        {
            // XlsxWriter stores 0 for every formula.
            grid.Doubt = $"All {formulas:N0} formulas have the stored value 0, as if never computed. {Remedy}";
        }

        if (grid.Doubt is not null)
        {
            remarks.Warn("formulas-without-values", $"{grid.Source}: {grid.Doubt}");
        }
    }

    private static string Describe(Grid grid, int column, RowSpan rows)
    {
        var heading = "";
        for (
            var row = 0;
            row < Math.Min(grid.RowCount, InputLimits.LeadingRows) && grid.RowNumber(row) < rows.First;
            row++
        )
        {
            var cell = grid[row, column];
            if (NumberText.IsNumber(cell) || WrittenDate.Parse(cell) is not null)
            {
                break;
            }

            heading = cell.IsEmpty ? heading : $" ({Remarks.Quote(Names.Tidy(cell))})";
        }

        var span = rows.First == rows.Last ? $"row {rows.First}" : $"rows {rows.First} to {rows.Last}";
        return $"{Words.Count(rows.Count, "cell")} of column {column + 1}{heading} in {span}";
    }

    private void ReadCell(XmlReader sheet)
    {
        var type = sheet.GetAttribute("t");
        var place = sheet.GetAttribute("r") ?? "A0";
        if (type == "e" && ++errors <= ErrorsListed)
        {
            firstErrors.Add(place);
        }

        if (sheet.IsEmptyElement)
        {
            return;
        }

        var depth = sheet.Depth;
        var isFormula = false;
        var inFormula = false;
        var value = "";
        while (sheet.Read() && sheet.Depth > depth)
        {
            if (sheet.NodeType == XmlNodeType.Element)
            {
                inFormula = sheet.LocalName == "f";
                isFormula |= inFormula;
            }
            else if (sheet.NodeType == XmlNodeType.Text && isFormula && !inFormula)
            {
                value = sheet.Value;
            }
        }

        // A formula whose result is text may rightly give "".
        if (isFormula && type != "str")
        {
            formulas++;
            formulasWithZero += value == "0" ? 1 : 0;
            if (value.Length == 0)
            {
                AddUncomputed(place);
            }
        }
    }

    private void AddUncomputed(string place)
    {
        var letters = place.TakeWhile(char.IsAsciiLetterUpper).ToList();
        var column = letters.Aggregate(0, (number, letter) => (26 * number) + letter - 'A' + 1) - 1;
        var row = int.Parse(place.AsSpan(letters.Count), CultureInfo.InvariantCulture);
        var rows = uncomputedByColumn.GetValueOrDefault(column) ?? new RowSpan(row, row, 0);
        uncomputedByColumn[column] = rows with { Last = row, Count = rows.Count + 1 };
    }

    private sealed record RowSpan(int First, int Last, int Count);
}
