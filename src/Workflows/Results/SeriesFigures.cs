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

/// <summary>What the tables that compare institutions need of one series.</summary>
/// <param name="Key">The series.</param>
/// <param name="Status">"ok", or "unconverged" if a fit behind it is.</param>
internal sealed record SeriesFigures(RowKey Key, string Status)
{
    /// <summary>Each measure that it has. A count of 0 dates means that only the last is known.</summary>
    public Dictionary<string, Figures> ByMeasure { get; } = [];

    /// <summary>
    /// The measure that is ranked, at those of the two dates around <c>--as-of</c> at which it has one.
    /// </summary>
    public Dictionary<Moment, DatedEstimate> Dated { get; } = [];

    public Estimate? Average(string measure) => ByMeasure.GetValueOrDefault(measure)?.Average;
}
