namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A table with a row for each series and a column for each date.</summary>
/// <param name="Grid">The sheet.</param>
/// <param name="Row">The row of dates.</param>
/// <param name="First">The first column with a date. Those before it hold names and codes.</param>
/// <param name="Last">The last column with a date.</param>
internal sealed record DatesAcross(Grid Grid, int Row, int First, int Last)
{
    private const int FewestDates = 3;
    private const int HeadingRowsSearched = 3;

    /// <summary>
    /// Null unless a heading row is a run of dates that <paramref name="down"/>, the best column, does not outweigh.
    /// </summary>
    public static DatesAcross? Find(Grid grid, DateColumnSearch? down)
    {
        var headingRows = Enumerable
            .Range(0, Math.Clamp(grid.RowCount - 1, 0, InputLimits.LeadingRows))
            .Where(row => 2 * grid.Filled(row).Count() > grid.Width)
            .Take(HeadingRowsSearched)
            .ToList();
        foreach (var row in headingRows)
        {
            var dates = Enumerable
                .Range(0, grid.Length(row))
                .Select(column => WrittenDate.Parse(DateIn(grid[row, column])))
                .ToList();
            var first = dates.FindIndex(date => date is not null);
            var last = dates.FindLastIndex(date => date is not null);
            var found = dates.OfType<WrittenDate>().ToList();
            if (first < 1 || found.Distinct().Count() < FewestDates || 5 * found.Count < 4 * (last - first + 1))
            {
                continue;
            }

            var isTop = row == headingRows[0];
            var outweighs = found.Exists(date => date.IsBareNumber)
                ? isTop && IsInOrder(found) && (down is null || (down.AreNumbers && down.Column >= first))
                : down is null || down.Count == 1 || (isTop && !IsTimeLine(grid, down));
            var across = new DatesAcross(grid, row, first, last);
            if (outweighs && across.DataRows().Any())
            {
                return across;
            }
        }

        return null;
    }

    /// <summary>
    /// The table with its rows as columns: one, or one for each institution where each has several rows.
    /// </summary>
    public List<Block> Turn(Reading reading)
    {
        InputLimits.Check(Grid.Source, (long)Grid.RowCount * Grid.Width, InputLimits.Cells, "cells");
        var rows = DataRows().ToList();
        TellOfRest(rows, reading.Remarks);
        var labels = LabelColumns(rows, reading);
        var named = reading.FoundNameColumn || Headings.Is(Grid[Row, labels[0]], Headings.Name);
        bool AreDistinct(params int[] columns) =>
            rows.Select(row => string.Join('\n', columns.Select(column => Label(row, column))))
                .Distinct(Panel.NameComparer)
                .Count() == rows.Count;

        // One row for each institution and variable: the institution's name repeats, and another column tells its rows
        // apart.
        var single = labels.FindIndex(column => AreDistinct(column));
        var isOnlyNames =
            single == 0 || (single > 0 && !reading.FoundNameColumn && !(named && reading.Role == InputRole.Firm));
        var item = isOnlyNames ? -1 : labels.FindIndex(1, column => AreDistinct(labels[0], column));
        if (item < 0)
        {
            return [new Block(Turned(rows, labels[isOnlyNames ? single : 0]))];
        }

        return
        [
            .. rows.GroupBy(row => Label(row, labels[0]), Panel.NameComparer)
                .Select(own => new Block(Turned([.. own], labels[item]), own.Key)),
        ];
    }

    /// <summary>
    /// Without what R, Stata and the World Bank put around a date in a heading: X2020.01.31, ret_2020, 2020 [YR2020].
    /// </summary>
    private static ReadOnlySpan<char> DateIn(ReadOnlySpan<char> heading)
    {
        if (WrittenDate.Parse(heading) is not null || heading.IndexOfAnyInRange('0', '9') is not (>= 0 and var digit))
        {
            return heading;
        }

        var rest = heading[digit..];
        var date = (rest.IndexOfAny('[', '(') is > 0 and var bracket ? rest[..bracket] : rest)
            .Trim()
            .ToString()
            .Replace('_', '-');

        // To the parser 2020.01 is a number.
        date = date is [_, _, _, _, '.', _, _] && digit > 0 ? date.Replace('.', '-') : date;
        return WrittenDate.Parse(date) is null ? heading : date;
    }

