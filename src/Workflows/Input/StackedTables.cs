using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Tables one below another, each under its own heading, as in Kenneth French's files.</summary>
internal static class StackedTables
{
    /// <summary>The row at which each table starts, with its title.</summary>
    public static List<int> Starts(Grid grid, MissingMarks missing)
    {
        List<int> starts = [0];
        if (DateColumnSearch.Find(grid) is not { } dates)
        {
            return starts;
        }

        var firstData = -1;
        var lastData = -1;
        for (var row = 0; row < grid.RowCount; row++)
        {
            if (!IsData(grid, row, dates.Column))
            {
                continue;
            }

            if (
                firstData < 0
                || (row > lastData + 1 && StartsTable(grid, dates.Column, firstData, lastData + 1, row, missing))
            )
            {
                if (starts.Count > 1 || (firstData > 0 && firstData < lastData))
                {
                    starts.Add(lastData + 1);
                }

                firstData = row;
            }

            lastData = row;
        }

        return starts;
    }

    public static Grid Excerpt(Grid grid, List<int> starts, int index) =>
        grid.Excerpt(starts[index], index + 1 < starts.Count ? starts[index + 1] : grid.RowCount);

    public static void TellOfOthers(Grid grid, List<int> starts, Reading reading)
    {
        var others = starts
            .Skip(1)
            .Select(row => $"{grid.RowNumber(row)} ({Remarks.Quote(grid[row, grid.Filled(row).First()])})");
        var remedy = grid.Separator is null
            ? "To read another, put it on a sheet of its own."
            : $"To read another, give its number, as in \"{reading.File with { Part = "2" }}\".";
        var message =
            $"{grid.Source} holds {starts.Count} tables. Read the first, and left out the others, from row "
            + $"{Words.Few(others)}. {remedy}";

        // Other tables on the same dates are alternatives. One on further dates may be the rest of the first.
        var kind = HasOtherDates(grid, starts) ? NoticeKind.Warning : NoticeKind.Note;
        reading.Remarks.All.Add(new Notice(kind, "tables-left-out", message));
    }

    // A date or a year, with something beside it. A mistyped date counts too, so that it is never taken for a title.
    private static bool IsData(Grid grid, int row, int dateColumn)
    {
        var cell = grid[row, dateColumn];
        return (cell is [>= '0' and <= '9', ..] || WrittenDate.Parse(cell) is not null)
            && grid.Filled(row).Skip(1).Any();
    }

    /// <summary>
    /// Whether the rows from <paramref name="start"/> to just before <paramref name="next"/> head a new table.
    /// </summary>
    private static bool StartsTable(Grid grid, int dateColumn, int firstData, int start, int next, MissingMarks missing)
    {
        bool IsName(int row, int column) =>
            column != dateColumn && !missing.Contains(grid[row, column]) && !NumberText.IsNumber(grid[row, column]);

        // Files pasted one below another repeat their heading, and go on with other dates or other names.
        var between = Enumerable.Range(start, next - start).ToList();
        if (firstData > 0 && between.TrueForAll(row => grid.AreAlike(row, firstData - 1)))
        {
            var startsAgain = grid[next, dateColumn].SequenceEqual(grid[firstData, dateColumn]);
            return startsAgain && !grid.Filled(next).Any(column => IsName(next, column));
        }

        // A heading has names where the row below it has numbers.
        return between.Exists(row =>
        {
            var aboveNumbers = grid.Filled(row).Where(column => NumberText.IsNumber(grid[next, column])).ToList();
            return aboveNumbers.Exists(column => IsName(row, column))
                || (firstData > 0 && grid.AreAlike(row, firstData - 1));
        });
    }

    private static bool HasOtherDates(Grid grid, List<int> starts)
    {
        var column = DateColumnSearch.Find(grid)!.Column;
        IEnumerable<WrittenDate> Dates(int start, int end) =>
            Enumerable
                .Range(start, end - start)
                .Select(row => WrittenDate.Parse(grid[row, column]))
                .OfType<WrittenDate>();
        var first = Dates(0, starts[1]).ToHashSet();
        var shapes = first.Select(date => date.Shape).ToHashSet();
        return Dates(starts[1], grid.RowCount).Any(date => shapes.Contains(date.Shape) && !first.Contains(date));
    }
}
