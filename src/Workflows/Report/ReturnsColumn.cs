using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>A cursor over a panel's returns that shows one series at a time, as the columns <c>date</c> and <c>value</c>.</summary>
internal sealed class ReturnsColumn : TableReader
{
    private DateOnly? date;
    private double? value;
    private string name = "";

    /// <summary>
    /// The rows of each named series of the file at <paramref name="path"/>, one series after another. Dates without a return are kept, as
    /// gaps.
    /// </summary>
    public static IEnumerable<TableReader> Rows(IEnumerable<TableReader> wide, string path, IReadOnlyList<string> names)
    {
        var dates = new List<DateOnly?>();
        var series = names.Select(name => (Name: name, Heading: FormulaGuard.Add(name), Values: new List<double?>())).ToList();
        foreach (var row in wide)
        {
            dates.Add(row.Date("date") ?? throw Damaged(path, $"row {dates.Count + 2}, column 'date' has no value."));
            foreach (var (_, heading, values) in series)
            {
                values.Add(
                    row.Number(heading) is var number and not double.NaN
                        ? number
                        : throw Damaged(path, $"row {dates.Count + 1}, column '{heading}' has no value.")
                );
            }
        }

        using var cursor = new ReturnsColumn();
        foreach (var (name, _, values) in series)
        {
            foreach (var point in dates.Zip(values))
            {
                (cursor.name, cursor.date, cursor.value) = (name, point.First, point.Second);
                yield return cursor;
            }
        }
    }

    public override IReadOnlyList<string> Columns => ["date", "value"];

    /// <summary>The series' name.</summary>
    public override string Text(string column) => name;

    public override double? Number(string column) => value;

    public override DateOnly? Date(string column) => date;

    public override void Dispose() { }

    protected override bool Next() => false;
}
