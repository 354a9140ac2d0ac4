using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Posteriors;

/// <summary>
/// To first order a posterior mean errs by Σ ψ_t·S·x_t/σ, where S is the posterior covariance and ψ_t = τ − 1[below the quantile].
/// Two finite-sample corrections rest on n, the number of observations within about a posterior sd of the quantile. Averaging
/// over the posterior smooths ψ, which lowers its variance; and S rests on those n alone, so intervals are Student's.
/// </summary>
internal sealed class SmoothedScore
{
    /// <summary>
    /// Takes each observation's residual and the posterior variance of its fitted quantile. The variance of ψ is divided by
    /// 1 + smoothing·n/(T·τ(1 − τ)), where first-order theory gives 0.23. The constants were set by simulation (docs/validation.md).
    /// </summary>
    public SmoothedScore(double tau, double[] residuals, double[] variances, double smoothing, double nearPerFreedom)
    {
        Nearness = NearnessOf(residuals, variances);
        var near = Vectors.Sum(Nearness);
        var unsmoothed = tau * (1 - tau);
        Variance = unsmoothed / (1 + (smoothing * near / (residuals.Length * unsmoothed)));
        Freedom = Math.Max(2, near / nearPerFreedom);
    }

    /// <summary>exp(−z²/2) for each observation's residual z, in posterior sds. It sums to n.</summary>
    public double[] Nearness { get; }

    /// <summary>The variance of the smoothed ψ.</summary>
    public double Variance { get; }

    public double Freedom { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] NearnessOf(double[] residuals, double[] variances)
    {
        var nearness = GC.AllocateUninitializedArray<double>(residuals.Length);
        for (var at = 0; at < residuals.Length; at += Octet.Size)
        {
            var residual = Octet.Load(residuals, at);
            var variance = Octet.Load(variances, at, filler: 1);
            Octet.Store(nearness, at, Octet.Bell(residual * residual / variance) & Vector512.GreaterThan(variance, Vector512<double>.Zero));
        }

        return nearness;
    }
}
