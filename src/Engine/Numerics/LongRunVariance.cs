using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// The variance of a series' sum under autocorrelation, by the equal-weighted cosine estimator (Lazarus, Lewis, Stock and
/// Watson, 2018). Its t statistic has a Student distribution, which keeps a test near its size where Newey and West's does not.
/// </summary>
/// <param name="OfSum">The estimated variance of the sum.</param>
/// <param name="Freedom">The cosines used, which are the degrees of freedom.</param>
internal readonly record struct LongRunVariance(double OfSum, int Freedom)
{
    /// <summary>
    /// Uses 0.4·n^(2/3) cosines, and fewer for a persistent series: no more than fit below a third of the frequency at which an
    /// AR(1) with its first autocorrelation has lost half its spectrum.
    /// </summary>
    public static LongRunVariance Of(double[] series)
    {
        var count = series.Length;
        var centred = new double[count];
        Vectors.Shift(centred, series, -series.Average());
        var persistence = Vectors.Dot(centred.AsSpan(1), centred) / Vectors.Dot(centred, centred);
        var flat = persistence > 0 ? count * (1 - persistence) / (3 * Math.PI * Math.Sqrt(persistence)) : count;
        var freedom = (int)Math.Max(1, Math.Min(0.4 * Math.Pow(count, 2.0 / 3), flat));
        var sum = 0.0;
        for (var wave = 1; wave <= freedom; wave++)
        {
            var projection = centred.Select((value, t) => value * Math.Cos(Math.PI * wave * (t + 0.5) / count)).Sum();
            sum += 2 * projection * projection;
        }

        return new LongRunVariance(sum / freedom, freedom);
    }

    /// <summary>
    /// The variances and the covariance of two series' sums, by Newey and West's estimator with 0.75·n^(1/3) lags. It is for a test
    /// that has only a χ² limit, which needs more degrees of freedom than the cosines leave.
    /// </summary>
    public static (double First, double Cross, double Second) OfPair(double[] first, double[] second)
    {
        var lags = (int)(0.75 * Math.Cbrt(first.Length));
        double[] Centred(double[] series) => Vectors.Difference(series, Columns.Filled(series.Length, series.Average()));
        double Covariance(double[] one, double[] other) =>
            Vectors.Dot(one, other)
            + Enumerable.Range(1, lags).Sum(lag => (1 - (lag / (lags + 1.0))) * (Vectors.Dot(one.AsSpan(lag), other) + Vectors.Dot(other.AsSpan(lag), one)));
        first = Centred(first);
        second = Centred(second);
        return (Covariance(first, first), Covariance(first, second), Covariance(second, second));
    }

    /// <summary>The two-sided p-value of a statistic standardised by this variance.</summary>
    public double PValue(double statistic) => 2 * StudentT.CDF(0, 1, Freedom, -Math.Abs(statistic));
}
