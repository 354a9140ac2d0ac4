using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Reads a table's numbers. Every cell becomes a number, a missing value that is accounted for, or an error.</summary>
internal static class NumberColumns
{
    /// <summary>The values of each of <paramref name="columns"/>, by row of data.</summary>
    public static double[][] Read(
        Table table,
        IReadOnlyList<int> columns,
        InputRole role,
        ReadingHints hints,
        Remarks remarks
    )
    {
        var grid = table.Grid;
        var missing = new MissingMarks(hints.MissingMarks);
        var marks = DecimalMarks.Decide(table, columns, hints.DecimalMark);
        double[][] values = [.. columns.Select(_ => new double[table.Rows.Length])];
        var marksSeen = new Dictionary<string, Sighting>();
        var seenByText = marksSeen.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var t = 0; t < table.Rows.Length; t++)
        {
            for (var i = 0; i < values.Length; i++)
            {
                var (row, column) = (table.Rows[t], columns[i]);
                var cell = grid[row, column];
                var number = cell.IsEmpty
                    ? null
                    : NumberText.Parse(cell, grid.IsStoredAsNumber(row, column) ? DecimalMark.Point : marks[i]);
                if (number is { } value && !missing.Contains(value))
                {
                    values[i][t] = value;
                    continue;
                }

                if (
                    number is null
                    && !missing.Contains(cell)
                    && !(role == InputRole.Returns && MissingMarks.IsLetterCode(cell))
                )
                {
                    throw NotANumber(table, row, column, marks[i]);
                }

                values[i][t] = double.NaN;
                if (!cell.IsEmpty)
                {
                    (
                        seenByText.TryGetValue(cell, out var seen)
                            ? seen
                            : seenByText[cell] = new Sighting(cell.ToString(), row, column)
                    ).Count++;
                }
            }
        }

        IEnumerable<string> Seen(bool errors) =>
            marksSeen
                .Values.Where(seen => MissingMarks.IsFormulaError(seen.Mark) == errors)
                .Select(seen =>
                    $"{Remarks.Quote(seen.Mark)} ({Words.Count(seen.Count, "cell")}, from "
                    + $"{grid.CellName(seen.Row, seen.Column)})"
                );
        remarks.NoteAbout("missing-marks", Seen(errors: false), listed => $"{grid.Source}: took as missing {listed}.");
        remarks.WarnAbout("formula-errors", Seen(errors: true), listed =>
            $"{grid.Source}: took as missing the formula error {listed}."
        );
        return values;
    }

    private static InputException NotANumber(Table table, int row, int column, DecimalMark mark)
    {
        var cell = table.Grid[row, column];
        var found = $"{table.Place(row, column)}: {Remarks.Quote(cell)}";
        if (NumberText.IsNumber(cell))
        {
            return new(
                "mixed-decimal-marks",
                $"{found} does not fit the decimal {Words.Of(mark)} that the column has elsewhere."
            );
        }

        // --missing splits its list at commas, so it cannot name a mark that has one.
        var otherwise = cell.Contains(',') ? "empty the cell" : "give it with --missing";
        return new(
            "not-a-number",
            $"{found} is not a finite number. Correct it, or if it stands for a missing value, {otherwise}."
        );
    }

    /// <summary>Where a missing mark was first seen, and how often since.</summary>
    private sealed record Sighting(string Mark, int Row, int Column)
    {
        public int Count { get; set; }
    }
}
