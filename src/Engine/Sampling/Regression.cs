using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// One Bayesian quantile regression, in the units to which its prior applies. This is all that a back end knows of a fit.
/// The τ quantile at date t = 0, 1, … is Σⱼ Columns[j][t]·θⱼ + d₀(t) + Loading[t]·d₁(t). Each d is the level of a local
/// linear trend that starts at level 0 and slope 0; the trends' true starts are the first coefficients.
/// </summary>
internal sealed record Regression
{
    public required double Tau { get; init; }

    /// <summary>The response. NaN marks a missing date, which only a dynamic regression has.</summary>
    public required double[] Response { get; init; }

    /// <summary>
    /// The regressors, 0 at a missing date. Static: the constant first. Dynamic: 1 and t, then with two trends
    /// Loading and t·Loading, then the rest.
    /// </summary>
    public required double[][] Columns { get; init; }

    /// <summary>The columns made orthonormal, where that has been done already.</summary>
    public Orthonormal? Basis { get; init; }

    /// <summary>The means of the coefficients' independent normal priors.</summary>
    public required double[] PriorMean { get; init; }

    /// <summary>One over each prior variance; 0 for a flat prior.</summary>
    public required double[] PriorPrecision { get; init; }

    /// <summary>Further factors of the coefficients' prior, in a regression with no trend.</summary>
    public IReadOnlyList<PriorFactor> PriorFactors { get; init; } = [];

    public required InverseGammaPrior SigmaPrior { get; init; }

    /// <summary>0 in a static regression, 1 with a moving intercept, 2 with a moving β too.</summary>
    public int Trends { get; init; }

    /// <summary>Each trend's s². When <see cref="StatePrior"/> is set they are estimated, and these are only a rough guess.</summary>
    public double[] StateVariances { get; init; } = [];

    public InverseGammaPrior? StatePrior { get; init; }

    /// <summary>The regressor that the moving β multiplies.</summary>
    public double[] Loading => Columns[2];

    public int Dates => Response.Length;

    public int Coefficients => Columns.Length;

    /// <summary>The values in one draw: the coefficients, σ, then each trend's s².</summary>
    public int Parameters => Coefficients + 1 + Trends;

    /// <summary>The quantile at an observed date, in the regression's own units.</summary>
    public LinearForm Fitted(int date) =>
        new(0, Array.ConvertAll(Columns, column => column[date]), date, Trends > 0 ? 1 : 0, Trends == 2 ? Loading[date] : 0);

    public int[] ObservedDates() => [.. Enumerable.Range(0, Dates).Where(date => !double.IsNaN(Response[date]))];

    /// <summary>The static regression on the same columns, without the missing dates.</summary>
    public Regression ObservedOnly()
    {
        if (Trends == 0)
        {
            return this;
        }

        var dates = ObservedDates();
        double[] Observed(double[] values) => Array.ConvertAll(dates, date => values[date]);
        return this with
        {
            Response = Observed(Response),
            Columns = Array.ConvertAll(Columns, Observed),
            Trends = 0,
            StateVariances = [],
            StatePrior = null,
        };
    }
}

/// <summary>The belief that Weights·θ is normal about Target, with variance 1.</summary>
internal sealed record PriorFactor(double[] Weights, double Target);

/// <summary>The density proportional to x^(−Shape−1)·exp(−Scale/x).</summary>
internal readonly record struct InverseGammaPrior(double Shape, double Scale)
{
    /// <summary>A shape that pins the value to one part in 10⁴ whatever the data, and that the gamma sampler still handles exactly.</summary>
    private const double Pinned = 1e8;

    public bool IsFixed => Shape == Pinned;

    public static InverseGammaPrior FixedAt(double value) => new(Pinned, Pinned * value);
}
