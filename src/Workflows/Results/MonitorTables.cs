using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>The tables that only a monitor has. Each has a date, by which an update tells old rows from new.</summary>
internal static class MonitorTables
{
    /// <summary>The status of a window that ends before its institution has enough data.</summary>
    public const string Early = "early";

    private static readonly TableColumn[] KeyAndDate = [.. Tables.Measures.Columns.TakeWhile(IsBeforeMeasure)];

    /// <summary>How each window ended, by its worst fit. Its date is the first that it measures.</summary>
    public static TableSchema Windows { get; } =
        new(
            "windows",
            [
                .. KeyAndDate,
                new("fitted_to", CellType.Date),
                new("observations", CellType.Count),
                Text("equation"),
                Text("status"),
                Text("message"),
            ]
        );

    /// <summary>A fit's table of notices, with the date of each.</summary>
    public static TableSchema Notices { get; } =
        new("notices", [.. KeyAndDate, Text("equation"), Text("code"), Text("message")]);

    /// <summary>What ranks and totals need beside each row of the measures. It exists only inside parts.</summary>
    public static TableSchema Errors { get; } = new("errors", [Text("status"), new("shared_sd", CellType.Number)]);

    private static bool IsBeforeMeasure(TableColumn column) => column.Name != "measure";

    private static TableColumn Text(string name) => new(name, CellType.Text);
}
