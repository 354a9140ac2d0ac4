namespace CoVaR.Gpu;

/// <summary>The results of <see cref="Estimator.Fit"/> or <see cref="Estimator.FitEach"/>.</summary>
public sealed record FitResult
{
    internal FitResult() { }

    /// <summary>Each institution's results, in the panel's order. Empty after <see cref="Estimator.FitEach"/>, which delivers them instead.</summary>
    public IReadOnlyList<InstitutionResult> Institutions { get; internal init; } = [];

    /// <summary>For each model, system and τ, the institutions from the most systemic to the least.</summary>
    public IReadOnlyList<RankingEntry> Ranking { get; internal init; } = [];

    /// <summary>Remarks about the settings. Those about one fit or series are with it.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The back end that ran.</summary>
    public BackendChoice Backend { get; internal init; } = new();
}

/// <summary>The results of <see cref="Estimator.Backtest"/>.</summary>
public sealed record BacktestResult
{
    internal BacktestResult() { }

    /// <summary>The forecasts and tests, by institution in the panel's order, then by equation, system, τ and forecaster.</summary>
    public IReadOnlyList<BacktestSeries> Series { get; internal init; } = [];

    /// <summary>Remarks about the settings. Those about one fit or series are with it.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The back end that ran.</summary>
    public BackendChoice Backend { get; internal init; } = new();
}
