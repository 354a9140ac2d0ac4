using System.Globalization;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// A table's columns other than its dates, sorted by what they hold. Row numbers and empty columns with no name are in none of the lists.
/// </summary>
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

    /// <summary>The same without a column whose part is already settled.</summary>
    public ColumnKinds Without(int? settled) =>
        new(
            Numbers.FindAll(column => column != settled),
            Texts.FindAll(column => column != settled),
            OtherDates.FindAll(column => column != settled)
        );

    /// <summary>Whole numbers with no name of their own, or that count the rows, in any order, to the left of the dates.</summary>
    private static bool IsRowNumber(Table table, int column)
    {
        var heading = table.Heading(column);
        var isPandasIndex =
            heading.StartsWith("__index_level_", StringComparison.Ordinal) || heading.StartsWith("Unnamed: ", StringComparison.Ordinal);
        if (column > table.DateColumn && !isPandasIndex)
        {
            return false;
        }

        var numbers = new HashSet<int>();
        foreach (var row in table.Rows)
        {
            if (!int.TryParse(table.Grid[row, column], NumberStyles.None, CultureInfo.InvariantCulture, out var number))
            {
                return false;
            }

            numbers.Add(number);
        }

        return isPandasIndex
            || heading.Length == 0
            || (numbers.Count == table.Rows.Length && numbers.Count > 2 && numbers.Max() - numbers.Min() + 1 == numbers.Count);
    }
}
