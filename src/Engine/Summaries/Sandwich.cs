using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Planning;

namespace CoVaR.Gpu.Summaries;

/// <summary>
/// The covariance of a static fit's posterior mean over repeated samples. The asymmetric Laplace is only a working likelihood,
/// so the posterior covariance S is not it. To first order the error is Σ ψ_t·S·x_t/σ with ψ_t = τ − 1[below the quantile].
/// </summary>
internal sealed class Sandwich
{
    private readonly double tau;

    /// <summary>For each coefficient, its entry of S·x_t/σ at each observation.</summary>
    private readonly double[][] influence;
    private readonly double[][] covariance;

    public Sandwich(FitDesign design, double[][] draws, double[] mean)
    {
        var regression = design.Regression;
        tau = regression.Tau;
        var centred = new double[draws.Length][];
        for (var index = 0; index < draws.Length; index++)
        {
            Vectors.Shift(centred[index] = new double[draws[0].Length], draws[index], -mean[index]);
        }

        var posterior = Products(centred, centred, 1.0 / Math.Max(1, draws[0].Length - 1));
        influence = Array.ConvertAll(posterior, row => Vectors.Combine(regression.Columns, Vectors.Combine([row], [1 / mean[draws.Length]])));
        covariance = Products(influence, influence, tau * (1 - tau));
        Critical = 1.96;
    }

    /// <summary>The multiple of a standard error that gives a 95% interval.</summary>
    public double Critical { get; }

    public static double Quadratic(double[][] matrix, double[] left, double[] right)
    {
        var sum = 0.0;
        for (var row = 0; row < matrix.Length; row++)
        {
            sum += left[row] * Vectors.Dot(matrix[row], right);
        }

        return sum;
    }

    public double Covariance(double[] left, double[] right) => Quadratic(covariance, left, right);

    /// <summary>The covariance between this fit's coefficients and those of the same response on the same dates at another level.</summary>
    public double[][] CrossCovariance(Sandwich other) => Products(influence, other.influence, Math.Min(tau, other.tau) - (tau * other.tau));

    public Interval Around(double mean, double[] weights)
    {
        var margin = Critical * Math.Sqrt(Math.Max(0, Covariance(weights, weights)));
        return new Interval(mean - margin, mean + margin);
    }

    private static double[][] Products(double[][] left, double[][] right, double scale) =>
        Array.ConvertAll(left, row => Array.ConvertAll(right, column => scale * Vectors.Dot(row, column)));
}
