using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A table of institutions and their groups, with or without headings, in any order of columns.</summary>
/// <param name="Identity">The file.</param>
/// <param name="ByInstitution">The group of each institution that has one, as the returns spell and order them.</param>
/// <param name="Notices">What was noticed on the way.</param>
internal sealed record GroupFile(
    InputFile Identity,
    IReadOnlyDictionary<string, string> ByInstitution,
    IReadOnlyList<Notice> Notices
)
{
    private static readonly string[] GroupHeadings =
    [
        "group",
        "groups",
        "sector",
        "gicssector",
        "industry",
        "category",
        "type",
        "country",
        "region",
    ];

    /// <exception cref="InputException">The file names none of the institutions, or gives one two groups.</exception>
    public static GroupFile Read(string path, ReadingHints hints, IReadOnlyList<string> institutions)
    {
        // --sheet is meant for the data, which may lie in the same workbook.
        var reading = new Reading(FileReference.Parse(path), InputRole.Groups, hints with { Sheet = null });
        var bytes = DataFile.ReadBytes(reading.File.Path);
        var grid = DataFile.Decode(bytes, reading, (sheets, _) => sheets[0], (table, _) => table);
        var found = GroupsIn(grid, institutions.ToHashSet(Panel.NameComparer), reading);
        var remarks = reading.Remarks;
        remarks.WarnAbout("no-group", institutions.Where(name => !found.ContainsKey(name)), names =>
            $"{grid.Source} gives no group for {names}."
        );
        foreach (var alike in Names.Lookalikes(found.Values))
        {
            remarks.Warn("groups-alike", $"{grid.Source}: {alike} are taken as different groups.");
        }

        var ordered = institutions.Where(found.ContainsKey).Select(name => KeyValuePair.Create(name, found[name]));
        var byInstitution = new OrderedDictionary<string, string>(ordered);
        return new GroupFile(DataFile.Identify(bytes, reading), byInstitution, remarks.All);
    }

    private static string Cell(Grid grid, int row, int column) => FormulaGuard.Remove(Names.Tidy(grid[row, column]));

    private static Dictionary<string, string> GroupsIn(Grid grid, HashSet<string> institutions, Reading reading)
    {
        List<int> RowsNaming(int column) =>
            [.. Enumerable.Range(0, grid.RowCount).Where(row => institutions.Contains(Cell(grid, row, column)))];

        var nameColumn = Enumerable.Range(0, Math.Max(1, grid.Width)).MaxBy(column => RowsNaming(column).Count);
        var rows = RowsNaming(nameColumn);
        InputException.Unless(
            rows.Count > 0,
            "group-names-differ",
            $"{grid.Source} names none of the institutions ({Words.Few(institutions)}). "
                + "It needs a row for each, with the name that the returns give it and its group."
        );
        var groupColumn = GroupColumn(grid, nameColumn, rows, reading.Remarks);

        // Groups that differ only in letter case are one, spelled as first met.
        var spellings = new Dictionary<string, string>(Panel.NameComparer);
        var groups = new Dictionary<string, string>(Panel.NameComparer);
        foreach (var row in rows.Where(row => !grid[row, groupColumn].IsEmpty))
        {
            var institution = Cell(grid, row, nameColumn);
            var written = Cell(grid, row, groupColumn);
            InputLimits.Check(grid.Place(row, groupColumn), written.Length, InputLimits.NameCharacters, "characters");
            spellings.TryAdd(written, written);
            groups.TryAdd(institution, spellings[written]);
            InputException.Unless(
                groups[institution] == spellings[written],
                "two-groups",
                $"{grid.Place(row)}: {Remarks.Quote(institution)} is in {Remarks.Quote(written)} here, and in "
                    + $"{Remarks.Quote(groups[institution])} above. Give it one group."
            );
        }

        return groups;
    }

    /// <summary>The only other column that is filled, or else the one whose heading says so.</summary>
    private static int GroupColumn(Grid grid, int nameColumn, List<int> rows, Remarks remarks)
    {
        var others = rows.SelectMany(grid.Filled).Distinct().Where(column => column != nameColumn).Order().ToList();
        if (others is [var only])
        {
            return only;
        }

        for (var row = rows[0] - 1; row >= 0; row--)
        {
            if (Headings.Best(others, column => Cell(grid, row, column), GroupHeadings) is { } headed)
            {
                var heading = Remarks.Quote(Cell(grid, row, headed));
                remarks.Note("group-column", $"{grid.Source}: took the groups from the column {heading}.");
                return headed;
            }
        }

        throw new InputException(
            "no-group-column",
            others.Count == 0
                ? $"{grid.Source} has no groups beside the institutions. Give it the columns institution and group."
                : $"{grid.Source} has several columns that could hold the groups. Head the right one 'group'."
        );
    }
}
