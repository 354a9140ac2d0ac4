namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Turns a grid of any form into series, oldest first, with one entry a date.</summary>
internal static class SeriesReader
{
    public static List<DatedSeries> Read(string path, Grid grid, InputRole role, ReadingHints hints, Remarks remarks)
    {
        var table = new Table(grid, remarks);
        var dates = DateColumn.Read(table, hints.DateOrder, remarks);
        var form = TableForm.Of(table, dates, path, role, hints, remarks);
        InputLimits.Check(grid.Source, (long)form.Values.Count * dates.Length, InputLimits.Cells, "cells");
        var values = NumberColumns.Read(table, [.. form.Values.Select(value => value.Column)], role, hints, remarks);

        var series = new List<DatedSeries>();
        foreach (var (owner, ownEntries) in GroupBy(table, form.NameColumn, [.. Enumerable.Range(0, dates.Length)]))
        {
            foreach (var (variable, entries) in GroupBy(table, form.VariableColumn, ownEntries))
            {
                var distinct = SortByDate(entries, dates);
                for (var index = 0; index < values.Length; index++)
                {
                    var (column, heading) = form.Values[index];
                    var name = role == InputRole.Firm ? variable ?? heading : owner ?? heading;
                    InputLimits.Check(grid.Source, Math.Max(name.Length, owner?.Length ?? 0), InputLimits.NameCharacters, "characters in a name");
                    series.Add(
                        new DatedSeries(name, path, distinct, OnePerDate(table, column, entries, dates, values[index], distinct.Length))
                        {
                            Institution = role == InputRole.Firm ? owner : null,
                        }
                    );
                }
            }
        }

        if (form.NameColumn is not null)
        {
            remarks.WarnAbout("lookalike-names", Names.Lookalikes(series.Select(one => one.Institution ?? one.Name)), alike =>
                $"{grid.Source}: {alike} are kept apart. If they are one, spell them one way."
            );
        }

        return series;
    }

    /// <summary>
    /// Entries by the name in a column, in any letter case and in order of first appearance; all as one group where there is no such
    /// column.
    /// </summary>
    private static List<Group> GroupBy(Table table, int? nameColumn, int[] entries)
    {
        if (nameColumn is not { } column)
        {
            return [new Group(null, entries)];
        }

        var groups = new Dictionary<string, List<int>>(Panel.NameComparer);
        foreach (var entry in entries)
        {
            var name = table.Name(table.Rows[entry], column);
            if (!groups.TryGetValue(name, out var group))
            {
                InputException.Unless(name.Length > 0, $"{table.Place(table.Rows[entry], column)}: the row has no name.");
                InputLimits.Check(table.Grid.Source, groups.Count + 1, InputLimits.Columns, "names");
                groups[name] = group = [];
            }

            group.Add(entry);
        }

        return [.. groups.Keys.Select(name => new Group(name, groups[name].ToArray()))];
    }

    /// <summary>Sorts by date and then by position, so that a conflict names its rows in the file's order. Returns the distinct dates.</summary>
    private static DateOnly[] SortByDate(int[] entries, DateOnly[] dates)
    {
        var keys = new long[entries.Length];
        for (var i = 0; i < keys.Length; i++)
        {
            keys[i] = ((long)dates[entries[i]].DayNumber << 32) + entries[i];
        }

        Array.Sort(keys);
        var distinct = new DateOnly[keys.Length];
        var count = 0;
        for (var i = 0; i < keys.Length; i++)
        {
            entries[i] = (int)keys[i];
            if (count == 0 || distinct[count - 1] != dates[entries[i]])
            {
                distinct[count++] = dates[entries[i]];
            }
        }

        return distinct[..count];
    }

    /// <summary>A date may repeat if its values agree, or if only one of them is there.</summary>
    private static double[] OnePerDate(Table table, int column, int[] entries, DateOnly[] dates, double[] values, int distinctDates)
    {
        var merged = new double[distinctDates];
        var (t, kept) = (-1, -1);
        foreach (var entry in entries)
        {
            var isNewDate = kept < 0 || dates[entry] != dates[kept];
            if (isNewDate || double.IsNaN(values[kept]))
            {
                t += isNewDate ? 1 : 0;
                merged[t] = values[kept = entry];
            }
            else if (!double.IsNaN(values[entry]) && values[entry] != values[kept])
            {
                throw new InputException(
                    $"{table.Place(table.Rows[entry], column)}: the date {dates[entry]:O} has the value {values[entry]} here and {values[kept]} in row {table.Grid.RowNumber(table.Rows[kept])}. Keep one row for each date."
                );
            }
        }

        return merged;
    }

    /// <summary>Rows of data that share a name, as indices into the table's rows.</summary>
    private sealed record Group(string? Name, int[] Entries);
}
