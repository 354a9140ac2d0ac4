using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The table inside a grid: its date column, the rows of data, and what heads each column.</summary>
internal sealed class Table
{
    public const string NotADateCode = "not-a-date";
    public const string DataAboveHeadingCode = "data-above-heading";

    // 1 where the headings are one cell short because the rows start with their own names, as R writes them.
    private readonly int headingShift;
    private readonly int headingRow;

    public Table(Grid grid, DateColumnSearch? dateColumn, Remarks remarks)
    {
        Grid = grid;
        var dates = dateColumn ?? throw NoDates(grid);
        DateColumn = dates.Column;

        // A date with nothing beside it and no date below it is part of the title.
        var first = Enumerable
            .Range(dates.HeadingRow + 1, grid.RowCount - dates.HeadingRow - 1)
            .FirstOrDefault(
                row => dates.HasDate(grid, row) && (OtherCells(row).Any() || row + 1 == grid.RowCount || dates.HasDate(grid, row + 1)),
                -1
            );
        RowsAbove = first >= 0 ? first : throw NoDates(grid);
        var last = grid.RowCount - 1;
        while (!dates.HasDate(grid, last))
        {
            last--;
        }

        InputException.Unless(
            first < last
                || Enumerable.Range(0, grid.Length(first)).Count(column => WrittenDate.Parse(grid[first, column]) is { IsBareNumber: false }) <= 2,
            "dates-across",
            $"{grid.Place(first)}: the dates run across the columns, but not above rows that each have a name "
                + "and numbers."
        );
        InputException.Unless(
            first > 0,
            "no-headings",
            $"{grid.Place(0)}: the data starts with no names above it. Add a row that names the columns."
        );
        headingRow = FindHeadingRow(dates.HeadingRow);
        headingShift =
            dates.HeadingRow < 0
            && DateColumn <= 1
            && Enumerable.Range(first, last - first + 1).All(row => grid.Length(row) == grid.Length(headingRow) + 1)
            && !grid[first, grid.Length(first) - 1].IsEmpty
                ? 1
                : 0;

        // Files pasted one below another repeat their heading.
        Rows =
        [
            .. Enumerable
                .Range(first, last - first + 1)
                .Where(row => dates.HasDate(grid, row) || (grid.AreAlike(row, headingRow) ? false : throw NotADate(row))),
        ];
        CheckRowLengths(remarks);
        AccountFor(Enumerable.Range(0, first).Concat(Enumerable.Range(last + 1, grid.RowCount - last - 1)), remarks);
    }

    public Grid Grid { get; }

    public int DateColumn { get; }

    /// <summary>How many rows of titles and headings precede the data.</summary>
    public int RowsAbove { get; }

    /// <summary>The grid's rows that hold data, in the file's order.</summary>
    public int[] Rows { get; }

    public int HeadingRow => headingRow;

    public string Heading(int column) => HeadingIn(headingRow, column);

    public string HeadingIn(int row, int column) => Name(row, column - headingShift);

    /// <summary>
    /// The column that the user means by <paramref name="heading"/>, which may stand in any row above the data.
    /// </summary>
    public int? Find(string? heading)
    {
        if (heading is null)
        {
            return null;
        }

        var wanted = Names.Tidy(heading.AsSpan().Trim());
        foreach (var row in Enumerable.Range(0, RowsAbove).Reverse().Prepend(headingRow))
        {
            for (var column = 0; column < Grid.Width; column++)
            {
                if (column != DateColumn && Panel.NameComparer.Equals(HeadingIn(row, column), wanted))
                {
                    return column;
                }
            }
        }

        return null;
    }

    /// <summary>The cells of a row over <paramref name="columns"/>, an empty one taking the text to its left, as merged cells show it.</summary>
    public string[] SpreadHeadings(int row, IReadOnlyList<int> columns)
    {
        var last = "";
        return [.. columns.Select(column => last = HeadingIn(row, column) is { Length: > 0 } heading ? heading : last)];
    }

