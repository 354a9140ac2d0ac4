using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;
using MathNet.Numerics;

namespace CoVaR.Gpu.Backtesting;

/// <summary>A test's statistic and p-value.</summary>
internal readonly record struct TestResult(double Statistic, double PValue);

/// <summary>Tests of whether hits, the dates at which a return fell below its forecast, come independently at rate τ.</summary>
internal static class CoverageTests
{
    private const int HitLags = 4;
    private const int Simulations = 1999;

    /// <summary>The likelihood ratio for the hit rate, against χ² with 1 degree of freedom.</summary>
    public static TestResult? Kupiec(bool[] hits, double tau) => hits.Length == 0 ? null : ChiSquare(RateRatio(hits, tau), 1);

    /// <summary>Conditional coverage: Kupiec's ratio plus that for a first-order Markov chain of hits, against χ² with 2.</summary>
    public static TestResult? Christoffersen(bool[] hits, double tau)
    {
        if (hits.Length < 2)
        {
            return null;
        }

        int Moves(bool from, bool to) => hits.Zip(hits.Skip(1)).Count(move => move == (from, to));
        var (calmToCalm, calmToHit, hitToCalm, hitToHit) = (Moves(false, false), Moves(false, true), Moves(true, false), Moves(true, true));
        var independence =
            2
            * (
                BestLikelihood(calmToHit, calmToCalm)
                + BestLikelihood(hitToHit, hitToCalm)
                - BestLikelihood(calmToHit + hitToHit, calmToCalm + hitToCalm)
            );
        return ChiSquare(RateRatio(hits, tau) + independence, 2);
    }

    /// <summary>
    /// Engle and Manganelli's statistic, for hit − τ regressed on a constant, the forecast and four earlier hits. With few hits
    /// its χ² limit rejects far too often, so the p-value comes from simulated independent hits under the same forecasts.
    /// </summary>
    public static TestResult? DynamicQuantile(bool[] hits, double[] forecasts, double tau)
    {
        if (hits.Length < 5 * HitLags)
        {
            return null;
        }

        var (mean, variance) = Vectors.Moments(forecasts);
        var standardised = Array.ConvertAll(forecasts, forecast =>
            Math.Sqrt(variance) > 1e-9 * Math.Abs(mean) ? (forecast - mean) / Math.Sqrt(variance) : 0
        );
        var centred = Array.ConvertAll(hits, hit => (hit ? 1 : 0) - tau);
        var ones = Array.ConvertAll(hits, _ => 1.0);
        var statistic = Explained(centred, standardised, ones) / (tau * (1 - tau));
        var (random, asLarge) = (SeededRandom.Xoshiro(1), 1);
        for (var simulation = 0; simulation < Simulations; simulation++)
        {
            for (var t = 0; t < centred.Length; t++)
            {
                centred[t] = (random.NextDouble() < tau ? 1 : 0) - tau;
            }

            asLarge += Explained(centred, standardised, ones) / (tau * (1 - tau)) >= statistic - 1e-9 ? 1 : 0;
        }

        return new TestResult(statistic, asLarge / (Simulations + 1.0));
    }

    /// <summary>The sum of squares that the regression explains, by elimination that passes over a regressor the others already span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Explained(double[] centred, double[] forecasts, double[] ones)
    {
        const int Columns = HitLags + 3;
        var count = centred.Length - HitLags;
        ReadOnlySpan<double> Column(int index) =>
            index == 0 ? ones.AsSpan(0, count)
            : index == 1 ? forecasts.AsSpan(HitLags, count)
            : centred.AsSpan(index - 2, count);
        Span<double> products = stackalloc double[Columns * Columns];
        for (var row = 0; row < Columns; row++)
        {
            for (var column = row; column < Columns; column++)
            {
                products[(row * Columns) + column] = Vectors.Dot(Column(row), Column(column));
            }
        }

        var total = products[^1];
        for (var pivot = 0; pivot < Columns - 1; pivot++)
        {
            var pivotRow = products.Slice(pivot * Columns, Columns);
            for (var row = pivot + 1; row < Columns && pivotRow[pivot] > 1e-10 * count; row++)
            {
                Vectors.AddScaled(products.Slice(row * Columns, Columns)[row..], -pivotRow[row] / pivotRow[pivot], pivotRow[row..]);
            }
        }

        return total - products[^1];
    }

    private static double RateRatio(bool[] hits, double tau)
    {
        var count = hits.Count(hit => hit);
        return 2 * (BestLikelihood(count, hits.Length - count) - (count * Math.Log(tau)) - ((hits.Length - count) * Math.Log(1 - tau)));
    }

    /// <summary>The Bernoulli log likelihood at the observed rate, with 0·log 0 = 0.</summary>
    private static double BestLikelihood(int hits, int others) =>
        hits == 0 || others == 0 ? 0 : (hits * Math.Log((double)hits / (hits + others))) + (others * Math.Log((double)others / (hits + others)));

    private static TestResult ChiSquare(double statistic, int freedom) =>
        new(statistic, statistic <= 0 ? 1 : SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2));
}
