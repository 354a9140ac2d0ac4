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
        var start = Array.ConvertAll(whitened.Columns, column => Vectors.Dot(column, whitened.Response));
        var residuals = Vectors.Difference(whitened.Response, Vectors.Combine(whitened.Columns, start));
        var shift = Vectors.Difference(whitened.PriorShift, Vectors.Combine(whitened.PriorPrecision, start));
        var (point, sigma) = InteriorPoint.Minimise(new LeastSquares(whitened, shift), residuals, regression.Tau, loss =>
            (scale + loss) / (shape + count + 1)
        );
        Vectors.AddScaled(point, 1, start);
        return new StaticMode(whitened, point, sigma);
    }

    private sealed class LeastSquares(Coordinates design, double[] priorShift) : IGaussianModel
    {
        private readonly WeightedEquations equations = new(design.Columns, design.PriorPrecision);
        private readonly double[] weights = new double[design.Response.Length];
        private readonly double[] weighted = new double[design.Response.Length];

        public void Weigh(double[] variances)
        {
            for (var t = 0; t < weights.Length; t++)
            {
                weights[t] = 1 / variances[t];
            }

            equations.Factor(weights);
        }

        public (double[] Solution, double[] Fitted) Solve(double[] observations)
        {
            Array.Clear(weighted);
            Vectors.AddProducts(weighted, weights, observations);
            var right = Array.ConvertAll(design.Columns, column => Vectors.Dot(column, weighted));
            Vectors.AddScaled(right, 1, priorShift);
            var solution = equations.Solve(right);
            return (solution, Vectors.Combine(design.Columns, solution));
        }
    }
}
