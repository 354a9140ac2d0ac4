using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Gives each firm variable its institution, under the name that the returns have. A table with no column of
/// institutions is one variable with a column for each, or one institution with a column for each variable.
/// </summary>
internal sealed class FirmTables(List<DatedSeries> returns, Remarks remarks)
{
    private readonly HashSet<string> institutions = returns.Select(one => one.Name).ToHashSet(Panel.NameComparer);

    private readonly ILookup<string, DatedSeries> byAlias = returns
        .DistinctBy(one => one.Name, Panel.NameComparer)
        .SelectMany(one => one.Origin.Aliases, (one, alias) => KeyValuePair.Create(alias, one))
        .ToLookup(pair => pair.Key, pair => pair.Value, Panel.NameComparer);

    public List<DatedSeries> Assign(List<DatedSeries> firm)
    {
        var assigned = new List<DatedSeries>();
        var unmatched = new List<string>();
        foreach (var table in firm.GroupBy(one => one.Source).Select(table => table.ToList()))
        {
            var series = table[0].Institution is null
                ? AsOneVariable(table) ?? AsOneInstitution(table)
                : UnderKnownNames(table);
            assigned.AddRange(series ?? []);
            unmatched.AddRange(series is null ? [table[0].Source] : []);
        }

        InputException.Unless(
            assigned.Count > 0 || unmatched.Count == 0,
            "no-institutions",
            $"{Words.Few(unmatched)} has no column of institutions, and neither its name nor its headings are among "
                + "the returns "
                + $"({Words.Few(institutions)}). Name that column with --name-column, or the file after its "
                + "institution, "
                + "or each column after its institution."
        );
        remarks.WarnAbout("firm-table-left-out", unmatched, listed =>
            $"Left out {listed}, which has no column of institutions, and whose name and headings are not among "
            + "the returns."
        );
        return assigned;
    }

    private List<DatedSeries>? AsOneVariable(List<DatedSeries> table)
    {
        var names = Matched(table.ConvertAll(one => one.Name));
        var matches = names.Count(institutions.Contains);

        // A firm's own file may have a variable that is also somebody's ticker.
        if (matches == 0 || (2 * matches <= names.Count && NamedBy(table[0].Origin.TableName) is not null))
        {
            return null;
        }

        var variable = table[0].Origin.TableName;
        remarks.Note(
            "firm-variable-table",
            $"{table[0].Source}: read as the firm variable '{variable}', with a column for each institution."
        );
        return [.. table.Zip(names, (one, name) => one with { Name = variable, Institution = name })];
    }

    private List<DatedSeries>? AsOneInstitution(List<DatedSeries> table) =>
        NamedBy(table[0].Origin.TableName) is { } name
            ? table.ConvertAll(one => one with { Institution = name })
            : null;

    private List<DatedSeries> UnderKnownNames(List<DatedSeries> table)
    {
        var owners = table.DistinctBy(one => one.Institution, Panel.NameComparer).ToList();
        var names = Matched(owners.ConvertAll(one => one.Institution!));
        var known = new Dictionary<string, string>(Panel.NameComparer);
        foreach (var (owner, name) in owners.Zip(names))
        {
            known[owner.Institution!] = institutions.Contains(name) ? name : ByAlias(owner) ?? name;
        }

        // What passed for the column of institutions may hold a currency or a unit.
        var isStranger = owners.Count == 1 && !institutions.Contains(known.Values.Single());
        if (isStranger && (AsOneVariable(table) ?? AsOneInstitution(table)) is { } own)
        {
            return own;
        }

        var changed = known.Where(pair => pair.Key != pair.Value && institutions.Contains(pair.Value));
        remarks.NoteAbout("firm-names-matched", changed.Select(pair => $"{pair.Key} for {pair.Value}"), listed =>
            $"{table[0].Source}: took {listed}."
        );
        return table.ConvertAll(one => one with { Institution = known[one.Institution!] });
    }

    /// <summary>
    /// The names as they are or without their shared wording, whichever finds more of the institutions.
    /// </summary>
    private IReadOnlyList<string> Matched(List<string> names) =>
        SharedWording
            .Of(names)
            .Select(way => (IReadOnlyList<string>)way.Names)
            .Prepend(names)
            .MaxBy(way => way.Count(institutions.Contains))!;

    /// <summary>
    /// By a permanent identifier, or else by a former name, unless such an identifier says otherwise.
    /// </summary>
    private string? ByAlias(DatedSeries firm)
    {
        static IEnumerable<string> Codes(DatedSeries series) =>
            series.Origin.Aliases.Where(alias => alias.Contains('=', StringComparison.Ordinal));
        static IEnumerable<string> Kinds(DatedSeries series) => Codes(series).Select(code => code.Split('=')[0]);
        var byCode = Codes(firm).SelectMany(code => byAlias[code]).Select(one => one.Name).Distinct().ToList();
        var byName = byAlias[firm.Institution!]
            .Where(one => !Kinds(one).Intersect(Kinds(firm)).Any())
            .Select(one => one.Name)
            .ToList();
        return (byCode.Count > 0 ? byCode : byName) is [var only] ? only : null;
    }

    /// <summary>
    /// The institution that a file or a sheet is called after, as ALDR_quarterly is. Of several, the longest name.
    /// </summary>
    private string? NamedBy(string tableName)
    {
        if (institutions.TryGetValue(tableName, out var same))
        {
            return same;
        }

        static string Spaced(string name) => $" {name.Replace('_', ' ').Replace('-', ' ')} ";
        bool IsIn(string name) =>
            Spaced(tableName)
                .Contains(
                    Spaced(name),
                    name.Length > 2 ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal
                );
        var inside = institutions.Where(IsIn).OrderByDescending(name => name.Length).ToList();
        return
            inside is [var longest, ..]
            && inside.TrueForAll(name => longest.Contains(name, StringComparison.OrdinalIgnoreCase))
            ? longest
            : null;
    }
}
