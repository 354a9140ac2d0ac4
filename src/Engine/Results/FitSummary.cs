namespace CoVaR.Gpu;

/// <summary>Which quantile regression a fit is.</summary>
public enum Equation
{
    /// <summary>The institution's τ quantile.</summary>
    Var,

    /// <summary>The institution's median.</summary>
    Median,

    /// <summary>The system's τ quantile, given the institution's return.</summary>
    Covar,

    /// <summary>The system's own τ quantile.</summary>
    System,

    /// <summary>The system's τ quantile, given that the institution is at or beyond its VaR.</summary>
    CovarExceedance,
}

/// <summary>How a fit ended.</summary>
public enum FitStatus
{
    /// <summary>It converged.</summary>
    Ok,

    /// <summary>It has results, but its chains did not pass the convergence checks.</summary>
    Unconverged,

    /// <summary>Its data cannot support it.</summary>
    Skipped,

    /// <summary>Its arithmetic broke down.</summary>
    Failed,
}

/// <summary>One quantile regression and its posterior.</summary>
public sealed record FitSummary
{
    internal FitSummary() { }

    /// <summary>The system, or null for <see cref="Equation.Var"/> and <see cref="Equation.Median"/>, which serve every system.</summary>
    public string? System { get; internal init; }

    /// <summary>The institution, or null for a <see cref="Equation.System"/> fit that serves them all.</summary>
    public string? Institution { get; internal init; }

    /// <summary>The model.</summary>
    public QuantileModel Model { get; internal init; }

    /// <summary>The quantile level; 0.5 for <see cref="Equation.Median"/>.</summary>
    public double Tau { get; internal init; }

    /// <summary>The equation.</summary>
    public Equation Equation { get; internal init; }

    /// <summary>How the fit ended.</summary>
    public FitStatus Status { get; internal init; }

    /// <summary>Why the status is not <see cref="FitStatus.Ok"/>, and any warning, with advice. Empty when there is nothing to say.</summary>
    public string Message => string.Join("; ", Notices.Select(notice => notice.Message));

    /// <summary>The remarks that make up <see cref="Message"/>, each with its code.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The dates with a response and every regressor.</summary>
    public int Observations { get; internal init; }

    /// <summary>The number of chains.</summary>
    public int Chains { get; internal init; }

    /// <summary>Draws kept from each chain.</summary>
    public int Draws { get; internal init; }

    /// <summary>Sweeps for each draw kept.</summary>
    public int Thin { get; internal init; }

    /// <summary>The share of observations below the posterior mean of the quantile; null without results.</summary>
    public double? HitRate { get; internal init; }

    /// <summary>
    /// Where levels are pooled, how far the fit leaned on the centre of the distribution: from 0, all from its own level, to 1.
    /// Otherwise null.
    /// </summary>
    public double? Leaning { get; internal init; }

    /// <summary>The parameters; none if the fit was skipped or failed.</summary>
    public IReadOnlyList<ParameterSummary> Parameters { get; internal init; } = [];

    /// <summary>A rank plot of the parameter with the lowest bulk ESS; null without results.</summary>
    internal RankPlot? RankPlot { get; init; }
}

/// <summary>For each chain (or group of chains, so at most 8), how many of its draws fall in each tenth of all the draws.</summary>
internal sealed record RankPlot(string Parameter, int[][] Counts);
