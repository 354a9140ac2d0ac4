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

    /// <summary>Where only some draws have kept their paths, and so are whole, their places in the store.</summary>
    private readonly int[]? whole;

    public PosteriorDraws(Regression regression, DrawStore draws, DrawReview review, ISummariser summariser)
    {
        Summariser = summariser;
        Regression = regression;
        this.draws = draws;
        covariance = review.Covariance(regression.Coefficients);
        whole = draws.KeepsEveryPath ? null : [.. Enumerable.Range(0, draws.Count).Where(place => draws.PathsAt(place) is not null)];
        Mean = MeanOf(review);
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

    /// <summary>That of the back end which made the draws.</summary>
    public ISummariser Summariser { get; }

    public double Median(int parameter) => draws.Median(parameter);

    /// <summary>Evenly spaced whole draws. Some repeat if there are fewer than <paramref name="size"/>.</summary>
    public DrawSample Sample(int size) => new(size, parameter => draws[parameter]) { Store = draws, Whole = whole };

    /// <summary>The posterior covariance of the coefficients.</summary>
    public double[][] Covariance() => covariance;

    /// <summary>Frees the memory of the draws, here and on any device. None may be read afterwards.</summary>
    public void Release() => draws.Release();

    private Point MeanOf(DrawReview review)
    {
        var parameters = whole is null ? review.Means() : Array.ConvertAll(draws.Values, values => Columns.Mean(Columns.Gather(values, whole)));
        return new Point(parameters, draws.HasPaths ? [.. Columns.Times(draws.SumPaths(), 1.0 / (whole?.Length ?? draws.Count)).Chunk(Regression.Dates)] : []);
    }
}
