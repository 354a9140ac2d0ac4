namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Series side by side, each with its own column of dates, as Bloomberg's spreadsheet formulas fill them in.
/// </summary>
internal static class SideBySide
{
    // A title may hold the dates that were asked for.
    private const int DatesInTitle = 2;

    /// <summary>A table for each column of dates; null if the sheet is one table.</summary>
    public static List<Block>? Split(Grid grid, DateColumnSearch best, List<DateColumnSearch> found, Reading reading)
    {
        var dated = found.FindAll(column =>
            column.AreNumbers == best.AreNumbers && column.Count > (column.HeadingRow < 0 ? DatesInTitle : 0)
        );
        if (dated.Count < 2)
        {
            return null;
        }

        var top = dated.Min(column => FirstDate(grid, column));
        if (top == 0)
        {
            return null;
        }

        InputLimits.Check(grid.Source, (long)grid.RowCount * grid.Width, InputLimits.Cells, "cells");

        // A security that the provider did not know has its headings and no dates.
        var datedColumns = dated.Select(column => column.Column).ToHashSet();
        var starts = found
            .Where(column =>
                datedColumns.Contains(column.Column)
                || (column.Count == 0 && Letters(grid, top, column) == Letters(grid, top, dated[0]))
            )
            .ToList();
        var spans = starts
            .Select(
                (start, index) =>
                    Span.Of(grid, top, start, index + 1 < starts.Count ? starts[index + 1].Column : grid.Width)
            )
            .ToList();
        var filled = spans.FindAll(span => span.Dates.Count > 0);
        if (!AreSeparate(grid, top, filled, reading))
        {
            return null;
        }

        var headings = filled
            .SelectMany(span => span.Values)
            .Select(column => grid[top - 1, column].ToString())
            .ToList();
        var headingsName = !headings.Contains("") && headings.Distinct(Panel.NameComparer).Count() == headings.Count;
        if (headingsName && filled.TrueForAll(span => HasSameDates(grid, top, span.Dates.Column, best.Column)))
        {
            return null;
        }

        var titleRow = headingsName ? -1 : TitleRow(grid, top, filled);
        reading.Remarks.WarnAbout(
            "columns-left-out",
            spans
                .Except(filled)
                .Select(span =>
                    $"{span.Dates.Column + 1} ({Remarks.Quote(Title(grid, titleRow < 0 ? top - 1 : titleRow, span))})"
                ),
            listed => $"{grid.Source}: left out the series from column {listed}, with no dates."
        );
        return filled.ConvertAll(span => new Block(Cut(grid, span), titleRow < 0 ? null : Title(grid, titleRow, span)));
    }

    /// <summary>
    /// A table may also have a second kind of date, such as that of a report or a dividend. Then its dates repeat, or
    /// its two parts are unlike.
    /// </summary>
    private static bool AreSeparate(Grid grid, int top, List<Span> spans, Reading reading)
    {
        var leading = Enumerable.Range(top, Math.Min(grid.RowCount, InputLimits.LeadingRows) - top).ToList();
        bool HasNumbers(int column) => leading.Exists(row => NumberText.IsNumber(grid[row, column]));
        List<int> DatedRows(Span span) => leading.FindAll(row => span.Dates.HasDate(grid, row));
        bool DatesDiffer(Span span)
        {
            var rows = DatedRows(span);
            return 3 * rows.DistinctBy(row => grid[row, span.Dates.Column].ToString()).Count() > 2 * rows.Count;
        }

        var hasNames = Enumerable
            .Range(0, spans[0].Dates.Column)
            .Any(column => !grid[top, column].IsEmpty && !NumberText.IsNumber(grid[top, column]));
        if (hasNames || !spans.TrueForAll(span => span.Values.Count > 0 && DatesDiffer(span)))
        {
            return false;
        }

        if (spans.TrueForAll(span => Letters(grid, top, span.Dates) == Letters(grid, top, spans[0].Dates)))
        {
            return true;
        }

        return reading.Role != InputRole.Firm
            && spans.TrueForAll(span =>
                span.Values.Count == spans[0].Values.Count
                && span.Values.Exists(HasNumbers)
                && DatedRows(span) is [var first, .., var last] rows
                && last - first + 1 == rows.Count
            );
    }

    /// <summary>The first date below the heading that has another below it, as one in a title seldom has.</summary>
    private static int FirstDate(Grid grid, DateColumnSearch column)
    {
        var last = Math.Min(grid.RowCount, InputLimits.LeadingRows) - 1;
        for (var row = column.HeadingRow + 1; row < last; row++)
        {
            if (column.HasDate(grid, row) && (column.HeadingRow >= 0 || column.HasDate(grid, row + 1)))
            {
                return row;
            }
        }

        return last;
    }

    // pandas and R number the headings that repeat: Date, Date.1, Date.2.
    private static string Letters(Grid grid, int top, DateColumnSearch column) =>
        string.Concat(grid[top - 1, column.Column].ToString().Where(char.IsLetter)).ToUpperInvariant();

    private static bool HasSameDates(Grid grid, int top, int column, int other) =>
        Enumerable.Range(top, grid.RowCount - top).All(row => grid[row, column].SequenceEqual(grid[row, other]));

    /// <summary>The lowest row above the data that gives each span a name of its own, or -1.</summary>
    private static int TitleRow(Grid grid, int top, List<Span> spans)
    {
        bool NamesEach(int row)
        {
            var uses = grid.Filled(row)
                .CountBy(column => Names.Tidy(grid[row, column]), Panel.NameComparer)
                .ToDictionary(Panel.NameComparer);
            return spans.TrueForAll(span => uses.GetValueOrDefault(Title(grid, row, span)) == 1);
        }

        return Enumerable.Range(0, top).LastOrDefault(NamesEach, -1);
    }

    private static string Title(Grid grid, int row, Span span)
    {
        foreach (var column in span.Values.Prepend(span.Dates.Column))
        {
            var cell = grid[row, column];
            var isDateWord = column == span.Dates.Column && Headings.Is(cell.TrimEnd("0123456789"), Headings.Date);
            if (!cell.IsEmpty && !isDateWord && WrittenDate.Parse(cell) is not { IsBareNumber: false })
            {
                return Names.Tidy(cell);
            }
        }

        return "";
    }

    private static Grid Cut(Grid grid, Span span)
    {
        int[] columns = [span.Dates.Column, .. span.Values];
        var block = grid.Derived(Array.ConvertAll(columns, grid.ColumnNumber));
        for (var row = 0; row < grid.RowCount; row++)
        {
            foreach (var column in columns)
            {
                block.AddFrom(grid, row, column);
            }

            block.EndRow(grid.RowNumber(row));
        }

        return block;
    }

    /// <summary>A column of dates, and those up to the next one that are not blank.</summary>
    private sealed record Span(DateColumnSearch Dates, List<int> Values)
    {
        public static Span Of(Grid grid, int top, DateColumnSearch dates, int end)
        {
            var rows = Enumerable.Range(top - 1, grid.RowCount - top + 1);
            var columns = Enumerable.Range(dates.Column + 1, end - dates.Column - 1);
            return new Span(dates, [.. columns.Where(column => rows.Any(row => !grid[row, column].IsEmpty))]);
        }
    }
}
