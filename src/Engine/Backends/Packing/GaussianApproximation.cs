using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>
/// Coordinates in which a static posterior is close to a standard normal, from a variational fit. It costs about as much as
/// a hundred sweeps and needs no draws, so chains never wait on each other to tune. It only steers the sampler.
/// </summary>
internal static class GaussianApproximation
{
    private const int Iterations = 16;
    private const double Damping = 0.5;

    /// <summary>Returns the coordinates, turned so that the prior's precision is diagonal, and a typical σ.</summary>
    public static (Coordinates Coordinates, double Sigma) Of(StaticMode mode)
    {
        var design = mode.Whitened;
        var (tau, shape) = (design.Regression.Tau, design.Regression.SigmaPrior.Shape);
        var (dates, count) = (design.Response.Length, design.Columns.Length);
        var sigma = mode.Sigma * (shape + dates + 1) / Math.Max(1, shape + dates - count);
        var equations = new WeightedEquations(design.Columns, design.PriorPrecision);
        var mean = (double[])mode.Point.Clone();
        var weights = new double[dates];
        Array.Fill(weights, tau * (1 - tau) / (sigma * sigma));
        equations.Factor(weights);
        var variances = new double[dates];
        var fitted = new double[dates];
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            Array.Clear(variances);
            var root = equations.CovarianceRoot();
            for (var axis = 0; axis < count; axis++)
            {
                Array.Clear(fitted);
                Vectors.AddCombination(fitted, design.Columns, root[axis].AsSpan(0, axis + 1));
                Vectors.AddProducts(variances, fitted, fitted);
            }

            var pulls = Vectors.Difference(design.Response, Vectors.Combine(design.Columns, mean));
            Smooth(pulls, variances, weights, tau, sigma);
            var gradient = Vectors.Difference(design.PriorShift, Vectors.Combine(design.PriorPrecision, mean));
            Vectors.AddScaled(gradient, 1, Array.ConvertAll(design.Columns, column => Vectors.Dot(column, pulls)));
            equations.Factor(weights);

            // A step of more than a few standard deviations would leave the region that the weights describe.
            var step = equations.Solve(gradient);
            Vectors.AddScaled(mean, Damping / Math.Max(1, Math.Sqrt(Vectors.Dot(step, gradient) / (2 * count))), step);
        }

        var scaled = design.Moved(mean, equations.CovarianceRoot());
        var turn = Matrix<double>.Build.DenseOfColumnArrays(scaled.PriorPrecision).Evd(Symmetricity.Symmetric).EigenVectors;
        return (scaled.Moved(new double[count], turn.ToColumnArrays()), sigma);
    }

    /// <summary>Replaces each residual by the mean slope of ρ/σ under a normal around it, and moves each weight towards the mean curvature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Smooth(double[] residuals, double[] variances, double[] weights, double tau, double sigma)
    {
        for (var t = 0; t < residuals.Length; t++)
        {
            var sd = Math.Sqrt(variances[t]);
            var z = residuals[t] / sd;
            var isNear = Math.Abs(z) < 5;
            var below =
                isNear ? SpecialFunctions.Erfc(z * Constants.Sqrt1Over2) / 2
                : z < 0 ? 1
                : 0;
            var density = isNear ? Math.Exp(-z * z / 2) / (Constants.Sqrt2Pi * sd) : 0;
            residuals[t] = (tau - below) / sigma;
            weights[t] += Damping * ((density / sigma) - weights[t]);
        }
    }
}
