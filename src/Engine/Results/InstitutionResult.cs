namespace CoVaR.Gpu;

/// <summary>Everything estimated for one institution.</summary>
public sealed record InstitutionResult
{
    internal InstitutionResult() { }

    /// <summary>The institution.</summary>
    public string Institution { get; internal init; } = "";

    /// <summary>Its fits, by model, then equation, system and τ.</summary>
    public IReadOnlyList<FitSummary> Fits { get; internal init; } = [];

    /// <summary>Its measures, by model, then system and τ. A series is absent if one of its three fits was skipped or failed.</summary>
    public IReadOnlyList<RiskSeries> Series { get; internal init; } = [];
}
