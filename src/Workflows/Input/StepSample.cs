namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// A table's numbers on pairs of consecutive dates, spread over the whole of it: enough to see how its columns behave,
/// at a cost that does not grow with the file. A cell that is no number is passed over.
/// </summary>
internal sealed class StepSample
{
    private const int MostSteps = 150;
    private const int MostOwners = 10;
    private const int StepsForDecimalMark = 20;

    private readonly DatedTable rows;
    private readonly MissingMarks missing;
    private readonly List<int> before = [];
    private readonly List<int> after = [];
    private readonly Dictionary<int, Steps> columns = [];
    private readonly DecimalMark mark;

    public StepSample(DatedTable rows, List<Owner> owners, IReadOnlyList<int> numbers, Reading reading)
    {
        this.rows = rows;
        missing = reading.Missing;
        var sampled = owners.Take(MostOwners).ToList();
        foreach (var entries in sampled.Select(owner => owner.Entries))
        {
            // From the last step backwards, so that the first in the sample is the latest.
            var stride = 1 + ((entries.Length - 1) * sampled.Count / (MostSteps + 1));
            for (var at = entries.Length - 1; at > 0; at -= stride)
            {
                if (rows.Dates[entries[at - 1]] < rows.Dates[entries[at]])
                {
                    before.Add(entries[at - 1]);
                    after.Add(entries[at]);
                }
            }
        }

        int Readable(DecimalMark tried) =>
            numbers.Sum(column =>
                after.Take(StepsForDecimalMark).Count(entry => !double.IsNaN(Parse(entry, column, tried)))
            );
        mark = Readable(DecimalMark.Comma) > Readable(DecimalMark.Point) ? DecimalMark.Comma : DecimalMark.Point;
    }

    public int Count => after.Count;

    public Steps this[int column]
    {
        get
        {
            if (!columns.TryGetValue(column, out var steps))
            {
                steps = new Steps(
                    [.. before.Select(entry => Parse(entry, column, mark))],
                    [.. after.Select(entry => Parse(entry, column, mark))]
                );
                columns[column] = steps;
            }

            return steps;
        }
    }

    private double Parse(int entry, int column, DecimalMark tried)
    {
        var isStored = rows.Table.Grid.IsStoredAsNumber(rows.Table.Rows[entry], column);
        return
            NumberText.Parse(rows[entry, column], isStored ? DecimalMark.Point : tried) is { } value
            && !missing.Contains(value)
            ? value
            : double.NaN;
    }
}
