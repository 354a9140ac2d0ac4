using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>The columns that lead most tables.</summary>
internal sealed record SeriesKey(string Scenario, string System, string Institution, string Model, double Tau);

/// <summary>Reads the cells that the views share.</summary>
internal static class Cells
{
    public static SeriesKey Key(this TableRow row) =>
        new(row.Text("scenario"), row.Text("system"), row.Text("institution"), row.Text("model"), row.Value("tau"));

    /// <summary>A number, with NaN for an empty cell.</summary>
    public static double Value(this TableRow row, string column) => row.Number(column) ?? double.NaN;

    /// <summary>The interval in the columns PREFIX_lower and PREFIX_upper.</summary>
    public static Interval Interval(this TableRow row, string prefix) =>
        new(row.Value($"{prefix}_lower"), row.Value($"{prefix}_upper"));

    /// <summary>One of the folder's measures.</summary>
    public static MeasureInfo Measure(this StudyResults results, string name) =>
        results.Measures.FirstOrDefault(measure => measure.Name == name)
        ?? throw new InputException($"{results.Folder} is not as covar wrote it: run.json lacks the measure '{name}'.");

    /// <summary>The name of a table's file, without its folder.</summary>
    public static string FileName(this StudyResults results, string table) => Path.GetFileName(results.Tables[table]);
}