    private static bool IsInOrder(List<WrittenDate> dates) =>
        Enum.GetValues<DateOrder>()
            .Select(order => dates.ConvertAll(date => date.In(order)))
            .Any(days =>
                !days.Contains(null) && (days.SequenceEqual(days.Order()) || days.SequenceEqual(days.OrderDescending()))
            );

    /// <summary>Whether the column dates the rows, unlike one of listing dates or codes.</summary>
    private static bool IsTimeLine(Grid grid, DateColumnSearch down)
    {
        var dates = Enumerable
            .Range(0, Math.Min(grid.RowCount, InputLimits.LeadingRows))
            .Select(row => WrittenDate.Parse(grid[row, down.Column]))
            .OfType<WrittenDate>()
            .ToList();
        return dates.Distinct().Count() >= FewestDates
            && IsInOrder(dates)
            && (!down.AreNumbers || down.HeadingRow >= 0);
    }

    private IEnumerable<int> RowsBelow() => Enumerable.Range(Row + 1, Grid.RowCount - Row - 1);

    private IEnumerable<int> Values(int row) => Grid.Filled(row).Where(column => column >= First && column <= Last);

    private IEnumerable<int> DataRows() =>
        RowsBelow().Where(row => Values(row).Any(column => NumberText.IsNumber(Grid[row, column])));

    private string Label(int row, int column) => Labels.NameIn(Grid[row, column]);

    /// <summary>The columns that could name the rows, the best first.</summary>
    private List<int> LabelColumns(List<int> rows, Reading reading)
    {
        var before = Enumerable.Range(0, First).Concat(Enumerable.Range(Last + 1, Grid.Width - Last - 1));
        int Preference(int column)
        {
            if (Panel.NameComparer.Equals(Label(Row, column), reading.Hints.NameColumn))
            {
                reading.FoundNameColumn = true;
                return -1;
            }

            var rank = Headings.Rank(Grid[Row, column], Headings.Name);
            var isText = rows.Exists(row => !NumberText.IsNumber(Grid[row, column]) && !Grid[row, column].IsEmpty);
            return rank >= 0 ? rank : Headings.Name.Length + (isText ? 0 : 1);
        }

        return
        [
            .. before.Where(column => column < First || Preference(column) < Headings.Name.Length).OrderBy(Preference),
        ];
    }

    private void TellOfRest(List<int> rows, Remarks remarks)
    {
        var empty = RowsBelow().Except(rows).Where(row => Values(row).Any() || row < rows[^1]);
        remarks.WarnAbout(
            "rows-left-out",
            empty.Select(row => $"{Grid.RowNumber(row)} ({Remarks.Quote(Grid[row, 0])})"),
            listed => $"{Grid.Source}: left out row {listed}, with no numbers."
        );
        var beyond = rows.SelectMany(row =>
            Grid.Filled(row).Where(column => column > Last && NumberText.IsNumber(Grid[row, column]))
        );
        remarks.WarnAbout(
            "columns-left-out",
            beyond.Distinct().Select(column => $"{column + 1} ({Remarks.Quote(Grid[Row, column])})"),
            listed => $"{Grid.Source}: left out column {listed}, with numbers but no date."
        );
        remarks.Note(
            "dates-across",
            $"{Grid.Source}: the dates run across {Grid.RowName(Row)}, so each row is a series."
        );
    }

    private Grid Turned(List<int> rows, int labelColumn)
    {
        var turned = Grid.Derived([Grid.RowNumber(Row), .. rows.Select(Grid.RowNumber)], turned: true);
        turned.Add(Headings.Date[0]);
        rows.ForEach(row => turned.Add(Label(row, labelColumn)));
        turned.EndRow(Grid.ColumnNumber(labelColumn));
        for (var column = First; column <= Last; column++)
        {
            turned.Add(DateIn(Grid[Row, column]));
            foreach (var row in rows)
            {
                turned.AddFrom(Grid, row, column);
            }

            turned.EndRow(Grid.ColumnNumber(column));
        }

        return turned;
    }
}
