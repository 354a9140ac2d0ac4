using System.Globalization;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Finds how the tables lie on a sheet or in a text file, and reads the series of each.</summary>
internal static class SheetReader
{
    /// <summary>Reads a file that has no sheets, or the table in it whose number follows its name.</summary>
    public static List<DatedSeries> ReadFile(Grid grid, Reading reading)
    {
        var file = reading.File;
        if (file.Part is not null)
        {
            var starts = StackedTables.Starts(grid, reading.Missing);
            InputException.Unless(
                int.TryParse(file.Part, CultureInfo.InvariantCulture, out var number)
                    && number >= 1
                    && number <= starts.Count,
                "no-such-table",
                $"{file}: the file has no sheets, so only the number of a table, from 1 to {starts.Count}, may "
                    + "follow its name."
            );
            var doubt = grid.Doubt;
            grid = StackedTables.Excerpt(grid, starts, number - 1);
            grid.Doubt = doubt;
        }

        return Read(grid, new TableSource(file.ToString(), file.Stem), reading);
    }

    public static List<DatedSeries> ReadSheets(List<Grid> sheets, Reading reading)
    {
        var file = reading.File;
        var series = new List<DatedSeries>();
        foreach (var grid in sheets)
        {
            var isFirmSheet = reading.Role == InputRole.Firm && reading.Hints.Sheet is not null;
            var isNamed = file.Part is not null || sheets.Count > 1 || isFirmSheet;
            var source =
                isNamed && grid.Sheet is { } sheet
                    ? new TableSource((file with { Part = sheet }).ToString(), Names.Tidy(sheet.AsSpan().Trim()))
                    : new TableSource(file.Path, file.Stem);
            try
            {
                series.AddRange(Read(grid, source, reading));
            }
            catch (InputException problem) when (sheets.Count > 1 && problem.Code == TableForm.NoNumbersCode)
            {
                reading.Remarks.Warn("sheet-left-out", $"{grid.Source} was left out: it has no column of numbers.");
            }
        }

        InputException.Unless(series.Count > 0, TableForm.NoNumbersCode, $"{file}: no sheet has a column of numbers.");
        return series;
    }

    private static List<DatedSeries> Read(Grid grid, TableSource source, Reading reading)
    {
        try
        {
            InputException.Unless(grid.RowCount > 0, "empty-file", $"{grid.Source} is empty.");
            var series = FirstTable(grid, source, reading);
            InputException.Unless(
                grid.Doubt is null || series.Count == 0 || series.Exists(one => one.Observed().Dates.Length > 0),
                "no-values",
                $"{grid.Source} has no values."
            );
            return series;
        }
        catch (InputException problem) when (grid.Doubt is not null)
        {
            throw new InputException(problem.Code, $"{problem.Message} {grid.Doubt}", problem)
            {
                Setting = problem.Setting,
            };
        }
    }

    /// <summary>A second table shows as a fault in the first, so a sound file is never searched for one.</summary>
    private static List<DatedSeries> FirstTable(Grid grid, TableSource source, Reading reading)
    {
        var notices = reading.Remarks.All;
        var noticesBefore = notices.Count;
        try
        {
            return Tables(grid, source, reading);
        }
        catch (InputException problem)
            when (problem.Code is Table.NotADateCode or Table.DataAboveHeadingCode or SeriesReader.DateConflictCode)
        {
            var starts = StackedTables.Starts(grid, reading.Missing);
            if (starts.Count == 1)
            {
                throw;
            }

            notices.RemoveRange(noticesBefore, notices.Count - noticesBefore);
            StackedTables.TellOfOthers(grid, starts, reading);
            return Tables(StackedTables.Excerpt(grid, starts, 0), source, reading);
        }
    }

    private static List<DatedSeries> Tables(Grid grid, TableSource source, Reading reading)
    {
        var dateColumns = DateColumnSearch.All(grid);
        var dates = DateColumnSearch.Best(grid, dateColumns);
        var blocks = DatesAcross.Find(grid, dates)?.Turn(reading)
            ?? (dates is null ? UndatedRows.Label(grid, reading) : SideBySide.Split(grid, dates, dateColumns, reading));
        if (blocks is null)
        {
            return SeriesReader.Read(new Table(grid, dates, reading.Remarks), source, reading);
        }

        var series = new List<DatedSeries>();
        var seen = new Dictionary<string, Grid>(Panel.NameComparer);
        foreach (var block in blocks)
        {
            var table = new Table(block.Cells, DateColumnSearch.Find(block.Cells), reading.Remarks);
            foreach (var one in SeriesReader.Read(table, source with { Owner = block.Owner }, reading))
            {
                series.Add(one);
                if (!seen.TryAdd($"{one.Institution}\n{one.Name}", block.Cells))
                {
                    throw new InputException(
                        "repeated-name",
                        $"{grid.Source}: the name {Remarks.Quote(one.Name)} stands over the series from "
                            + $"{seen[$"{one.Institution}\n{one.Name}"].ColumnName(0)} and from "
                            + $"{block.Cells.ColumnName(0)}. "
                            + "Give each a name of its own."
                    );
                }
            }
        }

        return series;
    }
}
