using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Posteriors;

/// <summary>An <see cref="ErrorBudget"/> at each of some dates, built up from independent errors.</summary>
internal sealed class DatedErrors(int dates)
{
    private readonly double[] variances = new double[dates];

    /// <summary>Σ variance²/freedom, from which Satterthwaite's degrees of freedom follow.</summary>
    private readonly double[] unsureness = new double[dates];
    private double[]? shared;

    public ErrorBudget this[int date]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var variance = variances[date];
            var freedom = unsureness[date] > 0 ? variance * variance / unsureness[date] : double.PositiveInfinity;
            return new ErrorBudget(variance, freedom) { Shared = shared?[date] ?? 0 };
        }
    }

    /// <summary>Adds an error with this variance at each date. Rounding may have left one just below 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double[] errorVariances, double freedom, bool isShared)
    {
        var inverse = 1 / freedom;
        for (var date = 0; date < variances.Length; date++)
        {
            var variance = errorVariances[date] < 0 ? 0 : errorVariances[date];
            variances[date] += variance;
            unsureness[date] += variance * variance * inverse;
        }

        if (isShared)
        {
            Vectors.AddScaled(shared ??= new double[variances.Length], 1, errorVariances);
        }
    }
}
