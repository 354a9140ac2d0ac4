using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A column read as names, in any letter case.</summary>
/// <param name="Names">The distinct names, in order of first appearance.</param>
/// <param name="OfEntry">For each row of data, the index of its name, or <see cref="Blank"/>.</param>
internal sealed record Labels(List<string> Names, int[] OfEntry)
{
    public const int Blank = -1;

    /// <summary>Null if there are more names than the limit.</summary>
    public static Labels? Read(Table table, int column)
    {
        var labels = new Labels([], new int[table.Rows.Length]);
        var byName = new Dictionary<string, int>(Panel.NameComparer) { [""] = Blank };
        var byCell = new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();
        for (var entry = 0; entry < table.Rows.Length; entry++)
        {
            var cell = table.Grid[table.Rows[entry], column];
            if (!byCell.TryGetValue(cell, out var index))
            {
                var name = NameIn(cell);
                if (!byName.TryGetValue(name, out index))
                {
                    if (labels.Names.Count == InputLimits.Columns)
                    {
                        return null;
                    }

                    index = labels.Names.Count;
                    byName[name] = index;
                    labels.Names.Add(name);
                }

                byCell[cell] = index;
            }

            labels.OfEntry[entry] = index;
        }

        return labels;
    }

    /// <summary>
    /// A cell as a name. A code keeps its leading zeros, and loses what guards them from a spreadsheet, as in '000001
    /// and ="000001", and the .0 that pandas adds to a column with gaps.
    /// </summary>
    public static string NameIn(ReadOnlySpan<char> cell)
    {
        var code = cell switch
        {
            ['\'', .. var rest] => rest,
            ['=', '"', .. var rest, '"'] => rest,
            [.. var rest, '.', '0'] => rest,
            _ => [],
        };
        var isCode = !code.IsEmpty && !code.ContainsAnyExceptInRange('0', '9');
        return isCode ? code.ToString() : FormulaGuard.Remove(Input.Names.Tidy(cell));
    }

    /// <summary>Those of <paramref name="entries"/> that have each name, by its index.</summary>
    public int[][] Group(IEnumerable<int> entries)
    {
        var groups = new List<int>?[Names.Count];
        foreach (var entry in entries)
        {
            if (OfEntry[entry] != Blank)
            {
                (groups[OfEntry[entry]] ??= []).Add(entry);
            }
        }

        return Array.ConvertAll(groups, group => group?.ToArray() ?? []);
    }
}
