using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>The dates and series of a stored panel's returns.</summary>
internal sealed record PanelOutline(DateOnly[] Dates, IReadOnlySet<string> Series)
{
    /// <summary>What one step between dates is called.</summary>
    public string Period =>
        Spacing.Describe(Spacing.Of(Dates)) switch
        {
            "daily" => "day",
            "weekly" => "week",
            "monthly" => "month",
            "quarterly" => "quarter",
            _ => "period",
        };

    /// <summary>Each panel of the run, by its folder.</summary>
    /// <exception cref="InputException">A panel's returns are missing or damaged.</exception>
    public static Dictionary<string, PanelOutline> AllOf(ResultFolder folder) =>
        folder.Record.Scenarios.Select(scenario => scenario.Panel).Distinct()
            .ToDictionary(panel => panel, panel => Of(folder, panel));

    public static IEnumerable<TableReader> Rows(string path) =>
        TableReader.Rows(() => File.OpenRead(path), TableFormat.Csv, path);

    /// <summary>Whether this system was built from the institutions, and so has no returns in the panel.</summary>
    public bool Builds(string system) =>
        system is Data.BuiltSystems.Others or Data.BuiltSystems.Portfolio && !Series.Contains(system);

    private static PanelOutline Of(ResultFolder folder, string panel)
    {
        var path = folder.PathOfKept($"{panel}/{PreparedFiles.Returns}");
        var dates = new List<DateOnly>();
        HashSet<string>? series = null;
        foreach (var row in Rows(path))
        {
            series ??= [.. row.Columns.Select(FormulaGuard.Remove)];
            dates.Add(
                row.Date("date") ?? throw TableReader.Damaged(path, $"row {dates.Count + 2}, column 'date' has no value.")
            );
        }

        return new PanelOutline([.. dates], series ?? []);
    }
}
