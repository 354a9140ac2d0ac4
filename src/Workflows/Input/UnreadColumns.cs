namespace CoVaR.Gpu.Workflows.Input;

/// <summary>The columns that give no series in a table where each column should.</summary>
internal sealed class UnreadColumns(DatedTable rows, List<Owner> owners, Reading reading)
{
    public List<int> Texts { get; } = [];

    public List<int> Codes { get; } = [];

    public List<int> Dates { get; } = [];

    /// <summary>
    /// Whether a column has numbers for some institutions and text for others, as one of CUSIPs or postcodes has.
    /// </summary>
    public bool IsMixedCode(int column) =>
        DescribesOwners(column)
        && owners.Exists(owner =>
            !reading.Missing.Contains(rows[owner.Entries[0], column])
            && !NumberText.IsNumber(rows[owner.Entries[0], column])
        );

    /// <summary>Says what was left out, and refuses what was meant as data.</summary>
    public void Tell()
    {
        var table = rows.Table;
        var texts = Texts.FindAll(column => !Headings.Is(table.Heading(column), Headings.Turnover));
        texts.ForEach(RefuseUnreadableNumbers);
        reading.Remarks.NoteAbout("identifiers-left-out", Codes.ConvertAll(table.Heading), listed =>
            $"{table.Grid.Source}: left out {listed}, taken for identifiers."
        );
        reading.Remarks.WarnAbout(
            "columns-left-out",
            texts
                .Concat(Dates)
                .Select(column => $"{table.Grid.ColumnNumber(column)} ({Remarks.Quote(table.Heading(column))})"),
            listed =>
                $"{table.Grid.Source}: left out {(table.Grid.IsTurned ? "row" : "column")} {listed}, with no numbers."
        );
    }

    private bool DescribesOwners(int column) =>
        rows.Count >= 2 * owners.Count && owners.TrueForAll(owner => rows.IsFixed(column, owner.Entries));

    // A whole column such as "12.5 bn" was meant as data: leaving it out would change the model.
    private void RefuseUnreadableNumbers(int column)
    {
        var table = rows.Table;
        var heading = table.Heading(column);
        if (
            Headings.Is(heading, [.. Headings.Name, .. Headings.Date])
            || Headings.SuggestsCode(heading)
            || !reading.MayUse(heading)
        )
        {
            return;
        }

        var filled = table.Rows.Where(row => !table.Grid[row, column].IsEmpty).ToList();
        var numberLike = filled.Count(row => table.Grid[row, column].TrimStart("-+($€£") is [>= '0' and <= '9', ..]);
        if (2 * numberLike > filled.Count && !DescribesOwners(column))
        {
            var remedy = reading.Role is InputRole.State or InputRole.Firm
                ? "Correct or remove it, or name the other variables with --use."
                : "Correct or remove it, or if the file is about one stock, name the column to take with "
                    + "--value-column.";
            throw new InputException(
                "not-a-number",
                $"{table.Place(filled[0], column)}: {Remarks.Quote(table.Grid[filled[0], column])} is not a number, "
                    + $"nor is anything else in the column. {remedy}"
            );
        }
    }
}
