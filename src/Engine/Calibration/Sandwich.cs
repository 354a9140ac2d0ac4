using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Planning;

namespace CoVaR.Gpu.Calibration;

/// <summary>
/// How a fit's posterior mean would vary over repeated samples. The asymmetric Laplace is only a working likelihood, so the
/// posterior covariance S does not say. To first order the error is Σ ψ_t·S·x_t/σ, with ψ_t = τ − 1[below the quantile].
/// Two finite-sample corrections rest on n, the number of observations within about a posterior sd of the quantile.
/// Averaging over the posterior smooths ψ, which lowers its variance; and S rests on those n alone, so intervals are Student's.
/// </summary>
internal abstract class Sandwich
{
    /// <summary>
    /// Takes each observation's residual and the posterior variance of its fitted quantile. The variance of ψ is divided by
    /// 1 + smoothing·n/(T·τ(1 − τ)), where first-order theory gives 0.23. The constants were set by simulation (docs/validation.md).
    /// </summary>
    protected Sandwich(double tau, double[] residuals, double[] variances, double smoothing, double nearPerFreedom)
    {
        Nearness = [.. residuals.Zip(variances, (residual, variance) => variance > 0 ? Math.Exp(-residual * residual / (2 * variance)) : 0)];
        var (near, unsmoothed) = (Nearness.Sum(), tau * (1 - tau));
        (Tau, ScoreVariance, Freedom) = (
            tau,
            unsmoothed / (1 + (smoothing * near / (residuals.Length * unsmoothed))),
            Math.Max(2, near / nearPerFreedom)
        );
    }

    public double Freedom { get; }

    protected double Tau { get; }

    /// <summary>The variance of the smoothed ψ.</summary>
    protected double ScoreVariance { get; }

    /// <summary>exp(−z²/2) for each observation's residual z, in posterior sds. It sums to n.</summary>
    protected double[] Nearness { get; }

    /// <summary>A quantity's error, as its weights on independent standard normals: their squares sum to its variance.</summary>
    public abstract double[] Error(LinearForm form);

    /// <summary>The correlation between each of this fit's normals and its like in a fit of the same return at another level.</summary>
    public abstract double Correlation(Sandwich other);

    /// <summary>The degrees of freedom for one coefficient.</summary>
    public virtual double FreedomOf(LinearForm coefficient) => Freedom;

    public ErrorBudget BudgetOf(LinearForm coefficient)
    {
        var error = Error(coefficient);
        return new ErrorBudget(Vectors.Dot(error, error), FreedomOf(coefficient));
    }
}
