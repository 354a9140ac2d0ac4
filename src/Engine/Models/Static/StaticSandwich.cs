using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Models.Static;

/// <summary>The sandwich var(ψ)/σ²·S·X'X·S of a static fit, with S from its draws.</summary>
internal sealed class StaticSandwich : Sandwich
{
    private readonly double tau;
    private readonly SmoothedScore score;

    /// <summary>An orthonormal basis of the columns, which the fits of one return at different levels share.</summary>
    private readonly double[][] basis;

    /// <summary>For each axis of that basis, sd(ψ)·S·X'/σ: one value a coefficient.</summary>
    private readonly double[][] errors;

    public StaticSandwich(PosteriorDraws draws, double[][] basis)
    {
        var regression = draws.Regression;
        var mean = draws.Mean.Parameters;
        var centred = new double[regression.Coefficients][];
        for (var index = 0; index < centred.Length; index++)
        {
            Vectors.Shift(centred[index] = new double[draws[0].Length], draws[index], -mean[index]);
        }

        // Each coefficient's covariance with the fitted value at each date.
        var covariances = Array.ConvertAll(centred, row =>
            Vectors.Combine(regression.Columns, Array.ConvertAll(centred, other => Vectors.Dot(row, other) / Math.Max(1, row.Length - 1)))
        );
        this.basis = basis;
        tau = regression.Tau;
        score = new SmoothedScore(tau, draws.Residuals, SumOfProducts(covariances, regression.Columns), smoothing: 0.35, nearPerFreedom: 2);
        var scale = Math.Sqrt(score.Variance) / mean[regression.Coefficients];
        errors = Array.ConvertAll(basis, axis => Array.ConvertAll(covariances, column => scale * Vectors.Dot(axis, column)));
    }

    public override double Freedom => score.Freedom;

    public override double[][] Loadings(LinearForms forms) => Array.ConvertAll(errors, axis => Vectors.Combine(forms.Weights, axis));

    public override double[] Covariance(double[][] loadings, Sandwich other, double[][] others)
    {
        var level = (StaticSandwich)other;
        var shared = Math.Min(tau, level.tau) - (tau * level.tau);
        var correlation = level == this ? 1 : Math.Min(1, shared / Math.Sqrt(score.Variance * level.score.Variance));
        return Columns.Times(SumOfProducts(loadings, others), correlation);
    }

    /// <summary>Fewer when a few dates carry the coefficient, as a heavy-tailed regressor's do: then only a few tail events inform it.</summary>
    public override double FreedomOf(LinearForms coefficient)
    {
        var weights = Array.ConvertAll(coefficient.Weights, column => column[0]);
        var influences = Vectors.Combine(basis, Array.ConvertAll(errors, axis => Vectors.Dot(axis, weights)));
        var squares = Columns.Times(influences, influences);
        var tailEvents = tau * (1 - tau) * Math.Pow(squares.Sum(), 2) / Vectors.Dot(squares, squares);
        return tailEvents > 0 ? Math.Max(2, 1 / ((1 / Freedom) + (0.2 / tailEvents))) : Freedom;
    }
}
