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

    /// <summary>The dynamic model's β at this date; null for the static model.</summary>
    public Estimate? Beta { get; internal init; }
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

    /// <summary>The measures, oldest first, at each date from the institution's first observation to its last that has every regressor.</summary>
    public IReadOnlyList<RiskMeasures> Measures { get; internal init; } = [];

    /// <summary>VaR averaged over the dates.</summary>
    public Estimate AverageVar { get; internal init; }

    /// <summary>ΔCoVaR averaged over the dates.</summary>
    public Estimate AverageDeltaCovar { get; internal init; }

    /// <summary>β: the static coefficient, or the dynamic path averaged over the dates.</summary>
    public Estimate AverageBeta { get; internal init; }

    /// <summary>The period after the panel's last, when the lag is at least 1 and the institution is observed to the end.</summary>
    public RiskMeasures? Forecast { get; internal init; }

    /// <summary>The dates at which VaR lay below that of the next lower τ, before any rearrangement.</summary>
    public int VarCrossings { get; internal init; }

    /// <summary>The dates at which CoVaR lay below that of the next lower τ, before any rearrangement.</summary>
    public int CovarCrossings { get; internal init; }

    /// <summary>CoVaR regressed on the system's own VaR, with <see cref="FitSettings.CompareVar"/>.</summary>
    public VarComparison? CovarOnSystemVar { get; internal init; }

    /// <summary>ΔCoVaR regressed on the system's own VaR, with <see cref="FitSettings.CompareVar"/>.</summary>
    public VarComparison? DeltaCovarOnSystemVar { get; internal init; }
}
