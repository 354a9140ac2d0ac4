using System.Runtime.CompilerServices;
using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Random;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;
using Trend = CoVaR.Gpu.Backends.Cpu.GaussianTrends<CoVaR.Gpu.Kernels.Lanes.Lane256, CoVaR.Gpu.Kernels.Dynamic.TwoStates>;

namespace CoVaR.Gpu.Imputation;

/// <summary>A spline's posterior mean and 95% HPD band at each target.</summary>
internal sealed record SplineBand(double[] Mean, double[] Lower, double[] Upper);

/// <summary>
/// The Bayesian cubic smoothing spline of the paper's Appendix A: a local linear trend with uneven steps, observed with
/// normal noise. It uses later values too, so no forecast may rest on it.
/// </summary>
internal static class SmoothingSpline
{
    private const int Chains = 4;
    private const int Warmup = 300;
    private const int Draws = 250;
    private const int Thin = 8;
    private static readonly InverseGammaPrior Diffuse = new(1e-4, 1e-4);

    /// <summary>
    /// Fits at least three values at increasing days. The values are standardised, time runs in typical gaps between them,
    /// and the noise variance is sampled. With <paramref name="unitNoise"/>, as in the paper, the values stay as given and
    /// the noise variance is 1.
    /// </summary>
    public static SplineBand Fit(double[] days, double[] values, double[] targetDays, bool unitNoise)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, 3);
        var (mean, variance) = Vectors.Moments(values);
        if (variance == 0)
        {
            var level = Array.ConvertAll(targetDays, _ => mean);
            return new SplineBand(level, level, level);
        }

        var scale = unitNoise ? new Scale(mean, 1) : Scale.Of(values);
        var gap = SampleQuantile.Of(days.Skip(1).Zip(days, (later, earlier) => later - earlier), 0.5);
        double[] Times(double[] of) => Array.ConvertAll(of, day => (day - days[0]) / gap);
        var standardised = scale.Apply([.. values]);
        var band = Band(Times(days), standardised, Times(targetDays), SampleVariances(Times(days), standardised, unitNoise));
        double[] Restored(double[] of) => Array.ConvertAll(of, value => scale.Origin + (scale.Unit * value));
        return new SplineBand(Restored(band.Mean), Restored(band.Lower), Restored(band.Upper));
    }

    /// <summary>The band over given draws of the two variances. Its mean averages exact conditional means, so it is smooth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static SplineBand Band(double[] times, double[] values, double[] targets, IReadOnlyList<(Lane256 Trend, Lane256 Noise)> variances)
    {
        double[] grid = [.. times.Concat(targets).Distinct().Order()];
        var response = Array.ConvertAll(grid, time => Array.BinarySearch(times, time) is >= 0 and var knot ? values[knot] : double.NaN);
        var places = Array.ConvertAll(targets, time => Array.BinarySearch(grid, time));
        using Trend means = Start(grid, response),
            draws = Start(grid, response);
        var mean = new double[targets.Length];
        var levels = Array.ConvertAll(targets, _ => new double[Chains * variances.Count]);
        for (var draw = 0; draw < variances.Count; draw++)
        {
            draws.DrawShocks(Warmup + (Draws * Thin) + draw);
            Smooth(means, variances[draw]);
            Smooth(draws, variances[draw]);
            for (var target = 0; target < targets.Length; target++)
            {
                var (expected, drawn) = (Level(means, grid, places[target]), Level(draws, grid, places[target]));
                for (var chain = 0; chain < Chains; chain++)
                {
                    mean[target] += expected.Value[chain] / levels[target].Length;
                    levels[target][(draw * Chains) + chain] = drawn.Value[chain];
                }
            }
        }

        var summariser = new DrawSummariser();
        var bands = Array.ConvertAll(levels, sample => summariser.Summarise(sample, 0).Hpd);
        return new SplineBand(mean, Array.ConvertAll(bands, band => band.Lower), Array.ConvertAll(bands, band => band.Upper));
    }

    /// <summary>Gibbs sampling on the observed times alone, where it mixes far better than on a fine grid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static List<(Lane256 Trend, Lane256 Noise)> SampleVariances(double[] times, double[] values, bool unitNoise)
    {
        using var spline = Start(times, values);
        var (state, scratch) = (spline.State, spline.State.At(spline.Shape.Scratch));
        var kept = new List<(Lane256 Trend, Lane256 Noise)>();
        Lane256 noise = unitNoise ? 1 : 0.1;
        for (var sweep = 0; sweep < Warmup + (Draws * Thin); sweep++)
        {
            spline.DrawShocks(sweep);
            spline.Smooth(noise);
            ScaleUpdate<Lane256, BroadcastCursor<Lane256>, LaneCursor<Lane256>>.DrawStateVariances(spline.Shape, spline.Data, state, scratch, sweep);
            if (!unitNoise)
            {
                Lane256 squares = 0;
                for (var knot = 0; knot < times.Length; knot++)
                {
                    var residual = values[knot] - Level(spline, times, knot);
                    squares += residual * residual;
                }

                noise = Variates<Lane256, LaneCursor<Lane256>>.InverseGamma(
                    state,
                    sweep,
                    Purpose.Sigma,
                    Diffuse.Shape + (times.Length / 2.0),
                    Diffuse.Scale + (squares * 0.5),
                    scratch
                );
            }

            if (sweep >= Warmup && (sweep - Warmup) % Thin == 0)
            {
                kept.Add((state[Slot.StateVariance], noise));
            }
        }

        return kept;
    }

    private static void Smooth(Trend spline, (Lane256 Trend, Lane256 Noise) variances)
    {
        var state = spline.State;
        state[Slot.StateVariance] = variances.Trend;
        spline.Smooth(variances.Noise);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lane256 Level(Trend spline, double[] times, int place) =>
        spline.State[Slot.Coefficients]
        + (spline.State[Slot.Coefficients + 1] * (times[place] - times[0]))
        + spline.State[spline.Shape.Paths + place];

    /// <summary>A trend whose first level and slope have a flat prior.</summary>
    private static Trend Start(double[] times, double[] response)
    {
        double[] Column(Func<double, double> of) => [.. times.Select((time, place) => double.IsNaN(response[place]) ? 0 : of(time))];
        var regression = new Regression
        {
            Tau = 0.5,
            Response = response,
            Columns = [Column(_ => 1), Column(time => time - times[0])],
            PriorMean = [0, 0],
            PriorPrecision = [0, 0],
            SigmaPrior = Diffuse,
            Trends = 1,
            StateVariances = [0.1],
            StatePrior = Diffuse,
        };
        var spline = new Trend(
            new Coordinates(
                regression,
                [0, 0],
                [
                    [1, 0],
                    [0, 1],
                ]
            ),
            times
        );
        for (var chain = 0; chain < Chains; chain++)
        {
            spline.Lanes(Slot.StreamLow)[chain] = chain;
        }

        return spline;
    }
}
