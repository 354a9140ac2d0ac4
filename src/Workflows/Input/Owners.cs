namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The rows of a table that belong to one institution or series.</summary>
/// <param name="Name">Null in a wide table, which has one owner.</param>
/// <param name="Entries">Its rows of data, by date.</param>
internal sealed record Owner(string? Name, int[] Entries)
{
    /// <summary>As in <see cref="SeriesOrigin.Aliases"/>.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];
}

/// <summary>
/// Shares out a table's rows. Tickers change and are given out again, so a permanent identifier outranks them.
/// </summary>
internal static class Owners
{
    public static List<Owner> Of(DatedTable rows, Identifiers identifiers, ColumnKinds kinds, Reading reading)
    {
        if (identifiers.NameColumn is not { } column)
        {
            return [new Owner(null, rows.ByDate)];
        }

        var table = rows.Table;
        var names = rows.LabelsOf(column);
        var numbered = kinds.Numbers.Where(other =>
            Headings.SuggestsCode(table.Heading(other)) && !rows.HasFractions(other)
        );
        List<int> others = [.. identifiers.Codes.Union(numbered).Concat(kinds.Texts).Where(other => other != column)];
        var isFree = reading.Role != InputRole.State && table.Find(reading.Hints.NameColumn) is null;
        var owners =
            isFree && Permanent(rows, column, others, reading.Missing) is { } permanent
                ? ByCode(rows, names, permanent, reading)
                :
                [
                    .. names
                        .Group(Enumerable.Range(0, rows.Count))
                        .Select((entries, index) => new Owner(names.Names[index], rows.Sorted(entries))),
                ];
        AccountForNameless(rows, column, owners, reading);

        var codes = others.Append(column).Where(other => CodeKind(table.Heading(other)) is not null).ToList();
        IEnumerable<string> Codes(Owner owner) =>
            codes
                .Where(code => !rows[owner.Entries[^1], code].IsEmpty)
                .Select(code =>
                    $"{CodeKind(table.Heading(code))}={Labels.NameIn(rows[owner.Entries[^1], code]).TrimStart('0')}"
                );
        return owners.ConvertAll(owner => owner with { Aliases = [.. owner.Aliases, .. Codes(owner)] });
    }

    /// <summary>The identifier under this heading, if it means the same in every file.</summary>
    private static string? CodeKind(string heading)
    {
        var kind = heading.ToUpperInvariant();
        if (kind.EndsWith("PERMNO", StringComparison.Ordinal))
        {
            return "PERMNO";
        }

        return kind == "ISIN" || Headings.Is(heading, Headings.Permanent) ? kind : null;
    }

    private static int? Permanent(DatedTable rows, int nameColumn, List<int> others, MissingMarks missing)
    {
        var table = rows.Table;
        if (Headings.Is(table.Heading(nameColumn), Headings.Permanent))
        {
            return null;
        }

        var names = rows.LabelsOf(nameColumn);
        var isName = names.Names.ConvertAll(name => !missing.Contains(name));
        if (
            Headings.Best(others, table.Heading, Headings.Permanent) is { } known
            && rows.TryLabels(known) is { } codes
            && !HasTwoNamesAtOnce(rows, codes, names, isName)
        )
        {
            return known;
        }

        // Other identifiers may change too, as a CUSIP does, so they can join names but never part them.
        return others
            .Where(other => Headings.SuggestsCode(table.Heading(other)) && JoinsSuccessors(rows, other, names, isName))
            .Cast<int?>()
            .FirstOrDefault();
    }

    /// <summary>As a company's code has, if it has two classes of shares.</summary>
    private static bool HasTwoNamesAtOnce(DatedTable rows, Labels codes, Labels names, List<bool> isName)
    {
        var latest = new int?[codes.Names.Count];
        foreach (var entry in rows.ByDate)
        {
            var code = codes.OfEntry[entry];
            var name = names.OfEntry[entry];
            if (code == Labels.Blank || name == Labels.Blank || !isName[name])
            {
                continue;
            }

            if (latest[code] is { } other && rows.Dates[other] == rows.Dates[entry] && names.OfEntry[other] != name)
            {
                return true;
            }

            latest[code] = entry;
        }

        return false;
    }

    /// <summary>
    /// Whether each name keeps one code, and a code has names that follow one another, or rows with none.
    /// </summary>
    private static bool JoinsSuccessors(DatedTable rows, int column, Labels names, List<bool> isName)
    {
        var groups = names.Group(Enumerable.Range(0, rows.Count)).Where((_, name) => isName[name]).ToList();
        if (!groups.TrueForAll(group => rows.IsFixed(column, group)) || rows.TryLabels(column) is not { } codes)
        {
            return false;
        }

        var byCode = groups
            .Where(group => codes.OfEntry[group[0]] != Labels.Blank)
            .GroupBy(
                group => codes.OfEntry[group[0]],
                group => new Tenure(group.Min(entry => rows.Dates[entry]), group.Max(entry => rows.Dates[entry]))
            )
            .Select(tenures => tenures.OrderBy(tenure => tenure.First).ToList())
            .ToList();
        var isSuccession = byCode.TrueForAll(tenures =>
            tenures.Zip(tenures.Skip(1)).All(pair => pair.First.Last < pair.Second.First)
        );
        return isSuccession && (byCode.Exists(tenures => tenures.Count > 1) || names.OfEntry.Contains(Labels.Blank));
    }

