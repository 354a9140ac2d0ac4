using CoVaR.Gpu.Data;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A column to read, and the name of its series; in a long table the name is that of each row instead.</summary>
internal sealed record NamedColumn(int Column, string Name);

/// <summary>Whether a table is wide or long, and which of its columns are read.</summary>
/// <param name="NameColumn">In a long table, the column that says whose row it is.</param>
/// <param name="VariableColumn">In a firm table with one column of values, the column that says which variable it is.</param>
/// <param name="Values">The columns to read.</param>
internal sealed record TableForm(int? NameColumn, int? VariableColumn, IReadOnlyList<NamedColumn> Values)
{
    public static TableForm Of(Table table, DateOnly[] dates, string path, InputRole role, ReadingHints hints, Remarks remarks)
    {
        var kinds = ColumnKinds.Of(table, new MissingMarks(hints.MissingMarks));
        var datesRepeat = role == InputRole.Firm || 3 * new HashSet<int>(Array.ConvertAll(dates, date => date.DayNumber)).Count <= 2 * dates.Length;

        // Names may be numbers, as CRSP's are. Where dates do not repeat, a column of numbers is a series whatever its heading.
        var identifiers = kinds.Numbers.FindAll(column =>
            datesRepeat && Headings.Is(table.Heading(column), Headings.Identifier) && !HasFractions(table, column)
        );
        var nameColumn = Headings.Best([.. kinds.Texts, .. identifiers], table.Heading, Headings.Name)
            ?? (datesRepeat && kinds.Texts.Count > 0 ? kinds.Texts[0] : null);
        var numbers = kinds.Numbers.FindAll(column => !identifiers.Contains(column));
        var form =
            numbers.Count == 0 ? null
            : role == InputRole.Firm ? Firm(table, nameColumn, numbers, kinds.Texts)
            : (nameColumn is { } names ? Long(table, names, numbers, role, hints.ValueColumn, remarks) : null)
                ?? Wide(table, numbers, kinds.OtherDates, path, role, hints.ValueColumn, remarks);

        // In a long table of series only one column is wanted, so the others need no comment.
        if (form?.NameColumn is null || role == InputRole.Firm)
        {
            var unread = kinds.Texts.FindAll(column =>
                column != (form is null ? nameColumn : form.NameColumn)
                && column != form?.VariableColumn
                && !Headings.Is(table.Heading(column), Headings.Turnover)
            );
            unread.ForEach(column => RefuseUnreadableNumbers(table, column));
            unread.AddRange(kinds.OtherDates);
            remarks.NoteAbout("identifiers-left-out", identifiers.FindAll(column => column != nameColumn).ConvertAll(table.Heading), listed =>
                $"{table.Grid.Source}: left out {listed}, taken for identifiers."
            );
            remarks.WarnAbout("columns-left-out", unread.ConvertAll(column => $"{column + 1} ({Remarks.Quote(table.Heading(column))})"), listed =>
                $"{table.Grid.Source}: left out column {listed}, with no numbers."
            );
        }

        return form ?? throw new InputException($"{table.Grid.Source} has dates but no column of numbers.");
    }

    private static bool HasFractions(Table table, int column) =>
        Array.Exists(table.Rows, row => table.Grid[row, column].ContainsAny(".,-") && NumberText.IsNumber(table.Grid[row, column]));

    // A whole column such as "12.5 bn" was meant as data: leaving it out would change the model.
    private static void RefuseUnreadableNumbers(Table table, int column)
    {
        var filled = table.Rows.Where(row => !table.Grid[row, column].IsEmpty).ToList();
        if (
            !Headings.Is(table.Heading(column), [.. Headings.Name, .. Headings.Date])
            && 2 * filled.Count(row => table.Grid[row, column].TrimStart("-+($€£") is [>= '0' and <= '9', ..]) > filled.Count
        )
        {
            throw new InputException(
                $"{table.Place(filled[0], column)}: {Remarks.Quote(table.Grid[filled[0], column])} is not a number, nor is anything else in the column. Correct or remove it."
            );
        }
    }

    private static TableForm Firm(Table table, int? nameColumn, List<int> numbers, List<int> texts)
    {
        InputException.Unless(
            nameColumn is not null,
            $"{table.Grid.Source} has no column of institutions. A firm file has the columns date, institution, and one a variable."
        );
        var variableColumn = numbers.Count == 1 ? Headings.Best(texts.Where(column => column != nameColumn), table.Heading, Headings.Variable) : null;
        return new TableForm(nameColumn, variableColumn, Named(table, numbers));
    }

