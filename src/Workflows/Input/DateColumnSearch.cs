namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A column that holds dates, judged by the leading rows.</summary>
/// <param name="Column">Its index.</param>
/// <param name="Count">How many of the leading rows have a date in it.</param>
/// <param name="AreNumbers">Whether the dates are bare numbers, such as 20240102.</param>
/// <param name="HeadingRow">The row where it is headed by a word for "date", or -1.</param>
internal sealed record DateColumnSearch(int Column, int Count, bool AreNumbers, int HeadingRow)
{
    // An export's own date may stand above the heading; more dates than this are the data.
    private const int DatesAboveHeading = 2;

    public static DateColumnSearch? Find(Grid grid) => Best(grid, All(grid));

    /// <summary>Every column that has a date, or is headed as if it had.</summary>
    public static List<DateColumnSearch> All(Grid grid) =>
        [
            .. Enumerable
                .Range(0, grid.Width)
                .Select(column => Survey(grid, column))
                .Where(column => column.Count > 0 || column.HeadingRow >= 0),
        ];

    /// <summary>The best such column: dates that cannot be numbers, then the plainest heading, then the leftmost.</summary>
    public static DateColumnSearch? Best(Grid grid, List<DateColumnSearch> columns)
    {
        var found = columns.FindAll(column => column.Count > 0);
        var most = found.Count == 0 ? 0 : found.Max(column => column.Count);
        return found
            .Where(column => 2 * column.Count > most)
            .OrderBy(column => column.AreNumbers ? 1 : 0)
            .ThenBy(column => column.HeadingRow < 0 ? int.MaxValue : Headings.Rank(grid[column.HeadingRow, column.Column], Headings.Date))
            .FirstOrDefault();
    }

    public bool HasDate(Grid grid, int row) => WrittenDate.Parse(grid[row, Column]) is { } date && (AreNumbers || !date.IsBareNumber);

    private static DateColumnSearch Survey(Grid grid, int column)
    {
        var (written, compact, counted, headingRow) = (0, 0, 0, -1);
        var rows = Math.Min(grid.RowCount, InputLimits.LeadingRows);
        for (var row = 0; row < rows; row++)
        {
            var cell = grid[row, column];
            if (WrittenDate.Parse(cell) is { } date)
            {
                _ = date.Shape switch
                {
                    DateShape.Compact => compact++,
                    DateShape.Counted => counted++,
                    _ => written++,
                };
            }
            else if (
                written + compact + counted <= DatesAboveHeading
                && !cell.IsEmpty
                && !char.IsAsciiDigit(cell[^1])
                && Headings.Is(cell, Headings.Date)
                && (
                    headingRow < 0
                    || (
                        !grid.AreAlike(row, headingRow)
                        && Headings.Rank(cell, Headings.Date) <= Headings.Rank(grid[headingRow, column], Headings.Date)
                    )
                )
            )
            {
                headingRow = row;
            }
        }

        // Further right, a price or a volume can read as 20240102 now and then, but not in nearly every row.
        var isNearlyAll = compact > DatesAboveHeading && 4 * compact >= 3 * rows;
        var unheaded = column <= 1 || isNearlyAll ? compact : 0;
        var numbers = headingRow >= 0 ? compact + counted : unheaded;
        return new DateColumnSearch(column, Math.Max(written, numbers), numbers > written, headingRow);
    }
}
