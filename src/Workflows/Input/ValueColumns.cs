using CoVaR.Gpu.Data;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Picks the column to read where a table has several for each series: a long table, or quotes.</summary>
internal static class ValueColumns
{
    /// <summary>
    /// Null where each column is a series, as it may be even beside a column that holds one name throughout.
    /// </summary>
    public static List<NamedColumn>? Pick(
        DatedTable rows,
        List<Owner> owners,
        List<int> numbers,
        int? nameColumn,
        Reading reading
    )
    {
        var table = rows.Table;
        var wanted = table.Find(reading.Hints.ValueColumn);
        reading.FoundValueColumn |= wanted is not null;
        if (nameColumn is not { } names)
        {
            if (QuoteColumns.Find(rows, owners, numbers, reading) is { } quotes)
            {
                return quotes;
            }

            if (wanted is not { } column || numbers.Count == 1)
            {
                return null;
            }

            reading.Remarks.Note(
                "value-column",
                $"{table.Grid.Source}: took only {Remarks.Quote(table.Heading(column))}."
            );
            return [new NamedColumn(column, reading.Role == InputRole.State ? table.Heading(column) : null)];
        }

        if (numbers is [var only])
        {
            return [new NamedColumn(only, null)];
        }

        if (wanted is null && QuoteColumns.Find(rows, owners, numbers, reading) is [var quote])
        {
            return [quote];
        }

        // A name that the table does not have may be a slip, so no other column stands in for it.
        var picked = reading.Hints.ValueColumn is null ? ByHeading(table, numbers, reading.Role) : wanted;
        if (picked is null && owners.Count == 1)
        {
            return null;
        }

        picked ??= reading.Hints.ValueColumn is null ? ByBehaviour(rows, owners, numbers, reading) : null;
        InputException.Unless(
            picked is not null,
            "value-column-unclear",
            $"{table.Grid.Source} has a row for each date and '{table.Heading(names)}', and several columns "
                + "of numbers. "
                + "Name one with "
                + $"--value-column.{Spelling.Hint(reading.Hints.ValueColumn ?? "", numbers.Select(table.Heading))}",
            "value-column"
        );
        reading.Remarks.Note(
            "value-column",
            $"{table.Grid.Source}: took '{table.Heading(picked.Value)}' for each '{table.Heading(names)}'."
        );
        return [new NamedColumn(picked.Value, null)];
    }

    /// <summary>
    /// The other columns that an option names and that have one value a date, as CRSP's vwretd has. They are not read
    /// unasked, since each would be ranked as one more institution.
    /// </summary>
    public static List<NamedColumn> Extras(DatedTable rows, List<int> others, Reading reading)
    {
        if (reading.Role is not (InputRole.Returns or InputRole.Prices))
        {
            return [];
        }

        var table = rows.Table;
        var named = others.FindAll(column => reading.Named.Contains(table.Heading(column)) && rows.IsCommon(column));
        if (named.Count == 0 && 3 * rows.Repeats >= rows.Count)
        {
            var indices = others.Where(column =>
                rows.IsCommon(column) && !rows.IsFixed(column) && rows.HasFractions(column)
            );
            reading.Remarks.NoteAbout(
                "index-column",
                indices.Select(column => Remarks.Quote(table.Heading(column))),
                listed =>
                    $"{table.Grid.Source}: left out {listed}, with one value a date for all the names. --system can "
                    + "name such a column."
            );
        }

        return
        [
            .. named
                .DistinctBy(table.Heading, Panel.NameComparer)
                .Select(column => new NamedColumn(column, table.Heading(column))),
        ];
    }

    private static int? ByHeading(Table table, List<int> numbers, InputRole role)
    {
        string[] words = role switch
        {
            InputRole.Returns => [.. Headings.Return, .. Headings.Value],
            InputRole.Prices => [.. Headings.Close, .. Headings.Price, .. Headings.Value],
            _ => Headings.Value,
        };
        return Headings.Best(numbers, table.Heading, words);
    }

    /// <summary>The only column that differs between names and, for returns or prices, behaves as they do.</summary>
    private static int? ByBehaviour(DatedTable rows, List<Owner> owners, List<int> numbers, Reading reading)
    {
        var own = numbers.FindAll(column => !rows.IsCommon(column));
        var sample = new StepSample(rows, owners, own, reading);
        var fitting = reading.Role switch
        {
            InputRole.Returns => own.FindAll(column => sample[column].HasBothSigns),
            InputRole.Prices => own.FindAll(column => sample[column].CouldBePrices),
            _ => own,
        };
        return (own.Count == 1 ? own : fitting) is [var only] ? only : null;
    }
}
