namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A column to read, and the name of its series: null where the row or the table gives that.</summary>
internal sealed record NamedColumn(int Column, string? Name);

/// <summary>Whether a table is wide or long, and which of its columns are read.</summary>
/// <param name="Owners">Whose rows they are.</param>
/// <param name="Values">The columns to read.</param>
internal sealed record TableForm(List<Owner> Owners, List<NamedColumn> Values)
{
    public const string NoNumbersCode = "no-numbers";

    /// <summary>In a firm table with one column of values, the column that says which variable it is.</summary>
    public int? VariableColumn { get; init; }

    /// <summary>Further columns that are series of their own, such as an index beside each firm's returns.</summary>
    public List<NamedColumn> Extras { get; init; } = [];

    public bool IsLong => Owners[0].Name is not null;

    public static TableForm Of(DatedTable rows, TableSource source, Reading reading)
    {
        var table = rows.Table;
        var wanted = reading.Role == InputRole.Firm ? null : table.Find(reading.Hints.ValueColumn);
        var kinds = ColumnKinds.Of(table, reading.Missing).Without(wanted);
        var identifiers = Identifiers.Find(rows, kinds, reading);
        var owners = Input.Owners.Of(rows, identifiers, kinds, reading);
        var numbers = kinds
            .Numbers.Except(identifiers.Codes)
            .Concat(wanted is { } column ? [column] : [])
            .Order()
            .ToList();
        var unread = new UnreadColumns(rows, owners, reading);
        unread.Texts.AddRange(kinds.Texts.Where(text => text != identifiers.NameColumn));
        unread.Codes.AddRange(identifiers.Codes.Where(code => code != identifiers.NameColumn));
        unread.Dates.AddRange(kinds.OtherDates);
        if (numbers.Count == 0)
        {
            unread.Tell();
            throw new InputException(NoNumbersCode, $"{table.Grid.Source} has dates but no column of numbers.");
        }

        if (reading.Role == InputRole.Firm)
        {
            return Firm(table, owners, numbers, source, unread, reading);
        }

        // Where one column is picked, the others need no comment, and may hold anything.
        if (ValueColumns.Pick(rows, owners, numbers, identifiers.NameColumn, reading) is { } picked)
        {
            RefuseOtherDates(rows, picked.ConvertAll(pick => pick.Column), kinds.OtherDates);
            var others = numbers.FindAll(other => !picked.Exists(pick => pick.Column == other));
            var values = identifiers.NameColumn is null ? picked : [picked[0] with { Name = null }];
            return new TableForm(owners, values) { Extras = ValueColumns.Extras(rows, others, reading) };
        }

        RefuseOtherDates(rows, numbers, kinds.OtherDates);
        unread.Texts.AddRange(kinds.Texts.Where(text => text == identifiers.NameColumn));
        unread.Tell();
        return new TableForm([new Owner(null, rows.ByDate)], Wide(table, numbers, source, reading));
    }

    private static TableForm Firm(
        Table table,
        List<Owner> owners,
        List<int> numbers,
        TableSource source,
        UnreadColumns unread,
        Reading reading
    )
    {
        var codes = numbers.FindAll(unread.IsMixedCode);
        unread.Codes.AddRange(codes);
        numbers = [.. numbers.Except(codes)];
        InputException.Unless(
            numbers.Count > 0,
            NoNumbersCode,
            $"{table.Grid.Source} has dates but no column of numbers."
        );
        var variableColumn = numbers.Count == 1 ? Headings.Best(unread.Texts, table.Heading, Headings.Variable) : null;
        unread.Texts.RemoveAll(column => column == variableColumn);
        unread.Tell();
        var isUnnamed =
            source.Owner is not null
            && numbers is [var only]
            && table.Heading(only) is var heading
            && (heading.Length == 0 || heading == source.Owner);
        return new TableForm(
            owners,
            isUnnamed ? [new NamedColumn(numbers[0], source.Name)] : Named(table, numbers, reading)
        )
        {
            VariableColumn = variableColumn,
        };
    }

    private static List<NamedColumn> Wide(Table table, List<int> numbers, TableSource source, Reading reading)
    {
        if (numbers is [var only])
        {
            var saysNothing =
                reading.Role != InputRole.State
                && Headings.Is(table.Heading(only), [.. Headings.Return, .. Headings.Value]);
            if (saysNothing || source.Owner is not null)
            {
                return [new NamedColumn(only, null)];
            }
        }

        var named = Named(table, numbers, reading);
        return source.Owner is { } owner
            ? named.ConvertAll(column => column with { Name = $"{owner} {column.Name}" })
            : named;
    }

    // Series side by side that were not recognised as such would be read against the wrong dates.
    private static void RefuseOtherDates(DatedTable rows, List<int> numbers, List<int> otherDates)
    {
        var table = rows.Table;
        foreach (
            var column in otherDates.FindAll(column =>
                column > table.DateColumn && numbers[0] < column && column < numbers[^1]
            )
        )
        {
            var entry = Enumerable
                .Range(0, rows.Count)
                .FirstOrDefault(
                    at => !rows[at, column].IsEmpty && !rows[at, column].SequenceEqual(rows[at, table.DateColumn]),
                    -1
                );
            InputException.Unless(
                entry < 0,
                "second-date-column",
                $"{table.Place(table.Rows[Math.Max(entry, 0)], column)}: a second column of dates differs "
                    + "from the first. "
                    + "Remove it, or put series with their own dates in separate files."
            );
        }
    }

    /// <summary>The columns with their headings. Headings that repeat take the group name from the row above.</summary>
    private static List<NamedColumn> Named(Table table, List<int> columns, Reading reading)
    {
        // The headings of a firm table may be institutions, of which --use says nothing.
        var areVariables =
            reading.Role == InputRole.State || columns.Exists(column => reading.Named.Contains(table.Heading(column)));
        bool MayUse(string name) => !areVariables || reading.MayUse(name);
        columns = columns.FindAll(column => table.Heading(column).Length > 0 || MayUse(""));
        string[] names = [.. columns.Select(table.Heading)];
        if (Array.IndexOf(names, "") is >= 0 and var unnamed)
        {
            var row = table.Rows.FirstOrDefault(row => !table.Grid[row, columns[unnamed]].IsEmpty, table.Rows[0]);
            throw new InputException(
                "column-without-name",
                $"{table.Grid.Place(row, columns[unnamed])}: the column has values but no name in "
                    + $"{table.Grid.RowName(table.HeadingRow)}."
            );
        }

        if (
            table.HeadingRow > 0
            && names.Distinct(Panel.NameComparer).Count() < names.Length
            && table.SpreadHeadings(table.HeadingRow - 1, columns) is var groups
            && !groups.Contains("")
        )
        {
            names =
                groups.Distinct().Count() == groups.Length
                    ? groups
                    : [.. groups.Zip(names, (group, name) => $"{group} {name}")];
        }

        var seen = new Dictionary<string, int>(Panel.NameComparer);
        var named = new List<NamedColumn>();
        foreach (var (column, name) in columns.Zip(names))
        {
            if (seen.TryAdd(name, column))
            {
                named.Add(new NamedColumn(column, name));
            }
            else if (MayUse(name))
            {
                throw new InputException(
                    "repeated-name",
                    $"{table.Grid.Place(table.HeadingRow, column)}: the name {Remarks.Quote(name)} is also that of "
                        + $"{table.Grid.ColumnName(seen[name])}."
                );
            }
        }

        return named;
    }
}
