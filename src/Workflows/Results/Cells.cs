using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>The columns that lead most tables. A system or institution is "" where a row serves them all.</summary>
internal sealed record RowKey(string Scenario, string System, string Institution, string Model, double Tau);

/// <summary>Writes and reads the groups of cells that several tables share.</summary>
internal static class Cells
{
    private static readonly string[] UnnamedEstimate = Tables.EstimateColumns(null);

    public static TableWriter Key(this TableWriter table, RowKey key) =>
        table.TryRepeatLead(key)
            ? table
            : table.Text(key.Scenario).Text(key.System).Text(key.Institution).Text(key.Model).Number(key.Tau).KeepLead(key);

    public static RowKey Key(this TableReader row) =>
        new(row.Text("scenario"), row.Text("system"), row.Text("institution"), row.Text("model"), row.Value("tau"));

    public static TableWriter CountOrEmpty(this TableWriter table, long? count) =>
        count is { } known ? table.Count(known) : table.Empty();

    public static TableWriter Estimate(this TableWriter table, Estimate? estimate) =>
        estimate is { } known ? table.Estimate(known) : table.Empty().Empty().Empty().Empty().Empty().Empty().Empty();

    public static TableWriter Estimate(this TableWriter table, in Estimate estimate)
    {
        var hpd = estimate.Hpd;
        var calibrated = estimate.Calibrated ?? new Interval(double.NaN, double.NaN);
        return table.Numbers([estimate.Map, estimate.Mean, estimate.Sd, hpd.Lower, hpd.Upper, calibrated.Lower, calibrated.Upper]);
    }

    /// <summary>The estimate in the columns that <see cref="Tables.EstimateColumns"/> gives for this name.</summary>
    public static Estimate Estimate(this TableReader row, string? name = null)
    {
        var cells = Array.ConvertAll(name is null ? UnnamedEstimate : Tables.EstimateColumns(name), row.Value);
        return new Estimate
        {
            Map = cells[0],
            Mean = cells[1],
            Sd = cells[2],
            Hpd = new(cells[3], cells[4]),
            Calibrated = double.IsNaN(cells[5]) ? null : new Interval(cells[5], cells[6]),
        };
    }

    /// <summary>A number, with NaN for an empty cell.</summary>
    public static double Value(this TableReader row, string column) => row.Number(column) ?? double.NaN;
}
