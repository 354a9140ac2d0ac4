using System.Globalization;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A table of numbers with no dates at all, as simulations and replication files have it.</summary>
internal static class UndatedRows
{
    private const int FewestRows = 3;

    // A series with fractions may rise for a few rows by chance.
    private const int FewestRisingRows = 12;

    // Well before any market data, so that nobody takes the labels for real dates.
    private static readonly DateOnly FirstLabel = new(1700, 1, 1);
    private static readonly DateOnly LastLabel = new(2400, 1, 1);

    private enum FirstColumn
    {
        Series,
        Counter,
        Years,

        /// <summary>Dates or names in a form that is not understood.</summary>
        Unknown,
    }

    /// <summary>
    /// The table with a label for each row. Null if a column may hold dates that were not understood, since reading
    /// on would silently lose them.
    /// </summary>
    public static List<Block>? Label(Grid grid, Reading reading)
    {
        var first = FirstDataRow(grid, reading.Missing);
        if (first < 0 || reading.Role == InputRole.Firm)
        {
            return null;
        }

        var last = grid.RowCount - 1;
        while (last > first && !grid.Filled(last).Any(column => NumberText.IsNumber(grid[last, column])))
        {
            last--;
        }

        // R leaves the heading of its row numbers out altogether.
        var rows = Enumerable.Range(first, last - first + 1).ToList();
        var shift =
            first > 0
            && grid.Length(first - 1) + 1 == grid.Length(first)
            && !grid[first, grid.Length(first) - 1].IsEmpty
                ? 1
                : 0;
        string Heading(int column) => first > 0 ? grid[first - 1, column - shift].ToString() : $"V{column + 1}";
        var kind = KindOfFirst(grid, rows, Heading(0));
        var skipped = kind == FirstColumn.Series ? 0 : 1;
        var columns = Enumerable.Range(skipped, grid.Width - skipped).ToList();
        var hasKeys = columns.Exists(column =>
            Headings.Is(Heading(column), Headings.Date) || Headings.SuggestsCode(Heading(column))
        );
        if (rows.Count < FewestRows || kind == FirstColumn.Unknown || hasKeys || (shift > 0 && skipped == 0))
        {
            return null;
        }

        // Rows are counted as the file has them, so that one with no values keeps its place.
        var periods = grid.RowNumber(last) - grid.RowNumber(first) + 1;
        InputLimits.Check(grid.Source, periods, LastLabel.DayNumber - FirstLabel.DayNumber, "rows without dates");
        var labelled = grid.Derived([grid.ColumnNumber(0), .. columns.Select(grid.ColumnNumber)]);
        labelled.Add(Headings.Date[0]);
        columns
            .TakeWhile(column => first == 0 || column - shift < grid.Length(first - 1))
            .ToList()
            .ForEach(column => labelled.Add(Heading(column)));
        labelled.EndRow(grid.RowNumber(Math.Max(first - 1, 0)));
        foreach (var row in rows)
        {
            if (kind == FirstColumn.Years)
            {
                labelled.AddFrom(grid, row, 0);
            }
            else
            {
                labelled.AddDate(FirstLabel.AddDays(grid.RowNumber(row) - grid.RowNumber(first)));
            }

            for (var column = skipped; column < grid.Length(row); column++)
            {
                labelled.AddFrom(grid, row, column);
            }

            labelled.EndRow(grid.RowNumber(row));
        }

        if (kind != FirstColumn.Years)
        {
            reading.UndatedRows = periods;
            reading.Remarks.Warn(
                "no-dates",
                $"{grid.Source} has no dates. Its rows were taken as consecutive periods, the oldest first, "
                    + $"and labelled as days from {FirstLabel:O}."
                    + (first == 0 ? " It has no headings either, so its columns are V1, V2 and so on." : "")
            );
        }

        return [new Block(labelled)];
    }

    private static int FirstDataRow(Grid grid, MissingMarks missing)
    {
        bool IsNumber(int row, int column) => NumberText.IsNumber(grid[row, column]);
        bool IsData(int row) =>
            grid.Filled(row).Any(column => IsNumber(row, column))
            && grid.Filled(row).All(column => IsNumber(row, column) || missing.Contains(grid[row, column]));
        bool HasFractions(int row) => grid.Filled(row).Any(column => grid[row, column].ContainsAny('.', ','));

        var first = Enumerable
            .Range(0, Math.Min(grid.RowCount - 1, InputLimits.LeadingRows))
            .FirstOrDefault(IsData, -1);
        if (first < 0)
        {
            return -1;
        }

        // A row above with such numbers is no heading, but data with a bad cell.
        bool HasMeasurement(int row) =>
            grid.Filled(row).Any(column => IsNumber(row, column) && grid[row, column].ContainsAny('.', ','));
        while (first > 0 && HasMeasurement(first - 1))
        {
            first--;
        }

        // Headings may be codes, or the 0, 1, 2 that pandas gives.
        var codes = grid.Filled(0).Select(column => grid[0, column].ToString()).ToList();
        var areHeadings = first == 0 && !HasFractions(0) && HasFractions(1) && codes.Distinct().Count() == codes.Count;
        return areHeadings ? 1 : first;
    }

    private static FirstColumn KindOfFirst(Grid grid, List<int> rows, string heading)
    {
        var values = rows.ConvertAll(row =>
            NumberText.Parse(grid[row, 0], DecimalMark.Point)
            ?? NumberText.Parse(grid[row, 0], DecimalMark.Comma)
            ?? double.NaN
        );
        var steps = values.Zip(values.Skip(1), (earlier, later) => later - earlier).ToList();
        var isInOrder = steps.TrueForAll(step => step >= 0) || steps.TrueForAll(step => step <= 0);
        var areWhole = rows.TrueForAll(row =>
            long.TryParse(grid[row, 0], NumberStyles.None, CultureInfo.InvariantCulture, out _)
        );
        if (!isInOrder || (!areWhole && rows.Count < FewestRisingRows))
        {
            return FirstColumn.Series;
        }

        if (
            areWhole
            && steps.TrueForAll(step => Math.Abs(step) == 1)
            && values.TrueForAll(year => year is >= 1800 and <= 2200)
        )
        {
            return FirstColumn.Years;
        }

        var counts =
            heading.Length == 0
                ? values[0] < 1800 && steps.TrueForAll(step => step > 0)
                : values[0] <= 1 && steps.TrueForAll(step => step == 1);
        return areWhole && counts ? FirstColumn.Counter : FirstColumn.Unknown;
    }
}
