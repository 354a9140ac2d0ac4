namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The columns of a table that say whose row it is.</summary>
/// <param name="NameColumn">The one that names the series; null in a wide table.</param>
/// <param name="Codes">Those that hold numbers, which are no data.</param>
internal sealed record Identifiers(int? NameColumn, List<int> Codes)
{
    // In fewer rows, a series may keep one value by chance.
    private const int FewestRowsOfOneCode = 3;

    // The National Stock Exchange of India gives the class of a share under the heading "series".
    private static readonly string[] ShareClasses = ["EQ", "BE", "BZ", "SM", "ST"];

    /// <summary>By the user's word, else by a known heading, else by telling the rows of each date apart.</summary>
    public static Identifiers Find(DatedTable rows, ColumnKinds kinds, Reading reading)
    {
        var table = rows.Table;
        var isLong = reading.Role == InputRole.Firm || 3 * rows.Repeats >= rows.Count;

        // Where dates do not repeat, a column of numbers may be a series whatever its heading: ID is a ticker too.
        var codes = kinds.Numbers.FindAll(column =>
            Headings.Is(table.Heading(column), Headings.Permanent)
            || (
                Headings.Is(table.Heading(column), Headings.Code)
                && !rows.HasFractions(column)
                && (isLong || HasOneCode(rows, column))
            )
        );
        if (table.Find(reading.Hints.NameColumn) is { } asked)
        {
            reading.FoundNameColumn = true;
            return new Identifiers(asked, [.. codes.Union(kinds.Numbers.Intersect([asked]))]);
        }

        var texts = kinds.Texts.FindAll(column => isLong || !IsShareClass(rows, column));
        var name = Headings.Best(isLong ? [.. texts, .. codes] : texts, table.Heading, Headings.Name);
        if (name is null && rows.Repeats > 0 && 10 * rows.Repeats >= rows.Count)
        {
            name = Key(rows, texts, kinds.Numbers, reading);
        }

        // A firm table with one row a date may be wide, with a provider's error message in one cell of a column.
        if (name is null && isLong && texts.Count > 0 && (rows.Repeats > 0 || !rows[rows.Count / 2, texts[0]].IsEmpty))
        {
            name = texts[0];
        }

        // Quotes under the usual headings are named by their file, which is more telling than a number.
        var takesCode =
            isLong
            || (codes.Count > 0 && QuoteLabels.Known(table, [.. kinds.Numbers.Except(codes)], reading.Role) is null);
        name ??= Headings.Best(takesCode ? [.. texts, .. codes] : texts, table.Heading, Headings.Code);
        if (name is { } usual && isLong && reading.Role is InputRole.Returns or InputRole.Prices)
        {
            name = UsedByOptions(rows, usual, [.. codes, .. texts], reading) ?? usual;
        }

        return new Identifiers(name, [.. codes.Union(kinds.Numbers.Where(column => column == name))]);
    }

    /// <summary>Another column of codes, if the options name a series by it and none by the usual column.</summary>
    private static int? UsedByOptions(DatedTable rows, int usual, List<int> others, Reading reading)
    {
        bool IsUsed(int column) => rows.TryLabels(column)?.Names.Exists(reading.Named.Contains) == true;
        if (reading.Named.Count == 0 || IsUsed(usual))
        {
            return null;
        }

        return others
            .Where(column => Headings.Is(rows.Table.Heading(column), Headings.Code))
            .Where(column => IsUsed(column) && IsKey(rows, column))
            .Cast<int?>()
            .FirstOrDefault();
    }

    private static bool HasOneCode(DatedTable rows, int column) =>
        rows.Count >= FewestRowsOfOneCode && !rows[0, column].IsEmpty && rows.IsFixed(column);

    private static bool IsShareClass(DatedTable rows, int column) =>
        Panel.NameComparer.Equals(rows.Table.Heading(column), "series")
        && rows.TryLabels(column) is { } labels
        && labels.Names.Intersect(ShareClasses).Any();

    /// <summary>A column whose values each last for many dates, and tell the rows of a date apart.</summary>
    private static int? Key(DatedTable rows, List<int> texts, List<int> numbers, Reading reading)
    {
        var table = rows.Table;
        var wholeNumbers = numbers.FindAll(column => !rows.HasFractions(column));
        if (
            texts.Count > 0
            && 3 * rows.Repeats >= rows.Count
            && (texts.Count + wholeNumbers.Count == 1 || IsKey(rows, texts[0]))
        )
        {
            return texts[0];
        }

        // One column of numbers must be left for the values.
        var hasValues = numbers.Count > 1 || table.Find(reading.Hints.ValueColumn) is not null;
        var keys = texts
            .Concat(hasValues ? wholeNumbers : [])
            .Where(column =>
                rows.TryLabels(column) is { Names.Count: > 1 } labels && 2 * labels.Names.Count <= rows.Count
            )
            .Where(column => IsKey(rows, column))
            .OrderByDescending(column => Headings.SuggestsCode(table.Heading(column)))
            .ThenByDescending(texts.Contains)
            .ThenBy(column => rows.LabelsOf(column).Names.Count);
        foreach (var key in keys.Take(1))
        {
            reading.Remarks.Note(
                "name-column",
                $"{table.Grid.Source}: took {Remarks.Quote(table.Heading(key))} for the names, as it tells the rows of "
                    + "each date apart. --name-column chooses another."
            );
            return key;
        }

        return null;
    }

    // A few rows may repeat: whether they agree is checked with their values.
    private static bool IsKey(DatedTable rows, int column)
    {
        if (rows.TryLabels(column) is not { } labels)
        {
            return false;
        }

        var lastSeen = new DateOnly[labels.Names.Count + 1];
        var clashes = 0;
        foreach (var entry in rows.ByDate)
        {
            ref var seen = ref lastSeen[labels.OfEntry[entry] - Labels.Blank];
            clashes += seen == rows.Dates[entry] ? 1 : 0;
            seen = rows.Dates[entry];
        }

        return 10 * clashes <= rows.Repeats;
    }
}
