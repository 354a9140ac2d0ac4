using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>One of a monitor's rankings at the date that leads, with the dates on either side.</summary>
internal sealed class MonitorMoment(SeriesKey key, MeasureInfo measure)
{
    /// <summary>The scenario, system, model and τ.</summary>
    public SeriesKey Key => key;

    /// <summary>The measure that is ranked.</summary>
    public MeasureInfo Measure => measure;

    public DateOnly Date { get; private set; }

    /// <summary>The rows of the history at <see cref="Date"/>, by rank.</summary>
    public List<TableRow> Now { get; private set; } = [];

    /// <summary>Those at the date before; none at the first.</summary>
    public List<TableRow> Before { get; private set; } = [];

    public DateOnly? NextDate { get; private set; }

    /// <summary>Each institution's mean in the following period.</summary>
    public Dictionary<string, double> Next { get; } = [];

    /// <summary>1 where a larger value means more risk, and −1 where a smaller one does.</summary>
    public int Riskier => RiskierIn(measure, key.Tau);

    public static int RiskierIn(MeasureInfo measure, double tau) => measure.LargestIsWorst(tau) ? 1 : -1;

    /// <summary>Every ranking that has a date by the one that leads.</summary>
    public static List<MonitorMoment> AllOf(StudyResults results)
    {
        var asOf = results.AsOf;
        var moments = new OrderedDictionary<SeriesKey, MonitorMoment>();
        foreach (var row in results.Rows("history").Concat(results.Rows("next_period")))
        {
            var key = row.Key() with { Institution = "" };
            var date = row.Date("date")!.Value;
            if (date > asOf || !row.Columns.Contains("rank"))
            {
                moments.GetValueOrDefault(key)?.AddLater(row, date);
                continue;
            }

            if (!moments.TryGetValue(key, out var moment))
            {
                moment = new MonitorMoment(key, results.Measures.First(known => known.Name == row.Text("measure")));
                moments[key] = moment;
            }

            moment.Add(row, date);
        }

        return [.. moments.Values];
    }

    private void Add(TableRow row, DateOnly date)
    {
        if (date != Date)
        {
            Before = Now;
            Now = [];
            Date = date;
        }

        Now.Add(row);
    }

    private void AddLater(TableRow row, DateOnly date)
    {
        NextDate ??= date;
        if (date == NextDate && row.Text("measure") == measure.Name)
        {
            Next[row.Text("institution")] = row.Value("mean");
        }
    }
}
