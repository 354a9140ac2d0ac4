using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Formulas;

/// <summary>An estimate that comes from an average and not from a fit. Its posterior is normal, and independent of every other.</summary>
internal static class Statistic
{
    /// <summary>A value at each date, whose error is one standard normal times that date's sd. The seed tells statistics apart.</summary>
    public static Quantity Of(int seed, double[] values, double[] sds)
    {
        var centre = new Point([0], []);
        var posterior = new Posterior
        {
            Mean = centre,
            Mode = centre,
            Sample = size => new DrawSample(size, _ => Normals(seed, size)),
            Sandwich = new Exact(),
            Noise = $"statistic {seed}",
        };
        return new Fitted(posterior, new LinearForms(values, [sds]));
    }

    /// <summary>Evenly spaced quantiles of the normal in a random order, so that they add no Monte Carlo error to a mean.</summary>
    private static double[] Normals(int seed, int size)
    {
        double[] normals = [.. Enumerable.Range(0, size).Select(rank => Normal.InvCDF(0, 1, (rank + 0.5) / size))];
        var random = SeededRandom.Xoshiro(seed);
        for (var last = size - 1; last > 0; last--)
        {
            var other = random.Next(last + 1);
            (normals[last], normals[other]) = (normals[other], normals[last]);
        }

        return normals;
    }

    private sealed class Exact : Sandwich
    {
        public override double Freedom => double.PositiveInfinity;

        public override double[][] Loadings(LinearForms forms) => forms.Weights;

        public override double[] Covariance(double[][] loadings, Sandwich other, double[][] others) => Columns.Times(loadings[0], others[0]);
    }
}
