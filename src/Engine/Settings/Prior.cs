namespace CoVaR.Gpu;

/// <summary>
/// The prior of every fit. Start from <see cref="Scaled"/> or <see cref="Paper"/> and change values with <c>with</c>.
/// IG(a, b) has density proportional to x^(−a−1)·exp(−b/x).
/// </summary>
public sealed record Prior
{
    private Prior() { }

    /// <summary>The paper's values, applied after centring and scaling the data, so that results do not depend on units.</summary>
    public static Prior Scaled { get; } = new() { IsScaled = true };

    /// <summary>The paper's values, on the data as given.</summary>
    public static Prior Paper { get; } = new();

    /// <summary>Whether the values apply to centred and scaled data.</summary>
    public bool IsScaled { get; private init; }

    /// <summary>The mean of each coefficient. Default 0.</summary>
    public double CoefficientMean { get; init; }

    /// <summary>The variance of each coefficient; infinity gives a flat prior. Default 100.</summary>
    public double CoefficientVariance { get; init; } = 100;

    /// <summary>The mean of the static β. Default: <see cref="CoefficientMean"/>.</summary>
    public double? BetaMean { get; init; }

    /// <summary>The variance of the static β. Default: <see cref="CoefficientVariance"/>.</summary>
    public double? BetaVariance { get; init; }

    /// <summary>a in σ ~ IG(a, b). Default 1e-4.</summary>
    public double SigmaShape { get; init; } = 1e-4;

    /// <summary>b in σ ~ IG(a, b). Default 1e-4.</summary>
    public double SigmaScale { get; init; } = 1e-4;

    /// <summary>a in s² ~ IG(a, b), for each estimated state variance. Default 1e-4.</summary>
    public double StateShape { get; init; } = 1e-4;

    /// <summary>b in s² ~ IG(a, b), for each estimated state variance. Default 1e-4.</summary>
    public double StateScale { get; init; } = 1e-4;

    /// <summary>κ, the variance of each trend's first level and slope. Default 1e4.</summary>
    public double InitialStateVariance { get; init; } = 1e4;

    internal void Check()
    {
        InputException.Unless(double.IsFinite(CoefficientMean) && double.IsFinite(BetaMean ?? 0), "bad-option-value", "A prior mean must be a finite number.");
        InputException.Unless(CoefficientVariance > 0 && (BetaVariance ?? 1) > 0, "bad-option-value", "A prior variance must be above 0.");
        CheckPositive(SigmaShape, "shape of sigma");
        CheckPositive(SigmaScale, "scale of sigma");
        CheckPositive(StateShape, "shape of the state variances");
        CheckPositive(StateScale, "scale of the state variances");
        CheckPositive(InitialStateVariance, "variance of the initial states");
    }

    private static void CheckPositive(double value, string what) =>
        InputException.Unless(value > 0 && double.IsFinite(value), "bad-option-value", $"The prior {what} must be a finite number above 0, not {value}.");
}
