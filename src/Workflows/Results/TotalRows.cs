using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Writes rows of <see cref="Tables.Totals"/>.</summary>
internal static class TotalRows
{
    /// <summary>The whole system's row, then each group's by name.</summary>
    public static void Write(TableWriter table, CrossSection section)
    {
        var figures = section.ByName();
        Write(table, section, "", figures);
        var groups = figures.Where(figure => figure.Group.Length > 0).GroupBy(figure => figure.Group);
        foreach (var group in groups.OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            Write(table, section, group.Key, group);
        }
    }

    private static void Write(TableWriter table, CrossSection section, string group, IEnumerable<Figure> members)
    {
        Estimate[] values = [.. members.Select(figure => figure.Value)];
        var total = Totals.Of(values, section.Measure);
        table
            .Text(section.Key.Scenario)
            .Text(section.Key.System)
            .Text(section.Key.Model)
            .Number(section.Key.Tau)
            .Date(section.Date)
            .Text(group)
            .Text(section.Measure.Name)
            .Text(Totals.IsSum(section.Measure) ? "sum" : "mean")
            .Count(values.Length)
            .Number(total.Value)
            .Number(total.Interval.Lower)
            .Number(total.Interval.Upper)
            .EndRow();
    }
}
