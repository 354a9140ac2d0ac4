namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Decides whether a column has decimal points or decimal commas: by its own cells, else the rest of the file, else the user's word.
/// </summary>
internal static class DecimalMarks
{
    public static DecimalMark[] Decide(Table table, IReadOnlyList<int> columns, DecimalMark? hint)
    {
        var elsewhere = new Lazy<DecimalMark?>(() =>
            Enumerable
                .Range(0, table.Grid.Width)
                .Where(column => column != table.DateColumn)
                .Select(column => Survey(table, column).Proven)
                .OfType<DecimalMark>()
                .Distinct()
                .ToList()
                is [var only]
                ? only
                : null
        );
        return Array.ConvertAll([.. columns], column => Survey(table, column) switch
            {
                ({ } proven, _) => proven,
                (_, { } doubtfulRow) => elsewhere.Value ?? hint ?? Presume(table, doubtfulRow, column),
                _ => DecimalMark.Point,
            });
    }

    /// <summary>The mark of the first cell that reads only one way; failing that, the first row that reads two ways, as 1,234 does.</summary>
    private static (DecimalMark? Proven, int? DoubtfulRow) Survey(Table table, int column)
    {
        int? doubtfulRow = null;
        foreach (var row in table.Rows)
        {
            var cell = table.Grid[row, column];
            if (!cell.ContainsAny(".,．，") || table.Grid.IsStoredAsNumber(row, column))
            {
                continue;
            }

            switch (NumberText.Parse(cell, DecimalMark.Point), NumberText.Parse(cell, DecimalMark.Comma))
            {
                case (not null, null):
                    return (DecimalMark.Point, null);
                case (null, not null):
                    return (DecimalMark.Comma, null);
                case var (withPoint, withComma) when withPoint != withComma && (doubtfulRow is null || cell.Contains(',')):
                    doubtfulRow = doubtfulRow is { } earlier && table.Grid[earlier, column].Contains(',') ? earlier : row;
                    break;
            }
        }

        return (null, doubtfulRow);
    }

    // 1.234 is taken at face value, except between semicolons, which are the sign of a locale with decimal commas.
    private static DecimalMark Presume(Table table, int row, int column)
    {
        var cell = table.Grid[row, column];
        return !cell.Contains(',') && table.Grid.Separator != ';'
            ? DecimalMark.Point
            : throw new InputException(
                "decimal-mark-unclear",
                $"{table.Place(row, column)}: {Remarks.Quote(cell)} could be {NumberText.Parse(cell, DecimalMark.Point)} or {NumberText.Parse(cell, DecimalMark.Comma)}, and no other number in the file settles it. Give --decimal point or --decimal comma."
            );
    }
}
