using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Backends;

public class KinksTests
{
    /// <summary>One chain to a vector, so that no neighbour makes it read further. Starts are widened to reach the far rows.</summary>
    [Theory]
    [InlineData(0.02, 0, 1)]
    [InlineData(0.5, 0, 1)]
    [InlineData(0.9, 1, 5)]
    [InlineData(0.1, 6, 30)]
    public void The_loss_that_skips_far_rows_is_the_check_loss_of_every_row(double tau, int regressors, double widening)
    {
        var regression = SimulatedRegression.Draw(new Random(5), 403, trends: 0, tau, regressors).Regression;
        var set = new ChainSet(regression, new ChainPlan(Sampler.Fast, Key: 1, Chains: 1, ChainsPerStart: 1, Warmup: 0), thin: 1);
        set.Draws.Extend(200);
        using var bundle = new Bundle([new Chain(PackedFit.OpenRound([set], new Workers(1))[0], 0)], new LaneKernels<ScalarLane>());
        foreach (ref var coordinate in bundle.State.Slice(Slot.Coefficients, regression.Coefficients))
        {
            coordinate *= widening;
        }

        var losses = new double[bundle.Sweeps];
        for (var sweep = 0; sweep < bundle.Sweeps; sweep++)
        {
            bundle.Run(SweepPart.Whole, sweep);
            bundle.Collect(sweep + 1);
            losses[sweep] = bundle.State[Slot.Loss];
        }

        for (var sweep = 0; sweep < bundle.Sweeps; sweep++)
        {
            double[] point = [.. Enumerable.Range(0, regression.Coefficients).Select(index => set.Draws[index][sweep])];
            var residuals = Vectors.Difference(regression.Response, Vectors.Combine(regression.Columns, point));
            Statistical.AssertClose(residuals.Sum(residual => CheckLoss.Of(residual, tau)), losses[sweep], 1e-11);
        }
    }
}
