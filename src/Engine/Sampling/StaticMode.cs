using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// The joint mode of (θ, σ) with no moving trend, which minimises (a₀ + T + 1)·log(b₀ + Σρ) plus the prior's quadratic.
/// Under a flat prior it is the Koenker-Bassett solution.
/// </summary>
/// <param name="Whitened">The regression on its observed dates, with orthonormal columns.</param>
/// <param name="Point">The mode in those coordinates.</param>
/// <param name="Sigma">σ at the mode.</param>
internal sealed record StaticMode(Coordinates Whitened, double[] Point, double Sigma)
{
    /// <summary>The coefficients, then σ.</summary>
    public double[] Parameters => [.. Whitened.ToCoefficients(Point), Sigma];

    public static StaticMode Of(Regression regression)
    {
        var whitened = Coordinates.Whitened(regression.ObservedOnly());
        var (shape, scale) = regression.SigmaPrior;
        var count = whitened.Response.Length;

        // Starting from the least-squares fit keeps the response's level out of the arithmetic.
        var start = SmallMatrix.Product(whitened.Columns, whitened.Response);
        using var scratch = Scratch.Of(count);
        var residuals = scratch.Take();
        Vectors.Residuals(residuals, whitened.Response, whitened.Columns, start);
        var shift = Vectors.Difference(whitened.PriorShift, Vectors.Combine(whitened.PriorPrecision, start));
        var model = new LeastSquares(whitened, shift, weights: scratch.Take(), work: scratch.Take());
        var (point, sigma) = InteriorPoint.Minimise(model, residuals, regression.Tau, loss => (scale + loss) / (shape + count + 1));
        Vectors.AddScaled(point, 1, start);
        return new StaticMode(whitened, point, sigma);
    }

    private sealed class LeastSquares(Coordinates design, double[] priorShift, double[] weights, double[] work) : IGaussianModel
    {
        private readonly WeightedEquations equations = new(design.Columns, design.PriorPrecision);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Weigh(double[] variances)
        {
            for (var at = 0; at < weights.Length; at += Octet.Size)
            {
                Octet.Store(weights, at, Octet.Of(1) / Octet.Load(variances, at));
            }

            equations.Factor(weights);
        }

        public (double[] Solution, double[] Fitted) Solve(double[] observations)
        {
            Vectors.Multiply(work, weights, observations);
            var right = SmallMatrix.Product(design.Columns, work);
            Vectors.AddScaled(right, 1, priorShift);
            var solution = equations.Solve(right);
            Vectors.Combine(work, [], design.Columns, solution);
            return (solution, work);
        }
    }
}
