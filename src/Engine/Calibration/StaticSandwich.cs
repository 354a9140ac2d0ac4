using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Planning;

namespace CoVaR.Gpu.Calibration;

/// <summary>The sandwich var(ψ)/σ²·S·X'X·S of a static fit, with S from its draws.</summary>
internal sealed class StaticSandwich : Sandwich
{
    /// <summary>An orthonormal basis of the columns, which the fits of one return at different levels share.</summary>
    private readonly double[][] basis;

    /// <summary>For each coefficient, sd(ψ)·S·X'/σ in that basis.</summary>
    private readonly double[][] errors;

    private StaticSandwich(Regression regression, double[][] basis, double[] mean, double[][] covariances, double[] variances)
        : base(
            regression.Tau,
            Vectors.Difference(regression.Response, Vectors.Combine(regression.Columns, mean.AsSpan(0, basis.Length))),
            variances,
            smoothing: 0.35,
            nearPerFreedom: 2
        )
    {
        var scale = Math.Sqrt(ScoreVariance) / mean[basis.Length];
        (this.basis, errors) = (basis, Array.ConvertAll(covariances, column => Array.ConvertAll(basis, axis => scale * Vectors.Dot(axis, column))));
    }

    /// <summary>From each coefficient's draws, the posterior means of the coefficients and σ, and an orthonormal basis of the columns.</summary>
    public static StaticSandwich Of(Regression regression, double[][] draws, double[] mean, double[][] basis)
    {
        var centred = new double[draws.Length][];
        for (var index = 0; index < draws.Length; index++)
        {
            Vectors.Shift(centred[index] = new double[draws[0].Length], draws[index], -mean[index]);
        }

        // Each coefficient's covariance with the fitted value at each date.
        var covariances = Array.ConvertAll(centred, row =>
            Vectors.Combine(regression.Columns, Array.ConvertAll(centred, other => Vectors.Dot(row, other) / Math.Max(1, row.Length - 1)))
        );
        var variances = new double[regression.Dates];
        for (var index = 0; index < draws.Length; index++)
        {
            Vectors.AddProducts(variances, covariances[index], regression.Columns[index]);
        }

        return new StaticSandwich(regression, basis, mean, covariances, variances);
    }

    public override double[] Error(LinearForm form) => Vectors.Combine(errors, form.Weights.AsSpan(0, errors.Length));

    public override double Correlation(Sandwich other) =>
        other is StaticSandwich { Tau: var tau, ScoreVariance: var variance }
            ? Math.Min(1, (Math.Min(Tau, tau) - (Tau * tau)) / Math.Sqrt(ScoreVariance * variance))
            : throw new ArgumentException("Both fits must be static.", nameof(other));

    /// <summary>Fewer when a few dates carry the coefficient, as a heavy-tailed regressor's do: then only a few tail events inform it.</summary>
    public override double FreedomOf(LinearForm coefficient)
    {
        var squares = Array.ConvertAll(Vectors.Combine(basis, Error(coefficient)), influence => influence * influence);
        var tailEvents = Tau * (1 - Tau) * Math.Pow(squares.Sum(), 2) / Vectors.Dot(squares, squares);
        return tailEvents > 0 ? Math.Max(2, 1 / ((1 / Freedom) + (0.2 / tailEvents))) : Freedom;
    }
}
