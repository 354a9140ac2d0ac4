using System.Globalization;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>Which of a table's leading columns tell one slice from the next.</summary>
internal enum SlicedBy
{
    Scenario,
    System,
    Institution,
    SystemAndInstitution,
    SystemAndYear,
}

/// <summary>
/// Names a slice: the rows that the page unpacks together. A part that does not apply is "". In a panel's tables the panel's folder stands
/// for the scenario, and in the history the year stands for the institution.
/// </summary>
internal readonly record struct SliceKey(string Scenario, string System, string Institution)
{
    public static SliceKey Of(RowKey series) => new(series.Scenario, series.System, series.Institution);

    /// <summary>The narrowest of the three, by which the page counts what it left out.</summary>
    public string Subject =>
        Institution.Length > 0 ? Institution
        : System.Length > 0 ? System
        : Scenario;
}

/// <summary>What the page takes from one table.</summary>
/// <param name="Table">The table.</param>
/// <param name="Title">What it holds, for a reader.</param>
/// <param name="SlicedBy">How it is cut.</param>
/// <param name="Share">The most of the page's room that it may fill.</param>
/// <param name="Required">The columns taken that are never empty, separated by spaces.</param>
/// <param name="Optional">The other columns taken.</param>
internal sealed record Excerpt(TableSchema Table, string Title, SlicedBy SlicedBy, double Share, string Required, string Optional = "")
{
    /// <summary>Whether an HPD interval is taken even where there is a calibrated one.</summary>
    public bool BothIntervals { get; init; }

    /// <summary>Further columns, which only some runs or versions write.</summary>
    public IReadOnlyList<string> WherePresent { get; init; } = [];

    private bool HasSystem => SlicedBy is not (SlicedBy.Scenario or SlicedBy.Institution);

    private bool HasInstitution => SlicedBy is SlicedBy.Institution or SlicedBy.SystemAndInstitution;

    public SliceKey KeyOf(TableReader row)
    {
        var key = new SliceKey(
            row.Text("scenario"),
            HasSystem ? row.Text("system") : "",
            HasInstitution ? row.Text("institution") : ""
        );
        return SlicedBy == SlicedBy.SystemAndYear
            ? key with { Institution = row.Date("date").GetValueOrDefault().Year.ToString(CultureInfo.InvariantCulture) }
            : key;
    }

    public SliceKey KeyOf(RowKey series) =>
        new(series.Scenario, HasSystem ? series.System : "", HasInstitution ? series.Institution : "");
}