    /// <summary>A cell as a name: tidied, and without the guard that the tool's own files put before a formula.</summary>
    public string Name(int row, int column) => FormulaGuard.Remove(Names.Tidy(Grid[row, column]));

    public string Place(int row, int column) =>
        Grid.Place(row, column) + (Heading(column) is { Length: > 0 } heading ? $" ({Remarks.Quote(heading)})" : "");

    private static InputException NoDates(Grid grid) =>
        grid.RowCount <= 1
            ? new("no-rows", $"{grid.Source} has no rows of data.")
            : new(
                "no-dates",
                $"{grid.Source} has no column of dates: {grid.RowName(1)} starts with {Remarks.Quote(grid[1, 0])}. "
                    + "Write dates as 2008-09-15, under the heading 'date'."
            );

    private InputException NotADate(int row) =>
        new(
            NotADateCode,
            Grid[row, DateColumn].IsEmpty
                ? $"{Grid.Place(row, DateColumn)}: the row has no date."
                : $"{Grid.Place(row, DateColumn)}: {Remarks.Quote(Grid[row, DateColumn])} is not a date."
        );

    private IEnumerable<int> OtherCells(int row) =>
        Enumerable.Range(0, Grid.Length(row)).Where(column => column != DateColumn && !Grid[row, column].IsEmpty);

    /// <summary>
    /// The row headed "date" if it names other columns too; else the lowest of those with the most distinct names that are not units.
    /// </summary>
    private int FindHeadingRow(int labelled) =>
        labelled >= 0 && OtherCells(labelled).Any()
            ? labelled
            : Enumerable
                .Range(0, RowsAbove)
                .MaxBy(row =>
                    (
                        OtherCells(row)
                            .Select(column => Name(row, column))
                            .Where(name => name is not (['(', .., ')'] or ['[', .., ']'] or "%"))
                            .Distinct()
                            .Count(),
                        row
                    )
                );

    private void CheckRowLengths(Remarks remarks)
    {
        var headed = Grid.Length(headingRow) + headingShift;
        var named = Enumerable.Range(0, headed).LastOrDefault(column => Heading(column).Length > 0) + 1;
        var cutShort = new List<string>();
        foreach (var row in Rows)
        {
            for (var column = headed; column < Grid.Length(row); column++)
            {
                if (!Grid[row, column].IsEmpty)
                {
                    throw new InputException(
                        "row-too-long",
                        $"{Grid.Place(row, column)}: the row has more cells than the heading in row {Grid.RowNumber(headingRow)} has names. A number or name that holds the separator must be in quotes."
                    );
                }
            }

            if (Grid.Length(row) < named)
            {
                cutShort.Add($"{Grid.RowNumber(row)}");
            }
        }

        remarks.WarnAbout("short-rows", cutShort, rows =>
            $"{Grid.Source}: row {rows} has fewer cells than the heading. The last ones were taken as missing; check that the file is whole."
        );
    }

    /// <summary>Makes sure that no row of data passes for a title or a footnote.</summary>
    private void AccountFor(IEnumerable<int> outside, Remarks remarks)
    {
        var skipped = new List<string>();
        foreach (var row in outside.Where(row => OtherCells(row).Any(column => NumberText.IsNumber(Grid[row, column]))))
        {
            if (Grid[row, DateColumn] is [>= '0' and <= '9', ..])
            {
                throw WrittenDate.Parse(Grid[row, DateColumn]) is { IsBareNumber: false }
                    ? new InputException(
                        DataAboveHeadingCode,
                        $"{Grid.Place(row)}: there is data above the heading in {Grid.RowName(headingRow)}."
                    )
                    : NotADate(row);
            }

            if (row > headingRow)
            {
                skipped.Add($"{Grid.RowNumber(row)} ({Remarks.Quote(Grid[row, DateColumn])})");
            }
        }

        remarks.WarnAbout("undated-rows", skipped, rows => $"{Grid.Source}: left out row {rows}, with numbers but no date.");
    }
}
