using System.Runtime.CompilerServices;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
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
    private readonly int trends;

    /// <summary>Each replicate's error in the coefficients, over √<see cref="Replicates"/>.</summary>
    private readonly double[][] coefficientErrors = new double[Replicates][];

    /// <summary>The same for each date's levels, in single precision like the draws of the paths.</summary>
    private readonly float[][] pathErrors = new float[Replicates][];

    /// <summary>
    /// Takes the regression at its typical s², and each observation's residual and posterior variance. Fits with the same
    /// <paramref name="response"/> label see the same uniforms behind ψ, which correlates them as their data do.
    /// </summary>
    public DynamicSandwich(Regression regression, StaticMode roughFit, double sigma, double[] residuals, double[] variances, int response)
    {
        (tau, trends) = (regression.Tau, regression.Trends);
        score = new SmoothedScore(tau, residuals, variances, smoothing: 0.23, NearPerFreedom);
        var curvatures = score
            .Nearness.Zip(variances, (nearness, variance) => nearness == 0 ? 0 : nearness / (Constants.Sqrt2Pi * Math.Sqrt(variance) * sigma))
            .ToArray();
        var floor = Math.Max(1e-4 * curvatures.Average(), 1e-12 / (sigma * sigma));
        var noise = Array.ConvertAll(curvatures, curvature => 1 / (curvature + floor));
        var axes = PackedDynamicFit.CoordinatesOf(regression, roughFit).Axes;
        var coordinates = new Coordinates(regression with { PriorMean = new double[axes.Length] }, new double[axes.Length], axes);
        Action<Coordinates, double[], double, int> simulate = LaneKernels.Widest.Width switch
        {
            8 => trends == 2 ? Simulate<Lane512, FourStates> : Simulate<Lane512, TwoStates>,
            4 => trends == 2 ? Simulate<Lane256, FourStates> : Simulate<Lane256, TwoStates>,
            _ => trends == 2 ? Simulate<Lane128, FourStates> : Simulate<Lane128, TwoStates>,
        };
        simulate(coordinates, noise, sigma, response);
    }

    public override double Freedom => score.Freedom;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double[][] Loadings(LinearForms forms)
    {
        var loadings = new double[Replicates][];
        var dates = forms.PathDates;
        for (var replicate = 0; replicate < Replicates; replicate++)
        {
            var errors = loadings[replicate] = Vectors.Combine(forms.Weights, coefficientErrors[replicate]);
            var levels = pathErrors[replicate];
            for (var trend = 0; trend < forms.PathWeights.Length; trend++)
            {
                var weights = forms.PathWeights[trend];
                for (var form = 0; form < errors.Length; form++)
                {
                    errors[form] += weights[form] * levels[(dates[form] * trends) + trend];
                }
            }
        }

        return loadings;
    }

    /// <summary>The replicates of two levels already move together.</summary>
    public override double[] Covariance(double[][] loadings, Sandwich other, double[][] others) => SumOfProducts(loadings, others);

    /// <summary>One replicate a lane. Each has a stream of its own, so the width of a vector changes nothing.</summary>
    private void Simulate<TLane, TStates>(Coordinates coordinates, double[] noise, double sigma, int response)
        where TLane : unmanaged, ILane<TLane>
        where TStates : struct, IStates
    {
        var observed = coordinates.Regression.ObservedDates();
        using var smoother = new GaussianTrends<TLane, TStates>(coordinates);
        var shape = smoother.Shape;
        for (var index = 0; index < observed.Length; index++)
        {
            smoother.Lanes(shape.Residuals + observed[index]).Fill(noise[index]);
        }

        smoother.FixWeights();
        var random = SeededRandom.Xoshiro(response);
        var sizes = Columns.Times(noise, Math.Sqrt(score.Variance / (tau * (1 - tau))) / sigma);
        var key = BitConverter.DoubleToUInt64Bits(tau) + (ulong)response;
        for (var first = 0; first < Replicates; first += TLane.Width)
        {
            for (var lane = 0; lane < TLane.Width; lane++)
            {
                smoother.Lanes(Slot.StreamLow)[lane] = (uint)key ^ (uint)((first + lane) << 8);
                smoother.Lanes(Slot.StreamHigh)[lane] = key >> 32;
                DrawScores(random, observed, sizes, smoother.Slots[((shape.Residuals * TLane.Width) + lane)..], TLane.Width);
            }

            smoother.DrawShocks(0);
            smoother.Slots.Slice(shape.Noise * TLane.Width, shape.VectorSlots * TLane.Width).Clear();
            smoother.SmoothLanes();
            for (var lane = 0; lane < TLane.Width; lane++)
            {
                Keep(first + lane, coordinates, smoother.Slots[((Slot.Coefficients * TLane.Width) + lane)..], TLane.Width);
            }
        }
    }

    /// <summary>Writes a fresh ψ times its size at each observed date, to slots <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawScores(Random random, int[] observed, double[] sizes, Span<double> response, int stride)
    {
        for (var index = 0; index < observed.Length; index++)
        {
            response[observed[index] * stride] = (tau - (random.NextDouble() < tau ? 1 : 0)) * sizes[index];
        }
    }

    /// <summary>Stores a replicate from its coefficients and then its levels, which lie <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(int replicate, Coordinates coordinates, ReadOnlySpan<double> unknowns, int stride)
    {
        var shrink = 1 / Math.Sqrt(Replicates);
        var point = new double[coordinates.Axes.Length];
        for (var index = 0; index < point.Length; index++)
        {
            point[index] = shrink * unknowns[index * stride];
        }

        var levels = new float[trends * coordinates.Regression.Dates];
        for (var index = 0; index < levels.Length; index++)
        {
            levels[index] = (float)(shrink * unknowns[(point.Length + index) * stride]);
        }

        coefficientErrors[replicate] = coordinates.ToCoefficients(point);
        pathErrors[replicate] = levels;
    }
}
