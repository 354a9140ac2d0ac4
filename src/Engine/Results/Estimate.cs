namespace CoVaR.Gpu;

/// <summary>A range of values.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
public readonly record struct Interval(double Lower, double Upper);

/// <summary>The posterior of one quantity, in the units of the data.</summary>
public readonly record struct Estimate
{
    /// <summary>The value at the posterior mode, found by optimisation.</summary>
    public double Map { get; internal init; }

    /// <summary>The posterior mean.</summary>
    public double Mean { get; internal init; }

    /// <summary>The posterior standard deviation.</summary>
    public double Sd { get; internal init; }

    /// <summary>The 95% highest posterior density interval. In the tails it covers the truth far less often than 95%.</summary>
    public Interval Hpd { get; internal init; }

    /// <summary>
    /// The 95% interval calibrated for repeated samples. Null for σ and s², and for a dynamic fit that estimates s² or hugs the data.
    /// </summary>
    public Interval? Calibrated { get; internal init; }

    /// <summary>The sd of the part of its error that all institutions share. It moves a total, and no rank.</summary>
    internal double SharedSd { get; init; }
}
