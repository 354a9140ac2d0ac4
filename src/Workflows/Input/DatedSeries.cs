namespace CoVaR.Gpu.Workflows.Input;

/// <summary>A series as a file gives it: one entry a row, on strictly increasing dates, with NaN where the row has no value.</summary>
/// <param name="Name">The series or variable.</param>
/// <param name="Source">The file, for messages.</param>
/// <param name="Dates">The series of one wide file share this array.</param>
/// <param name="Values">By date.</param>
internal sealed record DatedSeries(string Name, string Source, DateOnly[] Dates, double[] Values)
{
    /// <summary>The institution that a firm variable belongs to.</summary>
    public string? Institution { get; init; }

    public SeriesOrigin Origin { get; init; } = new("");

    /// <summary>The series on exactly these dates, missing where it has no entry.</summary>
    public DatedSeries On(DateOnly[] dates) =>
        this with
        {
            Dates = dates,
            Values = Array.ConvertAll(dates, date => Array.BinarySearch(Dates, date) is >= 0 and var t ? Values[t] : double.NaN),
        };

    /// <summary>The entries that have a value.</summary>
    public DatedSeries Observed()
    {
        if (!Array.Exists(Values, double.IsNaN))
        {
            return this;
        }

        return this with
        {
            Dates = [.. Dates.Where((_, t) => !double.IsNaN(Values[t]))],
            Values = Array.FindAll(Values, value => !double.IsNaN(value)),
        };
    }
}
