using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Planning;
using CoVaR.Gpu.Summaries;

namespace CoVaR.Gpu.Measures;

/// <summary>The forms behind the measures at one date: the three quantiles, the system's at an institution's return of 0, and β.</summary>
internal readonly record struct DateForms(LinearForm Var, LinearForm Median, LinearForm Base, LinearForm Beta);

/// <summary>
/// Calibrated intervals for the static measures, by the delta method on the fits' sandwich covariances. The errors of the
/// <c>var</c> and <c>median</c> fits are correlated, being quantiles of one return. Those of <c>covar</c> have mean zero
/// given that return, so they are uncorrelated with both.
/// </summary>
internal sealed class MeasureCalibration(Posterior var, Posterior median, Posterior covar)
{
    private readonly double[][] cross = var.Sandwich!.CrossCovariance(median.Sandwich!);

    public RiskMeasures Apply(RiskMeasures measures, DateForms forms)
    {
        var (ofVar, ofMedian, ofCovar) = (var.Sandwich!, median.Sandwich!, covar.Sandwich!);
        var (quantile, beta) = (var.MeanOf(forms.Var), covar.MeanOf(forms.Beta));
        var gap = quantile - median.MeanOf(forms.Median);
        var quantileVariance = ofVar.Covariance(forms.Var.Weights, forms.Var.Weights);
        var gapVariance = quantileVariance + ofMedian.Covariance(forms.Median.Weights, forms.Median.Weights)
            - (2 * Sandwich.Quadratic(cross, forms.Var.Weights, forms.Median.Weights));
        var betaVariance = ofCovar.Covariance(forms.Beta.Weights, forms.Beta.Weights);
        var conditional = Vectors.Combine([forms.Base.Weights, forms.Beta.Weights], [1, quantile]);

        Estimate With(Estimate estimate, double variance)
        {
            var margin = ofCovar.Critical * Math.Sqrt(Math.Max(0, variance));
            return estimate with { Calibrated = new Interval(estimate.Mean - margin, estimate.Mean + margin) };
        }

        return measures with
        {
            Var = With(measures.Var, quantileVariance),
            Covar = With(measures.Covar, ofCovar.Covariance(conditional, conditional) + (beta * beta * quantileVariance)),
            DeltaCovar = With(measures.DeltaCovar, var == median ? 0 : (gap * gap * betaVariance) + (beta * beta * gapVariance)),
            Beta = measures.Beta is { } estimate ? With(estimate, betaVariance) : null,
        };
    }
}
