using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Calibration;

/// <summary>
/// The errors of the measures by the delta method, each as <see cref="Sandwich.Error"/> gives it. Those of the <c>var</c> and
/// <c>median</c> fits are correlated, being quantiles of one return. Those of <c>covar</c> have mean zero given that return, so
/// they are uncorrelated with both.
/// </summary>
/// <param name="Var">Of VaR.</param>
/// <param name="Beta">Of β.</param>
/// <param name="Conditional">Of the system's quantile at a fixed VaR.</param>
/// <param name="BetaTimesGap">Of ΔCoVaR through β.</param>
/// <param name="VarTimesBeta">Of CoVaR and ΔCoVaR through VaR.</param>
/// <param name="MedianTimesBeta">Of −ΔCoVaR through the median.</param>
internal sealed record MeasureErrors(
    double[] Var,
    double[] Beta,
    double[] Conditional,
    double[] BetaTimesGap,
    double[] VarTimesBeta,
    double[] MedianTimesBeta
)
{
    private double[][] All => [Var, Beta, Conditional, BetaTimesGap, VarTimesBeta, MedianTimesBeta];

    /// <summary>From the errors of the four quantities at one date, and their values there.</summary>
    public static MeasureErrors Of(
        double[] ofVar,
        double[] ofMedian,
        double[] ofBase,
        double[] ofBeta,
        double quantile,
        double median,
        double beta
    ) =>
        new(
            ofVar,
            ofBeta,
            Vectors.Combine([ofBase, ofBeta], [1, quantile]),
            Vectors.Combine([ofBeta], [quantile - median]),
            Vectors.Combine([ofVar], [beta]),
            Vectors.Combine([ofMedian], [beta])
        );

    /// <summary>The errors of scale × the sum of some dates' measures.</summary>
    public static MeasureErrors Sum(IReadOnlyList<MeasureErrors> terms, double scale)
    {
        var sums = Array.ConvertAll(terms[0].All, error => new double[error.Length]);
        foreach (var term in terms)
        {
            foreach (var (sum, error) in sums.Zip(term.All))
            {
                Vectors.AddScaled(sum, scale, error);
            }
        }

        return new MeasureErrors(sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]);
    }

    /// <summary>The measures with calibrated intervals. <paramref name="betaFreedom"/> is the <c>covar</c> fit's for β.</summary>
    public RiskMeasures Apply(RiskMeasures measures, Sandwich var, Sandwich median, Sandwich covar, double betaFreedom)
    {
        static double Square(double[] error) => Vectors.Dot(error, error);
        var throughVar = Square(VarTimesBeta);
        var throughGap =
            var == median ? 0 : throughVar + Square(MedianTimesBeta) - (2 * var.Correlation(median) * Vectors.Dot(VarTimesBeta, MedianTimesBeta));
        return measures with
        {
            Var = new ErrorBudget(Square(Var), var.Freedom).Apply(measures.Var),
            Covar = (new ErrorBudget(Square(Conditional), covar.Freedom) + new ErrorBudget(throughVar, var.Freedom)).Apply(measures.Covar),
            DeltaCovar = (new ErrorBudget(Square(BetaTimesGap), betaFreedom) + new ErrorBudget(Math.Max(0, throughGap), var.Freedom)).Apply(
                measures.DeltaCovar
            ),
            Beta = measures.Beta is { } beta ? new ErrorBudget(Square(Beta), betaFreedom).Apply(beta) : null,
        };
    }
}
