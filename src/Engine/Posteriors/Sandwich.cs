using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Posteriors;

/// <summary>
/// How a fit's posterior mean would vary over repeated samples. The asymmetric Laplace is only a working likelihood, so the
/// posterior covariance does not say.
/// </summary>
internal abstract class Sandwich
{
    /// <summary>The degrees of freedom of the variances, which are themselves estimates.</summary>
    public abstract double Freedom { get; }

    /// <summary>The forms' errors, as loadings on this sandwich's sources of noise: one array a source, one value a form.</summary>
    public abstract double[][] Loadings(LinearForms forms);

    /// <summary>Takes back loadings that are no longer needed, to use their arrays again.</summary>
    public virtual void Recycle(double[][] loadings) { }

    /// <summary>
    /// Form by form, the covariance of errors with <paramref name="loadings"/> here and <paramref name="others"/> on
    /// <paramref name="other"/>, which is this sandwich or that of the same return at another level.
    /// </summary>
    public abstract double[] Covariance(double[][] loadings, Sandwich other, double[][] others);

    /// <summary>The degrees of freedom for one coefficient, given as the first of the forms.</summary>
    public virtual double FreedomOf(LinearForms coefficient) => Freedom;

    public ErrorBudget BudgetOf(LinearForms coefficient)
    {
        var loadings = Loadings(coefficient);
        return new ErrorBudget(Covariance(loadings, this, loadings)[0], FreedomOf(coefficient));
    }

    /// <summary>The covariances when the sources are independent standard normals.</summary>
    protected static double[] SumOfProducts(double[][] loadings, double[][] others)
    {
        var sums = new double[loadings[0].Length];
        for (var source = 0; source < Math.Min(loadings.Length, others.Length); source++)
        {
            Vectors.AddProducts(sums, loadings[source], others[source]);
        }

        return sums;
    }
}
