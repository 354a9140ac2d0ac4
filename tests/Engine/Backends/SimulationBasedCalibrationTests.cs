using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Backends.Reference;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Backends;

/// <summary>
/// When the truth comes from the prior, its rank among posterior draws is uniform for every quantity, if and only if the sampler is right.
/// </summary>
public class SimulationBasedCalibrationTests
{
    /// <summary>Over about 90 quantities, a false alarm in one seed in 500.</summary>
    private const double SmallestP = 2e-5;

    [Theory]
    [InlineData(0, 0.1, Sampler.Gibbs, true, 20)]
    [InlineData(0, 0.1, Sampler.Fast, true, 6)]
    [InlineData(0, 0.7, Sampler.Fast, true, 6)]
    [InlineData(1, 0.25, Sampler.Gibbs, true, 60)]
    [InlineData(2, 0.25, Sampler.Gibbs, true, 60)]
    [InlineData(1, 0.25, Sampler.Fast, true, 30)]
    [InlineData(2, 0.25, Sampler.Fast, true, 30)]
    [InlineData(1, 0.1, Sampler.Fast, false, 7)]
    [InlineData(2, 0.25, Sampler.Fast, false, 15)]
    public void The_whole_sweep_is_calibrated(int trends, double tau, Sampler sampler, bool estimatesVariances, int thin) =>
        Assert.InRange(
            WorstP(1000, trends, tau, sampler, estimatesVariances, thin, set => new CpuBackend().Advance([set], new Workers(1))),
            SmallestP,
            1
        );

    [Fact]
    public void The_reference_back_end_is_calibrated() =>
        Assert.InRange(WorstP(200, 0, 0.25, Sampler.Gibbs, true, 10, set => new ReferenceBackend().Advance([set], new Workers(1))), SmallestP, 1);

    [Fact]
    public void Calibration_fails_without_the_half_that_the_paper_omits_from_the_update_of_s2()
    {
        static void WithoutTheHalf(ChainSet set)
        {
            using var bundle = new Bundle([.. Chain.AllOf(PackedFit.OpenRound([set], new Workers(1))[0])], new LaneKernels<Kernels.Lanes.Lane256>());
            for (var sweep = 0; sweep < bundle.Sweeps; sweep++)
            {
                bundle.Run(SweepPart.Whole, sweep);
                bundle.Collect(sweep + 1);
                foreach (ref var roughness in bundle.State.Slice(Slot.Roughness * bundle.Width, 2 * bundle.Width))
                {
                    roughness *= 2;
                }
            }
        }

        Assert.InRange(WorstP(100, 1, 0.25, Sampler.Gibbs, true, 10, WithoutTheHalf), 0, 1e-12);
    }

    /// <summary>The smallest p-value over the parameters, the trends' levels at a gap and at the end, and the check loss.</summary>
    private static double WorstP(int runs, int trends, double tau, Sampler sampler, bool estimatesVariances, int thin, Action<ChainSet> sample)
    {
        const int Dates = 21;
        var random = new Random(7);
        var ranks = Enumerable
            .Range(0, runs)
            .Select(run =>
            {
                var (regression, parameters, paths) = SimulatedRegression.Draw(random, Dates, trends, tau, estimatesVariances: estimatesVariances);
                var set = new ChainSet(
                    regression,
                    new ChainPlan(sampler, (ulong)random.NextInt64(), Chains: 4, ChainsPerStart: 1, Warmup: 4 * thin),
                    thin
                );
                set.Draws.Extend(5);
                sample(set);

                double[] Quantities(double[] values, double[] levels) =>
                    [
                        .. values[..(estimatesVariances ? values.Length : regression.Coefficients + 1)],
                        .. levels.Where((_, index) => index % Dates is 4 or Dates - 1),
                        Loss(regression, values, levels),
                    ];
                var draws = Enumerable
                    .Range(0, 20)
                    .Select(place =>
                        Quantities(
                            [.. parameters.Select((_, index) => set.Draws[index][place])],
                            [.. (set.Draws.PathsAt(place) ?? []).Select(level => (double)level)]
                        )
                    )
                    .ToList();
                return Quantities(parameters, paths).Select((truth, index) => draws.Count(draw => draw[index] < truth) / 3).ToArray();
            })
            .ToList();
        return Enumerable.Range(0, ranks[0].Length).Min(index => Statistical.UniformityP([.. ranks.Select(run => run[index])], 7));
    }

    private static double Loss(Regression regression, double[] parameters, double[] paths) =>
        regression
            .ObservedDates()
            .Sum(date => CheckLoss.Of(regression.Response[date] - regression.Fitted(date).At(parameters, paths, regression.Dates), regression.Tau));
}
