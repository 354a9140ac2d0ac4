using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics;

namespace CoVaR.Gpu.Models.Dynamic;

/// <summary>
/// The sandwich of a dynamic fit, by simulation and so in time linear in T. Each replicate passes fresh ψ through the smoother,
/// weighted by the check loss's mean curvature. It also draws the trends' own noise, which stands for the bias of smoothing.
/// </summary>
internal sealed class DynamicSandwich : Sandwich
{
    private const int Replicates = 256;

    /// <summary>More than a static fit's 2, since a trend at one date rests on the nearby observations only.</summary>
    private const double NearPerFreedom = 5;

    private readonly SmoothedScore score;
    private readonly double tau;

    /// <summary>Each replicate's error in every unknown, over √<see cref="Replicates"/>.</summary>
    private readonly Point[] errors = new Point[Replicates];

    /// <summary>
    /// Takes the regression at its typical s², and each observation's residual and posterior variance. Fits with the same
    /// <paramref name="response"/> label see the same uniforms behind ψ, which correlates them as their data do.
    /// </summary>
    public DynamicSandwich(Regression regression, StaticMode roughFit, double sigma, double[] residuals, double[] variances, int response)
    {
        tau = regression.Tau;
        score = new SmoothedScore(tau, residuals, variances, smoothing: 0.23, NearPerFreedom);
        var curvatures = score
            .Nearness.Zip(variances, (nearness, variance) => nearness == 0 ? 0 : nearness / (Constants.Sqrt2Pi * Math.Sqrt(variance) * sigma))
            .ToArray();
        var floor = Math.Max(1e-4 * curvatures.Average(), 1e-12 / (sigma * sigma));
        var noise = Array.ConvertAll(curvatures, curvature => 1 / (curvature + floor));
        var axes = PackedDynamicFit.CoordinatesOf(regression, roughFit).Axes;
        var coordinates = new Coordinates(regression with { PriorMean = new double[axes.Length] }, new double[axes.Length], axes);
        if (regression.Trends == 2)
        {
            Simulate<FourStates>(coordinates, noise, sigma, response);
        }
        else
        {
            Simulate<TwoStates>(coordinates, noise, sigma, response);
        }
    }

    public override double Freedom => score.Freedom;

    public override double[][] Loadings(LinearForms forms)
    {
        var centred = forms with { Offsets = new double[forms.Count] };
        return Array.ConvertAll(errors, centred.At);
    }

    /// <summary>The replicates of two levels already move together.</summary>
    public override double[] Covariance(double[][] loadings, Sandwich other, double[][] others) => SumOfProducts(loadings, others);

    private void Simulate<TStates>(Coordinates coordinates, double[] noise, double sigma, int response)
        where TStates : struct, IStates
    {
        var observed = coordinates.Regression.ObservedDates();
        using var smoother = new GaussianTrends<ScalarLane, TStates>(coordinates);
        var shape = smoother.Shape;
        var state = smoother.State;
        var random = SeededRandom.Xoshiro(response);
        var layout = new DynamicLayout(shape);
        var scale = Math.Sqrt(score.Variance / (tau * (1 - tau))) / sigma;
        var count = coordinates.Regression.Coefficients;
        var dates = coordinates.Regression.Dates;
        KernelData.WriteStream(smoother.Slots, BitConverter.DoubleToUInt64Bits(tau) + (ulong)response);
        var pseudo = new double[dates];
        for (var replicate = 0; replicate < Replicates; replicate++)
        {
            smoother.DrawShocks(replicate);
            smoother.Slots.Slice(shape.Noise, shape.VectorSlots).Clear();
            for (var index = 0; index < observed.Length; index++)
            {
                pseudo[observed[index]] = (tau - (random.NextDouble() < tau ? 1 : 0)) * scale * noise[index];
                state[shape.Residuals + observed[index]] = noise[index];
                state[layout.Shocks + (observed[index] * layout.ShocksPerDate)] = 0;
            }

            smoother.SetResponse(pseudo);
            smoother.Smooth(1);
            var unknowns = smoother.Unknowns();
            coordinates.ToCoefficients(unknowns).CopyTo(unknowns, 0);
            var shrunk = Columns.Times(unknowns, 1 / Math.Sqrt(Replicates));
            errors[replicate] = new Point(shrunk[..count], [.. shrunk[count..].Chunk(dates)]);
        }
    }
}
