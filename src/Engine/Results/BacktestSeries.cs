namespace CoVaR.Gpu;

/// <summary>A quantile forecast made from earlier dates only, beside the return that followed.</summary>
/// <param name="Date">The date forecast.</param>
/// <param name="Forecast">The forecast quantile.</param>
/// <param name="Realised">The return at that date.</param>
public readonly record struct QuantileForecast(DateOnly Date, double Forecast, double Realised);

/// <summary>What makes a backtest's forecasts.</summary>
public enum Forecaster
{
    /// <summary>The static model's posterior mean.</summary>
    Static,

    /// <summary>The dynamic model's posterior mean.</summary>
    Dynamic,

    /// <summary>Historical simulation: the window's sample quantile.</summary>
    Historical,

    /// <summary>The volatility model's posterior mean.</summary>
    Volatility,

    /// <summary>GJR-GARCH with filtered historical simulation, and for the system DCC with Student's t.</summary>
    Garch,
}

/// <summary>The forecasts of one equation by one forecaster, and their tests. A p-value is null where its test is undefined.</summary>
public sealed record BacktestSeries
{
    internal BacktestSeries() { }

    /// <summary>The system, or null for <see cref="Equation.Var"/>.</summary>
    public string? System { get; internal init; }

    /// <summary>The institution.</summary>
    public string Institution { get; internal init; } = "";

    /// <summary>What made the forecasts.</summary>
    public Forecaster Forecaster { get; internal init; }

    /// <summary>The quantile level.</summary>
    public double Tau { get; internal init; }

    /// <summary>
    /// What is forecast. <see cref="Equation.Covar"/> is the system's quantile at the institution's realised return.
    /// <see cref="Equation.CovarExceedance"/> is forecast for every date, and judged on the dates of distress.
    /// </summary>
    public Equation Equation { get; internal init; }

    /// <summary>The worst status of any window's fit. Windows that end before the institution has enough data do not count.</summary>
    public FitStatus Status { get; internal init; }

    /// <summary>Why the status is not <see cref="FitStatus.Ok"/>, and any warning about the forecasts.</summary>
    public string Message => string.Join("; ", Notices.Select(notice => notice.Message));

    /// <summary>The remarks that make up <see cref="Message"/>, each with its code.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The forecasts, oldest first.</summary>
    public IReadOnlyList<QuantileForecast> Forecasts { get; internal init; } = [];

    /// <summary>The share of returns below their forecast; null without forecasts.</summary>
    public double? HitRate { get; internal init; }

    /// <summary>The mean pinball loss; null without forecasts.</summary>
    public double? Pinball { get; internal init; }

    /// <summary>The p-value of Kupiec's test that the hit rate is τ.</summary>
    public double? KupiecP { get; internal init; }

    /// <summary>The p-value of Christoffersen's test that hits come at rate τ and independently.</summary>
    public double? ChristoffersenP { get; internal init; }

    /// <summary>The p-value of Engle and Manganelli's test that neither earlier hits nor the forecast predict a hit.</summary>
    public double? DynamicQuantileP { get; internal init; }

    /// <summary>For the system's equations: the dates of distress, on which the institution breached this forecaster's VaR.</summary>
    public int? DistressForecasts { get; internal init; }

    /// <summary>The share of those dates with the system's return below its forecast.</summary>
    public double? DistressHitRate { get; internal init; }

    /// <summary>The p-value of the binomial test that this share is τ.</summary>
    public double? DistressP { get; internal init; }

    /// <summary>For <see cref="Equation.CovarExceedance"/>: the p-value of Fissler and Hoga's test that it and VaR are both calibrated.</summary>
    public double? CalibrationP { get; internal init; }

    /// <summary>Comparisons with each other forecaster.</summary>
    public IReadOnlyList<ForecastComparison> Comparisons { get; internal init; } = [];
}

/// <summary>
/// The Diebold-Mariano test of equal pinball loss, on the dates that both forecast. For <see cref="Equation.CovarExceedance"/> it
/// is Fissler and Hoga's test, whose statistic is never negative: a small p-value says that the VaR scores differ, or else that
/// this series' CoVaR score is the better.
/// </summary>
public sealed record ForecastComparison
{
    internal ForecastComparison() { }

    /// <summary>The other forecaster.</summary>
    public Forecaster Against { get; internal init; }

    /// <summary>The statistic; negative when this series has the smaller loss.</summary>
    public double Statistic { get; internal init; }

    /// <summary>The two-sided p-value.</summary>
    public double PValue { get; internal init; }
}
