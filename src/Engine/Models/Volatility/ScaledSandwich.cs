using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// The error of a volatility fit: (f²/(τ(1 − τ))·X'X + P)⁻¹, where P is the prior's precision. That counts both the sampling noise and
/// the room that the priors leave. A prior taken from the same returns is left out of P, so that they are not counted twice.
/// </summary>
internal sealed class ScaledSandwich : Sandwich
{
    /// <summary>The density f rests on one side's tail weight, which about this many observations pin down as one degree of freedom would.</summary>
    private const double ObservationsPerFreedom = 25;

    private readonly double tau;

    /// <summary>The columns of a root of the covariance.</summary>
    private readonly double[][] root;

    public ScaledSandwich(Regression regression, double density, bool scaleIsFromData)
    {
        tau = regression.Tau;
        var count = regression.Coefficients;
        var precision = new double[count][];
        for (var index = 0; index < count; index++)
        {
            precision[index] = new double[count];
            precision[index][index] = index == 0 && scaleIsFromData ? 0 : regression.PriorPrecision[index];
        }

        var equations = new WeightedEquations(regression.Columns, precision);
        equations.Factor(Columns.Filled(regression.Dates, density * density / (tau * (1 - tau))));
        root = equations.CovarianceRoot();
        Freedom = 5 + (regression.Dates / ObservationsPerFreedom);
    }

    public override double Freedom { get; }

    public override double[][] Loadings(LinearForms forms) => Array.ConvertAll(root, axis => Vectors.Combine(forms.Weights, axis));

    /// <summary>The scores of two levels of one return have covariance min(τ, τ') − ττ'.</summary>
    public override double[] Covariance(double[][] loadings, Sandwich other, double[][] others)
    {
        var level = ((ScaledSandwich)other).tau;
        var correlation = (Math.Min(tau, level) - (tau * level)) / Math.Sqrt(tau * (1 - tau) * level * (1 - level));
        return Columns.Times(SumOfProducts(loadings, others), correlation);
    }
}
