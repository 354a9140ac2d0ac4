using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Turns a table of any form into series, oldest first, with one entry a date.</summary>
internal sealed class SeriesReader(DatedTable rows, TableSource source, Reading reading)
{
    public const string DateConflictCode = "date-conflict";

    private Table Table => rows.Table;

    private bool IsFirm => reading.Role == InputRole.Firm;

    public static List<DatedSeries> Read(Table table, TableSource source, Reading reading)
    {
        var remarks = reading.Remarks;
        var dates = DateColumn.Read(table, reading.Hints.DateOrder, remarks);
        var late = LateStamps.Mend(table, dates);
        var rows = new DatedTable(table, dates);
        var form = TableForm.Of(rows, source, reading);
        InputLimits.Check(table.Grid.Source, (long)form.Values.Count * dates.Length, InputLimits.Cells, "cells");
        var series = new SeriesReader(rows, source, reading).UsableSeries(form);
        if (form.IsLong)
        {
            remarks.WarnAbout("lookalike-names", Names.Lookalikes(form.Owners.Select(owner => owner.Name!)), alike =>
                $"{table.Grid.Source}: {alike} are kept apart. If they are one, spell them one way."
            );
        }

        if (late is not null)
        {
            var stamped = late.Entries.ToHashSet();
            var names = form.IsLong
                ? form.Owners.Where(owner => owner.Entries.Any(stamped.Contains)).Select(owner => owner.Name!)
                : series.Select(one => one.Name);
            late.Warn(table.Grid.Source, Words.Few(names), remarks);
        }

        return series;
    }

    /// <summary>All the series, less any variable that cannot be read and that nothing uses.</summary>
    private List<DatedSeries> UsableSeries(TableForm form)
    {
        // Without a column of institutions, the headings of a firm table may be institutions too.
        var areVariables = IsFirm
            ? form.VariableColumn is null
                && (form.IsLong || form.Values.Exists(value => reading.Named.Contains(value.Name ?? "")))
            : !form.IsLong;
        bool IsOptional(NamedColumn column) => areVariables && column.Name is not null && !reading.MayUse(column.Name);
        var remarks = new Remarks();
        try
        {
            var series = Series(form, remarks);
            reading.Remarks.All.AddRange(remarks.All);
            return series;
        }
        catch (InputException) when (form.Values.Exists(IsOptional))
        {
            var faulty = form.Values.FindAll(column => IsOptional(column) && !CanRead(form with { Values = [column] }));
            reading.Remarks.NoteAbout("unused-columns", faulty.Select(column => Remarks.Quote(column.Name)), listed =>
                $"{Table.Grid.Source}: left out {listed}, which cannot be read as numbers and is not used."
            );
            return Series(form with { Values = [.. form.Values.Except(faulty)] }, reading.Remarks);
        }
    }

    private bool CanRead(TableForm form)
    {
        try
        {
            Series(form, new Remarks());
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private List<DatedSeries> Series(TableForm form, Remarks remarks)
    {
        List<int> columns = [.. form.Values.Concat(form.Extras).Select(value => value.Column)];
        var values = NumberColumns.Read(Table, columns, reading.Role, reading.Hints, remarks);

        // One column may hold several variables, each in its own unit.
        if (form.VariableColumn is null && !(form.IsLong && reading.Role == InputRole.State))
        {
            PerCentCells.Unify(Table, columns, values, remarks);
        }

        var origin = new SeriesOrigin(source.Name) { Sheet = Table.Grid.Sheet };
        var series = new List<DatedSeries>();
        foreach (var owner in form.Owners)
        {
            foreach (var variable in ByVariable(form.VariableColumn, owner))
            {
                var dates = DistinctDates(variable.Entries);
                foreach (var (index, column) in form.Values.Index())
                {
                    var whose = owner.Name ?? source.Owner;
                    var name = (IsFirm ? variable.Name ?? column.Name : column.Name ?? whose) ?? source.Name;
                    var longest = Math.Max(name.Length, whose?.Length ?? 0);
                    InputLimits.Check(Table.Grid.Source, longest, InputLimits.NameCharacters, "characters in a name");
                    var merged = OnePerDate(form, column.Column, variable.Entries, values[index], dates.Length);
                    series.Add(
                        new DatedSeries(name, source.Reference, dates, merged)
                        {
                            Institution = IsFirm ? whose : null,
                            Origin = origin with
                            {
                                IsNamedByTable = (column.Name ?? whose) is null,
                                Aliases = owner.Aliases,
                            },
                        }
                    );
                }
            }
        }

        foreach (var (index, extra) in form.Extras.Index())
        {
            var dates = DistinctDates(rows.ByDate);
            var merged = OnePerDate(form, extra.Column, rows.ByDate, values[form.Values.Count + index], dates.Length);
            series.Add(
                new DatedSeries(extra.Name!, source.Reference, dates, merged)
                {
                    Origin = origin with { IsExtra = true },
                }
            );
        }

        return series;
    }

    /// <summary>
    /// An owner's rows by the variable that a column names, in order of first appearance; else all as one.
    /// </summary>
    private IEnumerable<Owner> ByVariable(int? variableColumn, Owner owner)
    {
        if (variableColumn is not { } column)
        {
            return [owner with { Name = null }];
        }

        var labels = rows.LabelsOf(column);
        if (Array.FindIndex(owner.Entries, entry => labels.OfEntry[entry] == Labels.Blank) is >= 0 and var blank)
        {
            throw new InputException(
                "row-without-name",
                $"{Table.Place(Table.Rows[owner.Entries[blank]], column)}: the row has no name."
            );
        }

        return owner
            .Entries.GroupBy(entry => labels.OfEntry[entry])
            .OrderBy(group => group.Min())
            .Select(group => new Owner(labels.Names[group.Key], [.. group]));
    }

    private DateOnly[] DistinctDates(int[] entries)
    {
        var distinct = new DateOnly[entries.Length];
        var count = 0;
        foreach (var entry in entries)
        {
            if (count == 0 || distinct[count - 1] != rows.Dates[entry])
            {
                distinct[count++] = rows.Dates[entry];
            }
        }

        return distinct[..count];
    }

    /// <summary>A date may repeat if its values agree, or if only one of them is there.</summary>
    private double[] OnePerDate(TableForm form, int column, int[] entries, double[] values, int distinctDates)
    {
        var dates = rows.Dates;
        var merged = new double[distinctDates];
        var t = -1;
        var kept = -1;
        foreach (var entry in entries)
        {
            var isNewDate = kept < 0 || dates[entry] != dates[kept];
            if (isNewDate || double.IsNaN(values[kept]))
            {
                t += isNewDate ? 1 : 0;
                kept = entry;
                merged[t] = values[entry];
            }
            else if (!double.IsNaN(values[entry]) && values[entry] != values[kept])
            {
                var remedy = form.IsLong
                    ? "Keep one row for each date and name, or give --name-column if another column has the names."
                    : "Keep one row for each date, or give --name-column if a column says whose row it is.";
                throw new InputException(
                    DateConflictCode,
                    $"{Table.Place(Table.Rows[entry], column)}: the date {dates[entry]:O} has the value "
                        + $"{values[entry]} here "
                        + $"and {values[kept]} in {Table.Grid.RowName(Table.Rows[kept])}. {remedy}"
                );
            }
        }

        return merged;
    }
}
