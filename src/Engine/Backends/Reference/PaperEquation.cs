using CoVaR.Gpu.Sampling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Backends.Reference;

/// <summary>One equation y = Xθ + trend + error on its observed dates, with the paper's conjugate steps for σ, ω and θ.</summary>
internal sealed class PaperEquation
{
    private readonly Vector<double> response,
        priorShift;

    /// <summary>Null when the equation has no regressors.</summary>
    private readonly Matrix<double>? design;
    private readonly double[] priorPrecision;
    private readonly IReadOnlyList<PriorFactor> priorFactors;
    private readonly InverseGammaPrior sigmaPrior;
    private readonly double tau,
        lambda,
        deltaSquared;
    private Vector<double> omega;

    /// <summary>Starts θ at a perturbed least-squares fit.</summary>
    public PaperEquation(Regression regression, double[] response, int firstColumn, Random start)
    {
        Dates = regression.ObservedDates();
        (tau, sigmaPrior, priorPrecision) = (regression.Tau, regression.SigmaPrior, regression.PriorPrecision[firstColumn..]);
        (lambda, deltaSquared) = ((1 - (2 * tau)) / (tau * (1 - tau)), 2 / (tau * (1 - tau)));
        this.response = Vector<double>.Build.DenseOfEnumerable(Dates.Select(date => response[date]));
        priorShift = Vector<double>.Build.Dense(priorPrecision.Length, index => priorPrecision[index] * regression.PriorMean[firstColumn + index]);
        priorFactors = regression.PriorFactors;
        foreach (var factor in priorFactors)
        {
            priorShift += factor.Target * Vector<double>.Build.DenseOfArray(factor.Weights);
        }

        omega = Vector<double>.Build.Dense(Dates.Length, 1);
        design =
            priorPrecision.Length == 0
                ? null
                : Matrix<double>.Build.Dense(Dates.Length, priorPrecision.Length, (row, column) =>
                    regression.Columns[firstColumn + column][Dates[row]]
                );
        var spread = 3 * this.response.StandardDeviation();
        Theta = design?.QR().Solve(this.response.Map(value => Normal.Sample(start, value, spread), Zeros.Include)) ?? Vector<double>.Build.Dense(0);
    }

    public int[] Dates { get; }

    public Vector<double> Theta { get; private set; }

    public double Sigma { get; private set; }

    /// <summary>Given ω, the error's variance δ²σω at each observation.</summary>
    public Vector<double> Variances => omega * (deltaSquared * Sigma);

    /// <summary>y − Xθ − λω: given ω, the trend plus a normal error.</summary>
    public Vector<double> Remainder => Unexplained - (lambda * omega);

    private Vector<double> Unexplained => design is null ? response : response - (design * Theta);

    public static double InverseGamma(Random random, double shape, double scale) =>
        double.IsFinite(scale) ? 1 / Gamma.Sample(random, shape, scale) : throw new ArithmeticException("a draw overflowed");

    /// <summary>σ with ω integrated out, so ω next, and only then θ.</summary>
    public void Sweep(Vector<double> trend, Random random)
    {
        var residuals = Unexplained - trend;
        Sigma = InverseGamma(random, sigmaPrior.Shape + residuals.Count, sigmaPrior.Scale + residuals.Sum(r => r * (tau - (r < 0 ? 1 : 0))));

        // The inverse Gaussian's mean is infinite at a residual of 0, so residuals are held just away from it.
        var numerator = (lambda * lambda) + (2 * deltaSquared);
        omega = residuals.Map(
            r => 1 / InverseGaussian(random, Math.Sqrt(numerator) / Math.Max(Math.Abs(r), 1e-9 * Sigma), numerator / (deltaSquared * Sigma)),
            Zeros.Include
        );
        if (design is null)
        {
            return;
        }

        var variances = Variances;
        var weighted = design.MapIndexed((row, _, value) => value / variances[row]);
        var precision = weighted.TransposeThisAndMultiply(design) + Matrix<double>.Build.DenseOfDiagonalArray(priorPrecision);
        foreach (var weights in priorFactors.Select(factor => Vector<double>.Build.DenseOfArray(factor.Weights)))
        {
            precision += weights.OuterProduct(weights);
        }

        var cholesky = Factor(precision);
        var noise = Vector<double>.Build.Dense(Theta.Count, _ => Normal.Sample(random, 0, 1));
        Theta = cholesky.Solve(weighted.TransposeThisAndMultiply(response - trend - (lambda * omega)) + priorShift + (cholesky.Factor * noise));
    }

    private static Cholesky<double> Factor(Matrix<double> precision)
    {
        try
        {
            return precision.Cholesky();
        }
        catch (ArgumentException error)
        {
            throw new ArithmeticException("the coefficients' precision is not positive definite", error);
        }
    }

    /// <summary>Michael, Schucany and Haas's method, with the smaller root written as a quotient so that it does not cancel.</summary>
    private static double InverseGaussian(Random random, double mean, double shape)
    {
        var ratio = mean * Math.Pow(Normal.Sample(random, 0, 1), 2) / (2 * shape);
        var smaller = mean / (1 + ratio + Math.Sqrt(ratio * (ratio + 2)));
        return random.NextDouble() <= mean / (mean + smaller) ? smaller : mean * mean / smaller;
    }
}
