using CoVaR.Gpu.Diagnostics;

namespace CoVaR.Gpu.Sampling;

/// <summary>One fit's draws, and the parameters to judge in them.</summary>
/// <param name="Draws">The draws.</param>
/// <param name="Parameters">Each parameter, as a form over a whole draw.</param>
/// <param name="Superchains">The number of superchains, or 0.</param>
internal sealed record ReviewJob(DrawStore Draws, IReadOnlyList<LinearForm> Parameters, int Superchains);

/// <summary>All that is asked of one fit's draws, short of its measures. Parameters are numbered as in the <see cref="ReviewJob"/>.</summary>
internal abstract class DrawReview
{
    /// <summary>False if a draw overflowed. Nothing else here then means anything.</summary>
    public abstract bool IsFinite { get; }

    /// <summary>The least sample size of a parameter's mean: a stand-in for the bulk figure that needs no sort.</summary>
    public abstract double RoughEss { get; }

    public abstract IReadOnlyList<Diagnosis> Diagnoses { get; }

    /// <summary>The mean of each value in a draw.</summary>
    public abstract double[] Means();

    /// <summary>The covariance of the first <paramref name="count"/> of those values.</summary>
    public abstract double[][] Covariance(int count);

    /// <summary>A parameter's mean, sd and HPD interval.</summary>
    public abstract Estimate EstimateOf(int parameter);

    public abstract double GewekeZ(int parameter);

    /// <summary>See <see cref="RankPlot"/>.</summary>
    public abstract int[][] RankCounts(int parameter);
}
