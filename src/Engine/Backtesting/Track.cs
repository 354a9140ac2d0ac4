namespace CoVaR.Gpu.Backtesting;

/// <summary>One quantile to forecast: the institution's, or the system's under the equation's condition.</summary>
internal sealed record Target(Equation Equation, Series Institution, Series? System, double Tau);

/// <summary>One forecaster's forecasts of one target, window by window.</summary>
internal sealed record Track(Target Target, Forecaster Forecaster, IReadOnlyList<WindowForecasts> Windows);
