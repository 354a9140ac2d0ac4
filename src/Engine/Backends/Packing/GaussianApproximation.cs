using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>
/// Coordinates in which a static posterior is close to a standard normal, from a variational fit. It needs no draws, so chains
/// never wait on each other to tune. It only steers the sampler.
/// </summary>
internal static class GaussianApproximation
{
    private const int MostIterations = 24;

    /// <summary>The fit has settled once a step moves the mean by less than this many sds along a typical axis.</summary>
    private const double Settled = 0.03;

    /// <summary>Whatever the mean does, the weights need this many steps to forget their start.</summary>
    private const int FewestIterations = 4;

    /// <summary>The shares of a whole step that the mean and the weights take.</summary>
    private const double MeanDamping = 0.7;

    private const double WeightDamping = 0.5;

    /// <summary>A variational fit is too narrow where tails are long, so kinks are smoothed as if its variances were this much larger.</summary>
    private const double Widening = 1.5;

    /// <summary>Returns the coordinates, turned so that the prior's precision is diagonal, and a typical σ.</summary>
    public static (Coordinates Coordinates, double Sigma) Of(StaticMode mode)
    {
        var design = mode.Whitened;
        var tau = design.Regression.Tau;
        var sigmaPrior = design.Regression.SigmaPrior;
        var dates = design.Response.Length;
        var count = design.Columns.Length;
        var sigma = mode.Sigma * (sigmaPrior.Shape + dates + 1) / Math.Max(1, sigmaPrior.Shape + dates - count);

        // An observation's weight is its density at the quantile over σ. A fixed σ was chosen to make that density τ(1 − τ)/σ.
        // A free one grows with the tail's distance from the centre, and the density is less by about τ(1 − τ) again.
        var density = tau * (1 - tau) / sigma * (sigmaPrior.IsFixed ? 1 : tau * (1 - tau));
        using var scratch = Scratch.Of(dates);
        var weights = scratch.Filled(density / sigma);
        var equations = new WeightedEquations(design.Columns, design.PriorPrecision);
        equations.Factor(weights);
        var mean = (double[])mode.Point.Clone();
        var variances = scratch.Take();
        var pulls = scratch.Take();
        for (var iteration = 1; iteration <= MostIterations; iteration++)
        {
            Array.Clear(variances);
            var root = equations.CovarianceRoot();
            for (var axis = 0; axis < count; axis++)
            {
                Vectors.Combine(pulls, [], design.Columns, root[axis].AsSpan(0, axis + 1));
                Vectors.AddProducts(variances, pulls, pulls);
            }

            Vectors.Residuals(pulls, design.Response, design.Columns, mean);
            Smooth(pulls, variances, weights, tau, sigma);
            var gradient = Vectors.Difference(design.PriorShift, Vectors.Combine(design.PriorPrecision, mean));
            Vectors.AddScaled(gradient, 1, SmallMatrix.Product(design.Columns, pulls));
            equations.Factor(weights);

            // A step of more than a few standard deviations would leave the region that the weights describe.
            var step = equations.Solve(gradient);
            var length = Math.Sqrt(Vectors.Dot(step, gradient) / count);
            Vectors.AddScaled(mean, MeanDamping / Math.Max(1, length / Constants.Sqrt2), step);
            if (iteration >= FewestIterations && length < Settled)
            {
                break;
            }
        }

        var scaled = design.Moved(mean, equations.CovarianceRoot());
        var turn = Matrix<double>.Build.DenseOfColumnArrays(scaled.PriorPrecision).Evd(Symmetricity.Symmetric).EigenVectors;
        return (scaled.Moved(new double[count], turn.ToColumnArrays()), sigma);
    }

    /// <summary>Replaces each residual by the mean slope of ρ/σ under a normal around it, and moves each weight towards the mean curvature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Smooth(double[] residuals, double[] variances, double[] weights, double tau, double sigma)
    {
        var one = Octet.Of(1);
        for (var at = 0; at < residuals.Length; at += Octet.Size)
        {
            var overSd = one / Vector512.Sqrt(Octet.Load(variances, at, filler: 1) * Widening);
            var z = Octet.Load(residuals, at) * overSd;
            var density = Octet.Bell(z * z) * Constants.InvSqrt2Pi;

            // The normal's tail beyond |z|, to 1e-5 (Abramowitz and Stegun, 26.2.16).
            var t = one / Octet.MultiplyAdd(Vector512.Abs(z), Octet.Of(0.33267), one);
            var tail = density * t * Octet.MultiplyAdd(Octet.MultiplyAdd(t, Octet.Of(0.937298), Octet.Of(-0.1201676)), t, Octet.Of(0.4361836));
            var below = Vector512.ConditionalSelect(Vector512.LessThan(z, Vector512<double>.Zero), one - tail, tail);
            Octet.Store(residuals, at, (Octet.Of(tau) - below) * (1 / sigma));
            Octet.Store(weights, at, (Octet.Load(weights, at) * (1 - WeightDamping)) + (density * overSd * (WeightDamping / sigma)));
        }
    }
}
