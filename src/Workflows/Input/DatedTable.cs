namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A table with the date of each row of data. An entry is the index of such a row.</summary>
internal sealed class DatedTable(Table table, DateOnly[] dates)
{
    private readonly Dictionary<int, Labels?> labels = [];
    private int[]? byDate;

    public Table Table => table;

    public DateOnly[] Dates => dates;

    public int Count => dates.Length;

    /// <summary>How many rows have the date of an earlier one.</summary>
    public int Repeats { get; } =
        dates.Length - new HashSet<int>(Array.ConvertAll(dates, date => date.DayNumber)).Count;

    /// <summary>All the entries, by date and then by position.</summary>
    public int[] ByDate => byDate ??= Sorted([.. Enumerable.Range(0, Count)]);

    public ReadOnlySpan<char> this[int entry, int column] => table.Grid[table.Rows[entry], column];

    /// <summary>
    /// Sorts in place by date and then by position, so that a conflict names its rows in the file's order.
    /// </summary>
    public int[] Sorted(int[] entries)
    {
        var keys = new long[entries.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = ((long)dates[entries[i]].DayNumber << 32) + entries[i];
        }

        Array.Sort(keys);
        for (var i = 0; i < keys.Length; i++)
        {
            entries[i] = (int)keys[i];
        }

        return entries;
    }

    /// <summary>The column as names; null if it has too many.</summary>
    public Labels? TryLabels(int column)
    {
        if (!labels.TryGetValue(column, out var read))
        {
            read = Labels.Read(table, column);
            labels[column] = read;
        }

        return read;
    }

    public Labels LabelsOf(int column) =>
        TryLabels(column) ?? throw InputLimits.Exceeded(table.Grid.Source, InputLimits.Columns, "names");

    /// <summary>Whether the column has one text in all the entries where it has any.</summary>
    public bool IsFixed(int column, IEnumerable<int> entries)
    {
        ReadOnlySpan<char> first = [];
        foreach (var entry in entries)
        {
            var cell = this[entry, column];
            first = first.IsEmpty ? cell : first;
            if (!cell.IsEmpty && !cell.SequenceEqual(first))
            {
                return false;
            }
        }

        return true;
    }

    public bool IsFixed(int column) => IsFixed(column, Enumerable.Range(0, Count));

    /// <summary>Whether all the rows of a date agree in the column, as they do in that of an index.</summary>
    public bool IsCommon(int column)
    {
        var last = -1;
        foreach (var entry in ByDate)
        {
            if (this[entry, column].IsEmpty)
            {
                continue;
            }

            if (last >= 0 && dates[last] == dates[entry] && !this[entry, column].SequenceEqual(this[last, column]))
            {
                return false;
            }

            last = entry;
        }

        return true;
    }

    /// <summary>Whether any number in the column is negative or not whole, which rules it out as a code.</summary>
    public bool HasFractions(int column)
    {
        for (var entry = 0; entry < Count; entry++)
        {
            var cell = this[entry, column];
            if ((cell is [.. var whole, '.', '0'] ? whole : cell).ContainsAny(".,-") && NumberText.IsNumber(cell))
            {
                return true;
            }
        }

        return false;
    }
}