    /// <summary>Null where the column of names has one name only and the other columns are series after all.</summary>
    private static TableForm? Long(Table table, int nameColumn, List<int> numbers, InputRole role, string? wanted, Remarks remarks)
    {
        var column = numbers is [var only]
            ? only
            : numbers.Cast<int?>().FirstOrDefault(column => Panel.NameComparer.Equals(table.Heading(column!.Value), wanted));
        if (column is null && QuoteColumns.Find(table, numbers, table.Heading(nameColumn), role, wanted, remarks) is [var quote])
        {
            return new TableForm(nameColumn, null, [quote]);
        }

        column ??= wanted is not null
            ? null
            : Headings.Best(
                numbers,
                table.Heading,
                role switch
                {
                    InputRole.Returns => [.. Headings.Return, .. Headings.Value],
                    InputRole.Prices => [.. Headings.Close, .. Headings.Price, .. Headings.Value],
                    _ => Headings.Value,
                }
            );
        if (column is { } values)
        {
            if (numbers.Count > 1)
            {
                remarks.Note("value-column", $"{table.Grid.Source}: took '{table.Heading(values)}' for each '{table.Heading(nameColumn)}'.");
            }

            return new TableForm(nameColumn, null, [new NamedColumn(values, table.Heading(values))]);
        }

        return Array.TrueForAll(table.Rows, row => table.Grid[row, nameColumn].SequenceEqual(table.Grid[table.Rows[0], nameColumn]))
            ? null
            : throw new InputException(
                $"{table.Grid.Source} has a row for each date and '{table.Heading(nameColumn)}', and several columns of numbers. Name one with --value-column.{Spelling.Hint(wanted ?? "", numbers.Select(table.Heading))}"
            );
    }

    private static TableForm Wide(Table table, List<int> numbers, List<int> otherDates, string path, InputRole role, string? wanted, Remarks remarks)
    {
        // Series pasted side by side, each with its own dates, would be read against the wrong ones.
        foreach (var column in otherDates.FindAll(column => column > table.DateColumn && numbers[0] < column && column < numbers[^1]))
        {
            var row = table.Rows.FirstOrDefault(
                row => !table.Grid[row, column].IsEmpty && !table.Grid[row, column].SequenceEqual(table.Grid[row, table.DateColumn]),
                -1
            );
            InputException.Unless(
                row < 0,
                $"{table.Place(Math.Max(row, 0), column)}: a second column of dates differs from the first. Put series with their own dates in separate files."
            );
        }

        var fileName = Names.Tidy(Path.GetFileNameWithoutExtension(path).Trim()) is { Length: > 0 } stem ? stem : Path.GetFileName(path);
        var isUnnamed =
            numbers.Count == 1 && role != InputRole.State && Headings.Is(table.Heading(numbers[0]), [.. Headings.Return, .. Headings.Value]);
        return new TableForm(
            null,
            null,
            QuoteColumns.Find(table, numbers, fileName, role, wanted, remarks)
                ?? (isUnnamed ? [new NamedColumn(numbers[0], fileName)] : Named(table, numbers))
        );
    }

    /// <summary>The columns with their headings. Headings that repeat take the group name from the row above.</summary>
    private static List<NamedColumn> Named(Table table, List<int> columns)
    {
        string[] names = [.. columns.Select(table.Heading)];
        if (Array.IndexOf(names, "") is >= 0 and var unnamed)
        {
            var row = table.Rows.First(row => !table.Grid[row, columns[unnamed]].IsEmpty);
            throw new InputException(
                $"{table.Grid.Place(row, columns[unnamed])}: the column has values but no name in row {table.Grid.RowNumber(table.HeadingRow)}."
            );
        }

        if (
            table.HeadingRow > 0
            && names.Distinct(Panel.NameComparer).Count() < names.Length
            && table.SpreadHeadings(table.HeadingRow - 1, columns) is var groups
            && !groups.Contains("")
        )
        {
            names = groups.Distinct().Count() == groups.Length ? groups : [.. groups.Zip(names, (group, name) => $"{group} {name}")];
        }

        var seen = new Dictionary<string, int>(Panel.NameComparer);
        var named = new List<NamedColumn>();
        foreach (var column in columns)
        {
            var name = names[named.Count];
            named.Add(new NamedColumn(column, name));
            if (!seen.TryAdd(name, column))
            {
                throw new InputException(
                    $"{table.Grid.Place(table.HeadingRow, column)}: the name {Remarks.Quote(name)} is also that of column {seen[name] + 1}."
                );
            }
        }

        return named;
    }
}
