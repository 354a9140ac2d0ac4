namespace CoVaR.Gpu;

/// <summary>How smoothly the dynamic model's trends move.</summary>
public sealed record Horizon
{
    private Horizon(double? periods) => Periods = periods;

    /// <summary>Estimates the state variances, as the paper does. In the tails this describes the past well and forecasts badly.</summary>
    public static Horizon Estimate { get; } = new(periods: null);

    /// <summary>The horizon in periods, or null when the state variances are estimated.</summary>
    public double? Periods { get; }

    /// <summary>Fixes the state variances so that a trend drifts by about one standard deviation of the data in this many periods.</summary>
    /// <exception cref="InputException">The horizon is below 1 or not finite.</exception>
    public static Horizon Of(double periods)
    {
        InputException.Unless(periods >= 1 && double.IsFinite(periods), "bad-option-value", $"The horizon must be at least 1 period, not {periods}.", "horizon");
        return new Horizon(periods);
    }
}
