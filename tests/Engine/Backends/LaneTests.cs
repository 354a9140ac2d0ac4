using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Device;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Backends;

public class LaneTests
{
    [Fact]
    public void Every_vector_width_matches_the_scalar_lane_and_the_other_widths_exactly()
    {
        static ChainSet[] On<TLane>()
            where TLane : unmanaged, ILane<TLane>
        {
            var sets = SelfTest.Problems();
            new CpuBackend(new LaneKernels<TLane>()).Advance(sets, new Workers(1));
            return sets;
        }

        // Only the vectors fuse their multiply-adds.
        Assert.InRange(SelfTest.Difference(On<ScalarLane>(), On<Lane128>()), 0, 1e-9);
        Assert.Equal(0, SelfTest.Difference(On<Lane128>(), On<Lane256>()));
        Assert.Equal(0, SelfTest.Difference(On<Lane128>(), On<Lane512>()));
    }

    [Theory]
    [InlineData(0, Sampler.Fast)]
    [InlineData(0, Sampler.Gibbs)]
    [InlineData(2, Sampler.Fast)]
    [InlineData(2, Sampler.Gibbs)]
    public void Fits_of_different_lengths_share_full_vectors_and_get_the_draws_that_they_get_alone(int trends, Sampler sampler)
    {
        ChainSet[] Run(Func<ChainSet[], IEnumerable<ChainSet[]>> batches)
        {
            var sets = Fits(trends, sampler, 8);
            foreach (var round in new[] { 1, 2 })
            {
                foreach (var (index, set) in sets.Index())
                {
                    set.Draws.Extend(round * (4 + index));
                }

                batches(sets).ToList().ForEach(batch => new CpuBackend().Advance(batch, new Workers(1)));
            }

            return sets;
        }

        Assert.Equal(0, SelfTest.Difference(Run(sets => sets.Chunk(1)), Run(sets => [sets])));
        Assert.All(Bundle.Group(PackedFit.OpenRound(Fits(trends, sampler, 8), new Workers(1)).SelectMany(Chain.AllOf), 8), bundle =>
            Assert.Equal(8, bundle.Length)
        );
    }

    [Theory]
    [InlineData(0, Sampler.Fast)]
    [InlineData(0, Sampler.Gibbs)]
    [InlineData(2, Sampler.Fast)]
    public void A_sweep_allocates_nothing(int trends, Sampler sampler)
    {
        using var bundle = new Bundle([new Chain(PackedFit.OpenRound(Fits(trends, sampler, 1), new Workers(1))[0], 0)], LaneKernels.Widest);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var sweep = 0; sweep < 100; sweep++)
            {
                bundle.Run(SweepPart.Whole, sweep);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    /// <summary>Fits of three chains each, with differing dates, levels and thinning.</summary>
    private static ChainSet[] Fits(int trends, Sampler sampler, int count)
    {
        var random = new Random(3);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(index => new ChainSet(
                    SimulatedRegression.Draw(random, 20 + (13 * index), trends, 0.05 + (0.1 * index)).Regression,
                    new ChainPlan(sampler, (ulong)random.NextInt64(), 3, 1, 40),
                    1 + (index % 3)
                )),
        ];
    }
}
