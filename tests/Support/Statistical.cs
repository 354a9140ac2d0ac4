using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.TestSupport;

/// <summary>Assertions whose tolerances come from Monte Carlo error.</summary>
public static class Statistical
{
    /// <summary>Fails if Kolmogorov's distance from the distribution passes its 1-in-10,000 point, 2.23/√n.</summary>
    public static void AssertDistribution(IEnumerable<double> sample, Func<double, double> cdf)
    {
        double[] levels = [.. sample.Select(cdf).Order()];
        Assert.All(levels, level => Assert.InRange(level, 0, 1));
        var distance = levels.Select((level, rank) => Math.Max(level - ((double)rank / levels.Length), ((rank + 1.0) / levels.Length) - level)).Max();
        Assert.InRange(distance * Math.Sqrt(levels.Length), 0, 2.23);
    }

    /// <summary>The p-value of Pearson's test that values from 0 to bins − 1 are equally likely.</summary>
    public static double UniformityP(IReadOnlyCollection<int> values, int bins)
    {
        var expected = (double)values.Count / bins;
        return 1
            - ChiSquared.CDF(bins - 1, Enumerable.Range(0, bins).Sum(bin => Math.Pow(values.Count(value => value == bin) - expected, 2) / expected));
    }

    /// <summary>Fails unless two estimates of one posterior mean agree within 4.5 of their joint Monte Carlo errors.</summary>
    public static void AssertSameMean(ParameterSummary expected, ParameterSummary actual)
    {
        var error = double.Hypot(expected.Mcse!.Value, actual.Mcse!.Value);
        Assert.True(
            Math.Abs(expected.Estimate.Mean - actual.Estimate.Mean) <= 4.5 * error,
            $"{expected.Name}: {actual.Estimate.Mean} is not {expected.Estimate.Mean} ± 4.5 × {error}"
        );
    }

    /// <summary>Fails unless the values agree to a share of the expected one's size.</summary>
    public static void AssertClose(double expected, double actual, double share) => Assert.Equal(expected, actual, share * Math.Abs(expected));
}
