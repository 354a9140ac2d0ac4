using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Risk;

/// <summary>The paper's regression of a measure on the system's own VaR, and the test of δ₁ = 1.</summary>
internal static class SystemVarRegression
{
    /// <summary>Null where the line or its error is undefined, as when there are no regressors and VaR never moves.</summary>
    public static VarComparison? Of(double[] systemVar, double[] measure)
    {
        var (mean, variance) = Vectors.Moments(systemVar);
        var centred = Array.ConvertAll(systemVar, value => value - mean);
        var squares = Vectors.Dot(centred, centred);
        var slope = Vectors.Dot(centred, measure) / squares;
        var intercept = measure.Average() - (slope * mean);
        var scores = LongRunVariance.Of([.. centred.Select((value, t) => value * (measure[t] - intercept - (slope * systemVar[t])))]);
        var error = Math.Sqrt(scores.OfSum) / squares;
        return Math.Sqrt(variance) > 1e-9 * Math.Abs(mean) && error > 0
            ? new VarComparison
            {
                Delta0 = intercept,
                Delta1 = slope,
                StandardError = error,
                PValue = scores.PValue((slope - 1) / error),
            }
            : null;
    }
}
