using System.Runtime.CompilerServices;

namespace CoVaR.Gpu.Posteriors;

/// <summary>A repeated-sampling variance that is itself estimated, with the degrees of freedom of that estimate.</summary>
internal readonly record struct ErrorBudget(double Variance, double Freedom)
{
    /// <summary>The part of the variance that is the same error in every institution.</summary>
    public double Shared { get; init; }

    /// <summary>The sum of independent errors, with Satterthwaite's degrees of freedom.</summary>
    public static ErrorBudget operator +(ErrorBudget first, ErrorBudget second)
    {
        if (first.Variance == 0 || second.Variance == 0)
        {
            return second.Variance == 0 ? first : second;
        }

        var variance = first.Variance + second.Variance;
        var share = first.Variance / variance;
        var freedom = 1 / ((share * share / first.Freedom) + ((1 - share) * (1 - share) / second.Freedom));
        return new ErrorBudget(variance, freedom) { Shared = first.Shared + second.Shared };
    }

    /// <summary>The estimate with its 95% Student interval about the posterior mean.</summary>
    public Estimate Apply(Estimate estimate) => estimate with { Calibrated = Around(estimate.Mean), SharedSd = Math.Sqrt(Shared) };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Around(double mean)
    {
        // The 0.975 quantile of t as a series in 1/ν: within 1% at ν = 2, and 0.05% from ν = 4.
        var inverse = 1 / Math.Max(2, Freedom);
        var quantile = 1.959964 + (inverse * (2.372271 + (inverse * (2.822499 + (inverse * (2.555850 + (inverse * 1.589534)))))));
        var margin = quantile * Math.Sqrt(Math.Max(0, Variance));
        return new Interval(mean - margin, mean + margin);
    }
}
