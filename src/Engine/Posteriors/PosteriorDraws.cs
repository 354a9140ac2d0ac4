using System.Numerics;
using System.Runtime.CompilerServices;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Posteriors;

/// <summary>The draws of a finished fit, and their mean.</summary>
internal sealed class PosteriorDraws
{
    /// <summary>More draws than this add nothing visible to a measure's summary.</summary>
    private const int LargestSample = 100_000;

    private readonly DrawStore draws;
    private readonly double[][] covariance;

    /// <summary>With trends, the places in the store of the draws that are whole, having kept their paths.</summary>
    private readonly int[]? whole;

    public PosteriorDraws(Regression regression, DrawStore draws, DrawReview review)
    {
        Regression = regression;
        this.draws = draws;
        covariance = review.Covariance(regression.Coefficients);
        whole = draws.HasPaths ? [.. Enumerable.Range(0, draws.Count).Where(place => draws.PathsAt(place) is not null)] : null;
        Mean = whole is null ? new Point(review.Means(), []) : MeanOf(whole);
        Residuals = Vectors.Difference(regression.ObservedOnly().Response, LinearForms.Fitted(regression).At(Mean));
        foreach (var residual in Residuals)
        {
            Hits += residual < 0 ? 1 : 0;
        }
    }

    public Regression Regression { get; }

    public Point Mean { get; }

    /// <summary>Each observation less the posterior mean of its quantile, in the regression's units.</summary>
    public double[] Residuals { get; }

    /// <summary>The observations below the posterior mean of the quantile.</summary>
    public int Hits { get; }

    public int SampleSize => Math.Min(whole?.Length ?? draws.Count, LargestSample);

    /// <summary>One parameter's draws, chain after chain. Reading them brings them from any device.</summary>
    public double[] this[int parameter] => draws[parameter];

    /// <summary>Evenly spaced whole draws. Some repeat if there are fewer than <paramref name="size"/>.</summary>
    public DrawSample Sample(int size) => new(size, parameter => draws[parameter]) { Store = draws, Whole = whole };

    /// <summary>The posterior covariance of the coefficients.</summary>
    public double[][] Covariance() => covariance;

    /// <summary>Frees any room that the draws take on a device. None may be read afterwards.</summary>
    public void Release() => draws.Release();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(double[] sums, ReadOnlySpan<float> path)
    {
        var date = 0;
        for (; date + Vector<float>.Count <= sums.Length; date += Vector<float>.Count)
        {
            Vector.Widen(new Vector<float>(path[date..]), out var first, out var second);
            (new Vector<double>(sums, date) + first).CopyTo(sums, date);
            (new Vector<double>(sums, date + Vector<double>.Count) + second).CopyTo(sums, date + Vector<double>.Count);
        }

        for (; date < sums.Length; date++)
        {
            sums[date] += path[date];
        }
    }

    private Point MeanOf(int[] places)
    {
        var sums = new double[Regression.Trends * Regression.Dates];
        foreach (var place in places)
        {
            Add(sums, draws.PathsAt(place));
        }

        double[] parameters = [.. Enumerable.Range(0, draws.Parameters).Select(index => Columns.Mean(Columns.Gather(draws[index], places)))];
        return new Point(parameters, [.. Columns.Times(sums, 1.0 / places.Length).Chunk(Regression.Dates)]);
    }
}
