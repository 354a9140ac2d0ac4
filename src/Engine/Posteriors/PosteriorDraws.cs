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

    /// <summary>The places in the store of the draws that are whole: every one, or with trends those that kept their paths.</summary>
    private readonly int[] whole;

    public PosteriorDraws(Regression regression, DrawStore draws)
    {
        Regression = regression;
        this.draws = draws;
        var places = Enumerable.Range(0, draws[0].Length);
        whole = [.. regression.Trends == 0 ? places : places.Where(place => draws.PathsAt(place) is not null)];
        var means = new double[regression.Parameters];
        for (var index = 0; index < means.Length; index++)
        {
            means[index] = Columns.Mean(regression.Trends == 0 ? draws[index] : Columns.Gather(draws[index], whole));
        }

        Mean = new Point(means, MeanPaths());
        Residuals = Vectors.Difference(regression.ObservedOnly().Response, LinearForms.Fitted(regression).At(Mean));
    }

    public Regression Regression { get; }

    public Point Mean { get; }

    /// <summary>Each observation less the posterior mean of its quantile, in the regression's units.</summary>
    public double[] Residuals { get; }

    /// <summary>The observations below the posterior mean of the quantile.</summary>
    public int Hits => Residuals.Count(residual => residual < 0);

    public int SampleSize => Math.Min(whole.Length, LargestSample);

    /// <summary>One parameter's draws, chain after chain.</summary>
    public double[] this[int parameter] => draws[parameter];

    /// <summary>Evenly spaced whole draws. Some repeat if there are fewer than <paramref name="size"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DrawSample Sample(int size)
    {
        var places = new int[size];
        for (var index = 0; index < size; index++)
        {
            places[index] = whole[size == whole.Length ? index : (int)((long)index * whole.Length / size)];
        }

        return new DrawSample([.. Enumerable.Range(0, Regression.Coefficients).Select(index => draws[index])], places)
        {
            Paths = Regression.Trends == 0 ? [] : Array.ConvertAll(places, place => draws.PathsAt(place)!),
            Dates = Regression.Dates,
        };
    }

    /// <summary>The posterior covariance of the coefficients.</summary>
    public double[][] Covariance()
    {
        var centred = new double[Regression.Coefficients][];
        for (var index = 0; index < centred.Length; index++)
        {
            Vectors.Shift(centred[index] = new double[draws[0].Length], draws[index], -Mean.Parameters[index]);
        }

        return SmallMatrix.Gram(centred, Columns.Filled(draws[0].Length, 1.0 / Math.Max(1, draws[0].Length - 1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] MeanPaths()
    {
        var share = 1.0 / whole.Length;
        var means = new double[Regression.Trends][];
        for (var trend = 0; trend < means.Length; trend++)
        {
            var mean = means[trend] = new double[Regression.Dates];
            foreach (var place in whole)
            {
                var path = draws.PathsAt(place).AsSpan(trend * mean.Length, mean.Length);
                for (var date = 0; date < mean.Length; date++)
                {
                    mean[date] += share * path[date];
                }
            }
        }

        return means;
    }
}
