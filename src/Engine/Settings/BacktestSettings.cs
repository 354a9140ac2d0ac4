namespace CoVaR.Gpu;

/// <summary>The windows of a backtest.</summary>
public sealed record BacktestSettings
{
    /// <summary>The first date to forecast. Default: the first after <see cref="Window"/> periods, or else half-way through the panel.</summary>
    public DateOnly? Start { get; init; }

    /// <summary>Periods in a rolling window. Default: an expanding window.</summary>
    public int? Window { get; init; }

    /// <summary>Periods between fits. Default 1.</summary>
    public int Refit { get; init; } = 1;

    /// <summary>Adds <see cref="Forecaster.Garch"/> to the forecasters.</summary>
    public bool WithGarch { get; init; }
}