    private static List<Owner> ByCode(DatedTable rows, Labels names, int codeColumn, Reading reading)
    {
        // A row with no code belongs to the code that has its name elsewhere, or else to its name alone.
        var codes = rows.LabelsOf(codeColumn);
        var codeOfName = Enumerable.Range(codes.Names.Count, names.Names.Count).ToArray();
        for (var entry = 0; entry < rows.Count; entry++)
        {
            if (codes.OfEntry[entry] != Labels.Blank && names.OfEntry[entry] != Labels.Blank)
            {
                codeOfName[names.OfEntry[entry]] = codes.OfEntry[entry];
            }
        }

        int CodeOf(int entry) =>
            codes.OfEntry[entry] == Labels.Blank && names.OfEntry[entry] != Labels.Blank
                ? codeOfName[names.OfEntry[entry]]
                : codes.OfEntry[entry];
        var keys = new Labels([.. codes.Names, .. names.Names], [.. Enumerable.Range(0, rows.Count).Select(CodeOf)]);
        var owners = new List<Owner>();
        var codeOfOwner = new List<string>();
        foreach (
            var (key, entries) in keys.Group(Enumerable.Range(0, rows.Count))
                .Index()
                .Where(group => group.Item.Length > 0)
        )
        {
            var held = NamesHeld(rows.Sorted(entries), names, reading.Missing);
            owners.Add(new Owner(held.FirstOrDefault() ?? keys.Names[key], entries) { Aliases = [.. held.Skip(1)] });
            codeOfOwner.Add(keys.Names[key]);
        }

        var source = rows.Table.Grid.Source;
        var heading = Remarks.Quote(rows.Table.Heading(codeColumn));
        reading.Remarks.NoteAbout(
            "name-changed",
            owners
                .Where(owner => owner.Aliases.Count > 0)
                .Select(owner => $"{owner.Name} (also {string.Join(", ", owner.Aliases)})"),
            listed =>
                $"{source}: followed {heading} through changes of name, and kept the last: {listed}. --name-column "
                + "keeps them apart."
        );
        reading.Remarks.NoteAbout("name-shared", TellApart(rows, owners, codeOfOwner), listed =>
            $"{source}: one name belongs to several values of {heading}, so the code was added: {listed}."
        );
        return owners;
    }

    /// <summary>The latest first. NA is a ticker, but beside another one it means that there was none.</summary>
    private static List<string> NamesHeld(int[] entries, Labels names, MissingMarks missing)
    {
        var indices = Enumerable.Reverse(entries).Select(entry => names.OfEntry[entry]).Distinct();
        var held = indices.Where(index => index != Labels.Blank).Select(index => names.Names[index]).ToList();
        var sure = held.FindAll(name => !missing.Contains(name));
        return sure.Count > 0 ? sure : held.FindAll(name => name == "NA");
    }

    /// <summary>Adds its code to a name that several owners share, unless one of them outlasts the others.</summary>
    private static List<string> TellApart(DatedTable rows, List<Owner> owners, List<string> codes)
    {
        var renamed = new List<string>();
        DateOnly End(int index) => rows.Dates[owners[index].Entries[^1]];
        foreach (
            var sharing in Enumerable
                .Range(0, owners.Count)
                .GroupBy(index => owners[index].Name, Panel.NameComparer)
                .ToList()
        )
        {
            var end = sharing.Max(End);
            var hasOneHolder = sharing.Count(index => End(index) == end) == 1;
            foreach (var index in sharing.Where(index => !hasOneHolder || End(index) < end))
            {
                owners[index] = owners[index] with { Name = $"{owners[index].Name} {codes[index]}" };
                renamed.Add(owners[index].Name!);
            }
        }

        return renamed;
    }

    // A merge with balance sheets leaves such rows. Among returns, they would leave a hole in some series.
    private static void AccountForNameless(DatedTable rows, int column, List<Owner> owners, Reading reading)
    {
        if (owners.Sum(owner => owner.Entries.Length) == rows.Count)
        {
            return;
        }

        var table = rows.Table;
        var nameless = Enumerable.Range(0, rows.Count).Except(owners.SelectMany(owner => owner.Entries)).ToList();
        InputException.Unless(
            reading.Role == InputRole.Firm && owners.Count > 0,
            "row-without-name",
            $"{table.Place(table.Rows[nameless[0]], column)}: the row has no name."
        );
        reading.Remarks.WarnAbout(
            "rows-left-out",
            nameless.Select(entry => $"{table.Grid.RowNumber(table.Rows[entry])}"),
            listed =>
                $"{table.Grid.Source}: left out row {listed}, with no name under "
                + $"{Remarks.Quote(table.Heading(column))}."
        );
    }

    private sealed record Tenure(DateOnly First, DateOnly Last);
}
