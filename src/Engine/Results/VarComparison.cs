namespace CoVaR.Gpu;

/// <summary>The least-squares line measure = δ₀ + δ₁·(the system's VaR), through the posterior modes at each date.</summary>
public sealed record VarComparison
{
    internal VarComparison() { }

    /// <summary>The intercept δ₀.</summary>
    public double Delta0 { get; internal init; }

    /// <summary>The slope δ₁.</summary>
    public double Delta1 { get; internal init; }

    /// <summary>The standard error of δ₁, robust to autocorrelation.</summary>
    public double StandardError { get; internal init; }

    /// <summary>The two-sided p-value of δ₁ = 1.</summary>
    public double PValue { get; internal init; }
}
