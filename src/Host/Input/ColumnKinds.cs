namespace CoVaR.Gpu.Host.Input;

/// <summary>A table's columns other than its dates, sorted by what they hold. Row numbers and empty columns with no name are in none of the lists.</summary>
/// <param name="Numbers">Columns with at least one number, or with a name and no values.</param>
/// <param name="Texts">Columns of text with no number.</param>
/// <param name="OtherDates">Further columns of dates.</param>
internal sealed record ColumnKinds(List<int> Numbers, List<int> Texts, List<int> OtherDates)
{
    public static ColumnKinds Of(Table table, MissingMarks missing)
    {
        var kinds = new ColumnKinds([], [], []);
        for (var column = 0; column < table.Grid.Width; column++)
        {
            if (column == table.DateColumn || IsRowNumber(table, column))
            {
                continue;
            }

            var firstText = -1;
            var hasNumber = false;
            foreach (var row in table.Rows)
            {
                var cell = table.Grid[row, column];
                if (hasNumber = NumberText.IsNumber(cell))
                {
                    break;
                }

                firstText = firstText < 0 && !missing.Contains(cell) ? row : firstText;
            }

            if (hasNumber || (firstText < 0 && table.Heading(column).Length > 0))
            {
                kinds.Numbers.Add(column);
            }
            else if (firstText >= 0)
            {
                (WrittenDate.Parse(table.Grid[firstText, column]) is null ? kinds.Texts : kinds.OtherDates).Add(column);
            }
        }

        return kinds;
    }

    public static bool HasOnlyWholeNumbers(Table table, int column) =>
        Array.TrueForAll(table.Rows, row => table.Grid[row, column] is [_, ..] cell && !cell.ContainsAnyExceptInRange('0', '9'));

    /// <summary>Whole numbers under the heading that a program gives its row numbers, or counting up from 0 or 1 in the first column.</summary>
    private static bool IsRowNumber(Table table, int column)
    {
        var heading = table.Heading(column);
        if ((column > table.DateColumn && !heading.StartsWith("__index_level_", StringComparison.Ordinal)) || !HasOnlyWholeNumbers(table, column))
        {
            return false;
        }

        bool CountsFrom(int start) => table.Rows.Index().All(entry => int.TryParse(table.Grid[entry.Item, column], out var number) && number == start + entry.Index);
        return heading is "" or "#" || Headings.Is(heading, Headings.RowNumber) || (column == 0 && table.Rows.Length > 2 && (CountsFrom(0) || CountsFrom(1)));
    }
}
