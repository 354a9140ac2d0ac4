using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;

namespace CoVaR.Gpu.Models.Static;

/// <summary>
/// The sandwich of a plain static fit: var(ψ)·H⁻¹X'XH⁻¹, where ψ = τ − 1[below the quantile] and H = Σ f·xx' for each date's density f
/// at its quantile. The posterior's own precision estimates H, but from the handful of points near the quantile. The centre of the
/// distribution gives a steadier H that assumes a shape. They are averaged, and the fit's own counts for more as those points grow.
/// </summary>
internal static class StaticSandwich
{
    /// <summary>The centre's H is worth this many nearby points for each coefficient.</summary>
    private const double CentreWorth = 6;

    /// <summary>The degrees of freedom of the centre's density, in a tail.</summary>
    private const double CentreFreedom = 14;

    public static Sandwich Of(PosteriorDraws draws, LocationScale centre)
    {
        var regression = draws.Regression;
        var basis = centre.Basis;
        var tau = regression.Tau;
        var sigma = draws.Mean.Parameters[regression.Coefficients];
        var prior = PriorPrecision(regression.PriorPrecision, basis);
        var fromCentre = SmallMatrix.Sum(1, centre.Curvature(tau), sigma, prior);
        var steady = SmallMatrix.Inverse(fromCentre);

        // The posterior covariance over σ is the fit's own H⁻¹.
        var posterior = SmallMatrix.Around(basis.FromCoefficients, draws.Covariance());
        using var scratch = Scratch.Of(regression.Dates);
        var variances = scratch.Filled(0);
        var fitted = scratch.Take();
        for (var index = 0; index < basis.Count; index++)
        {
            Vectors.Combine(fitted, [], basis.Columns, posterior[index]);
            Vectors.AddProducts(variances, basis.Columns[index], fitted);
        }

        var score = new SmoothedScore(tau, draws.Residuals, variances, smoothing: 0.35, nearPerFreedom: 2);
        var near = Vectors.Sum(score.Nearness);
        var ownShare = near / (near + (CentreWorth * basis.Count));
        var inverse = SmallMatrix.Sum(1 - ownShare, steady, ownShare / sigma, posterior);
        var freedom = 1 / ((Math.Pow(1 - ownShare, 2) / CentreFreedom) + (ownShare * ownShare / score.Freedom));
        var scale = Math.Sqrt(score.Variance * regression.Dates);
        return new LevelSandwich(tau, Array.ConvertAll(inverse, axis => basis.ToCoefficients(Columns.Times(axis, scale))), freedom)
        {
            CoefficientFreedom = weights => FreedomOf(basis, SmallMatrix.Product(inverse, basis.FormOf(weights)), tau, freedom),
        };
    }

    private static double[][] PriorPrecision(double[] precisions, Basis basis)
    {
        var axes = Array.ConvertAll(SmallMatrix.Identity(basis.Count), basis.ToCoefficients);
        return SmallMatrix.Around(axes, SmallMatrix.Diagonal(precisions));
    }

    /// <summary>Fewer when a few dates carry the coefficient, as a heavy-tailed regressor's do: then only a few tail events inform it.</summary>
    private static double FreedomOf(Basis basis, double[] influence, double tau, double freedom)
    {
        using var scratch = Scratch.Of(basis.Columns[0].Length);
        var squares = scratch.Take();
        Vectors.Combine(squares, [], basis.Columns, influence);
        Vectors.Multiply(squares, squares, squares);
        var tailEvents = tau * (1 - tau) * Math.Pow(Vectors.Sum(squares), 2) / Vectors.Dot(squares, squares);
        return tailEvents > 0 ? Math.Max(2, 1 / ((1 / freedom) + (0.05 / tailEvents))) : freedom;
    }
}
