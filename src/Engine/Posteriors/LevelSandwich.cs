using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Posteriors;

/// <summary>
/// The errors of a fit with no trend, as a sum of axes in the space of its coefficients, each times a standard normal. The fits of
/// one return at different levels have matching axes, whose normals are correlated as the scores τ − 1[below the quantile] are.
/// </summary>
internal sealed class LevelSandwich(double tau, double[][] axes, double freedom) : Sandwich
{
    public override double Freedom => freedom;

    /// <summary>The degrees of freedom of one coefficient, given as its weights, where they are fewer than the fit's.</summary>
    public Func<double[], double>? CoefficientFreedom { get; init; }

    private double Tau => tau;

    public override double[][] Loadings(LinearForms forms) =>
        Array.ConvertAll(axes, axis =>
        {
            var loading = forms.Count == 1 ? new double[1] : SpareColumns.Take(forms.Count);
            Vectors.Combine(loading, start: [], forms.Weights, axis);
            return loading;
        });

    public override void Recycle(double[][] loadings) => SpareColumns.Give(loadings[0].Length == 1 ? [] : loadings);

    public override double FreedomOf(LinearForms coefficient) =>
        CoefficientFreedom?.Invoke(Array.ConvertAll(coefficient.Weights, weights => weights[0])) ?? freedom;

    /// <summary>The scores of two levels have covariance min(τ, τ') − ττ'.</summary>
    public override double[] Covariance(double[][] loadings, Sandwich other, double[][] others)
    {
        var level = ((LevelSandwich)other).Tau;
        var sums = SumOfProducts(loadings, others);
        return level == tau ? sums : Columns.Times(sums, (Math.Min(tau, level) - (tau * level)) / Math.Sqrt(tau * (1 - tau) * level * (1 - level)));
    }
}
