using CoVaR.Gpu.Risk;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>The time that a row of <see cref="Tables.Figures"/> is about.</summary>
internal enum Moment
{
    /// <summary>All of the series' dates.</summary>
    Average,

    /// <summary>Its last date.</summary>
    Last,

    /// <summary>The date that <c>--as-of</c> picks.</summary>
    Chosen,

    /// <summary>The date before that.</summary>
    Before,
}

/// <summary>A measure's value at one date.</summary>
internal sealed record DatedEstimate(DateOnly Date, Estimate Value);

/// <summary>
/// What the tables that compare institutions need of one series. A large network has them all in memory at once, so
/// they hold no dictionary.
/// </summary>
/// <param name="key">The series.</param>
/// <param name="status">"ok", or "unconverged" if a fit behind it is.</param>
internal sealed class SeriesFigures(RowKey key, string status)
{
    private KeyValuePair<string, Figures>[] measures = [];

    public RowKey Key => key;

    public string Status => status;

    /// <summary>The measure that is ranked, at the date that <c>--as-of</c> picks, if it has a value there.</summary>
    public DatedEstimate? Chosen { get; set; }

    /// <summary>The same at the date before.</summary>
    public DatedEstimate? Before { get; set; }

    public void Add(string measure, Figures figures) => measures = [.. measures, new(measure, figures)];

    /// <summary>Null if it lacks the measure. A count of 0 dates means that only the last is known.</summary>
    public Figures? Of(string measure)
    {
        foreach (var (name, figures) in measures)
        {
            if (name == measure)
            {
                return figures;
            }
        }

        return null;
    }

    public Estimate? Average(string measure) => Of(measure)?.Average;

    public Dictionary<string, Figures> ByMeasure() => new(measures);
}
