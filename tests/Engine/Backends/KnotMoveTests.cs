using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Diagnostics;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Backends;

public class KnotMoveTests
{
    /// <summary>With knots 16 dates apart or more, the last segment is cut short.</summary>
    private const int Dates = 97;

    private const int Chains = 8;
    private const int Length = 496;

    [Theory]
    [InlineData(1, 1e-5, true)]
    [InlineData(2, 1e-5, true)]
    [InlineData(2, 0.1, false)]
    public void The_fast_sampler_has_the_posterior_of_the_Gibbs_sampler(int trends, double stateVariance, bool hasKnots)
    {
        var regression = Simulated(Dates, trends, 0.2, stateVariance);
        var shape = ShapeOf(regression);
        Assert.Equal(hasKnots, shape.SegmentBlocks > 1 && shape.SegmentBlocks < shape.Blocks / 2);

        var diagnostics = new ChainDiagnostics(Chains, Length, 0);
        int[] dates = [4, 42, Dates - 1];
        foreach (var (fast, gibbs) in Sample(regression, Sampler.Fast, thin: 12, dates).Zip(Sample(regression, Sampler.Gibbs, thin: 30, dates)))
        {
            var centre = gibbs.Average();
            foreach (var power in new[] { 1, 2 })
            {
                var moments = new[] { fast, gibbs }.Select(draws => Array.ConvertAll(draws, draw => Math.Pow(draw - centre, power))).ToArray();
                var error = Math.Sqrt(moments.Sum(values => Vectors.Moments(values).Variance / diagnostics.EssOfMean(values)));
                Assert.InRange((moments[0].Average() - moments[1].Average()) / error, -4.5, 4.5);
            }
        }
    }

    /// <summary>Conjugate sweeps alone need about twenty. A wrong force or approximation leaves the posterior right, and shows only here.</summary>
    [Theory]
    [InlineData(1, 470, 1e-5)]
    [InlineData(2, 470, 1e-5)]
    [InlineData(2, 100, 1e-18)]
    public void A_tail_fit_needs_under_four_sweeps_for_an_effective_draw(int trends, int dates, double stateVariance)
    {
        var diagnostics = new ChainDiagnostics(Chains, Length, 0);
        Assert.All(Sample(Simulated(dates, trends, 0.025, stateVariance), Sampler.Fast, thin: 1, dates - 1), draws =>
            Assert.InRange(Chains * Length / diagnostics.Diagnose(draws).EssBulk, 0, 4)
        );
    }

    [Fact]
    public void Fits_get_the_same_draws_alone_and_padded_in_a_shared_vector_of_any_width()
    {
        static ChainSet[] Run<TLane>(int together)
            where TLane : unmanaged, ILane<TLane>
        {
            ChainSet[] sets = [.. Enumerable.Range(0, 8).Select(index => Set(Padded(index), Sampler.Fast, chains: 3, thin: 3))];
            foreach (var length in new[] { 7, 14 })
            {
                Array.ForEach(sets, set => set.Draws.Extend(length));
                sets.Chunk(together).ToList().ForEach(batch => new CpuBackend(new LaneKernels<TLane>()).Advance(batch, new Workers(1)));
            }

            return sets;
        }

        static Regression Padded(int index) => Simulated(49 + (13 * index), 2, 0.1 + (0.05 * index), 1e-5);

        var alike = Enumerable.Range(0, 8).Select(index => ShapeOf(Padded(index))).GroupBy(shape => shape.SegmentBlocks).MaxBy(group => group.Count())!;
        Assert.True(alike.Key > 0 && alike.DistinctBy(shape => (shape.NearBlocks, shape.LeapfrogSteps)).Count() > 1);
        Assert.Equal(0, SelfTest.Difference(Run<Lane128>(together: 1), Run<Lane512>(together: 8)));
    }

    [Fact]
    public void A_fit_whose_approximation_breaks_down_is_sampled_without_knots()
    {
        var regression = Simulated(Dates, 2, 0.2, stateVariance: 0);
        Assert.Equal(0, ShapeOf(regression).SegmentBlocks);
        Assert.All(Sample(regression, Sampler.Fast, thin: 1), draws => Assert.True(double.IsFinite(draws.Sum())));
    }

    [Fact]
    public void The_self_test_of_a_device_moves_knots() =>
        Assert.Contains(PackedFit.OpenRound(SelfTest.Problems(), new Workers(1)), fit => fit.Shape.SegmentBlocks > 0);

    /// <summary>A response with errors of sd 1 about a slow wave, which lacks two dates.</summary>
    private static Regression Simulated(int dates, int trends, double tau, double stateVariance)
    {
        var random = new Random(dates);
        var drawn = SimulatedRegression.Draw(random, dates, trends, tau, estimatesVariances: false).Regression;
        double Response(int date) => Math.Sin(date / 40.0) + drawn.Columns[^1][date] + MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        return drawn with
        {
            Response = [.. drawn.Response.Select((value, date) => double.IsNaN(value) ? value : Response(date))],
            StateVariances = Columns.Filled(trends, stateVariance),
        };
    }

    private static ChainSet Set(Regression regression, Sampler sampler, int chains, int thin) =>
        new(regression, new ChainPlan(sampler, Key: (ulong)(regression.Dates + (1000 * thin)) << 40, chains, ChainsPerStart: 1, Warmup: 128), thin);

    private static Shape ShapeOf(Regression regression) => PackedFit.OpenRound([Set(regression, Sampler.Fast, 1, 1)], new Workers(1))[0].Shape;

    /// <summary>The draws of the coefficients and σ, then of each trend at these dates.</summary>
    private static List<double[]> Sample(Regression regression, Sampler sampler, int thin, params int[] dates)
    {
        var set = Set(regression, sampler, Chains, thin);
        set.Draws.Extend(Length);
        new CpuBackend().Advance([set], new Workers(1));
        var draws = Enumerable.Range(0, regression.Coefficients + 1).Select(parameter => set.Draws[parameter]).ToList();
        for (var trend = 0; trend < regression.Trends; trend++)
        {
            foreach (var date in dates)
            {
                var level = (trend * regression.Dates) + date;
                draws.Add([.. Enumerable.Range(0, Chains * Length).Select(place => (double)set.Draws.PathsAt(place)![level])]);
            }
        }

        return draws;
    }
}
