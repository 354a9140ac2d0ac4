namespace CoVaR.Gpu;

/// <summary>One parameter of a fit. A diagnostic is null where the chains are too short for it.</summary>
public sealed record ParameterSummary
{
    internal ParameterSummary() { }

    /// <summary><c>intercept</c>, a regressor's name, <c>beta</c>, <c>sigma</c>, <c>s2_level</c> or <c>s2_beta</c>.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The posterior.</summary>
    public Estimate Estimate { get; internal init; }

    /// <summary>The Monte Carlo standard error of the mean.</summary>
    public double? Mcse { get; internal init; }

    /// <summary>Rank-normalised split R-hat, or nested R-hat with superchains.</summary>
    public double? Rhat { get; internal init; }

    /// <summary>The bulk effective sample size.</summary>
    public double? EssBulk { get; internal init; }

    /// <summary>The tail effective sample size.</summary>
    public double? EssTail { get; internal init; }

    /// <summary>Geweke's z of the first chain.</summary>
    public double? GewekeZ { get; internal init; }

    /// <summary>The draws, chain after chain, when <see cref="FitSettings.KeepDraws"/> is set; otherwise empty.</summary>
    public IReadOnlyList<double> Draws { get; internal init; } = [];
}
