namespace CoVaR.Gpu;

/// <summary>The risk measures at one date, in the units of the returns. A loss is negative.</summary>
public readonly record struct RiskMeasures
{
    /// <summary>The date.</summary>
    public DateOnly Date { get; internal init; }

    /// <summary>The institution's τ quantile.</summary>
    public Estimate Var { get; internal init; }

    /// <summary>The system's τ quantile when the institution is at its VaR.</summary>
    public Estimate Covar { get; internal init; }

    /// <summary>How far the system's τ quantile moves when the institution goes from its median to its VaR.</summary>
    public Estimate DeltaCovar { get; internal init; }

    /// <summary>β at this date; null for the static model.</summary>
    public Estimate? Beta { get; internal init; }
}

/// <summary>One measure of a <see cref="RiskSeries"/>.</summary>
public sealed record MeasureSeries
{
    internal MeasureSeries() { }

    /// <summary>
    /// Those of the series' dates at which it is given. A measure in money lacks any without a size, and the static model's β,
    /// which does not move, has none.
    /// </summary>
    public IReadOnlyList<DateOnly> Dates { get; internal init; } = [];

    /// <summary>The measure at each of <see cref="Dates"/>.</summary>
    public IReadOnlyList<Estimate> ByDate { get; internal init; } = [];

    /// <summary>The measure averaged over the dates.</summary>
    public Estimate Average { get; internal init; }

    /// <summary>The measure in the period after the panel's last, where the series has a forecast.</summary>
    public Estimate? Forecast { get; internal init; }

    /// <summary>The dates that the average covers.</summary>
    internal DateSpan Averaged { get; init; }
}

/// <summary>One institution's effect on one system, under one model, at one τ.</summary>
public sealed record RiskSeries
{
    internal RiskSeries() { }

    /// <summary>The system.</summary>
    public string System { get; internal init; } = "";

    /// <summary>The institution.</summary>
    public string Institution { get; internal init; } = "";

    /// <summary>The model.</summary>
    public QuantileModel Model { get; internal init; }

    /// <summary>The quantile level.</summary>
    public double Tau { get; internal init; }

    /// <summary>Whether all three fits behind the measures converged.</summary>
    public bool Converged { get; internal init; }

    /// <summary>
    /// The dates measured, oldest first: those from the institution's first observation to its last that have every regressor.
    /// Where β moves, they stay within the system's first and last too.
    /// </summary>
    public IReadOnlyList<DateOnly> Dates { get; internal init; } = [];

    /// <summary>Every measure by name: <c>var</c>, <c>covar</c>, <c>delta_covar</c>, <c>beta</c>, then any further ones asked for.</summary>
    public IReadOnlyDictionary<string, MeasureSeries> ByMeasure { get; internal init; } = new Dictionary<string, MeasureSeries>();

    /// <summary>Doubts about the measures, beyond those that the fits carry.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>VaR, CoVaR, ΔCoVaR and β at each of <see cref="Dates"/>.</summary>
    public IReadOnlyList<RiskMeasures> Measures =>
        new ComputedList<RiskMeasures>(
            Dates.Count,
            index => MeasuresAt(Dates[index], measure => measure.ByDate.Count == 0 ? null : measure.ByDate[index])
        );

    /// <summary>VaR averaged over the dates.</summary>
    public Estimate AverageVar => ByMeasure["var"].Average;

    /// <summary>ΔCoVaR averaged over the dates.</summary>
    public Estimate AverageDeltaCovar => ByMeasure["delta_covar"].Average;

    /// <summary>β: the static coefficient, or its path averaged over the dates.</summary>
    public Estimate AverageBeta => ByMeasure["beta"].Average;

    /// <summary>The period after the panel's last, when the lag is at least 1 and the institution is observed to the end.</summary>
    public RiskMeasures? Forecast => ForecastDate is { } date ? MeasuresAt(date, measure => measure.Forecast) : null;

    /// <summary>The dates at which VaR lay below that of the next lower τ, before any rearrangement.</summary>
    public int VarCrossings { get; internal init; }

    /// <summary>The dates at which CoVaR lay below that of the next lower τ, before any rearrangement.</summary>
    public int CovarCrossings { get; internal init; }

    /// <summary>CoVaR regressed on the system's own VaR, with <see cref="FitSettings.CompareVar"/>.</summary>
    public VarComparison? CovarOnSystemVar { get; internal init; }

    /// <summary>ΔCoVaR regressed on the system's own VaR, with <see cref="FitSettings.CompareVar"/>.</summary>
    public VarComparison? DeltaCovarOnSystemVar { get; internal init; }

    internal DateOnly? ForecastDate { get; init; }

    /// <summary>In a monitor's window, the doubts date by date. Gathered, they would depend on which dates are computed.</summary>
    internal IReadOnlyList<Doubt> Doubts { get; init; } = [];

    private RiskMeasures MeasuresAt(DateOnly date, Func<MeasureSeries, Estimate?> value) =>
        new()
        {
            Date = date,
            Var = value(ByMeasure["var"])!.Value,
            Covar = value(ByMeasure["covar"])!.Value,
            DeltaCovar = value(ByMeasure["delta_covar"])!.Value,
            Beta = value(ByMeasure["beta"]),
        };
}

/// <summary>Some dates, told by the first, the last and their number.</summary>
internal readonly record struct DateSpan(DateOnly First, DateOnly Last, int Count);
