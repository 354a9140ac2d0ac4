using CoVaR.Gpu.Kernels.Random;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Slots = CoVaR.Gpu.Kernels.Tests.LaneSlots<CoVaR.Gpu.Kernels.Lanes.Lane256>;
using Variates = CoVaR.Gpu.Kernels.Random.Variates<
    CoVaR.Gpu.Kernels.Lanes.Lane256,
    CoVaR.Gpu.Kernels.Lanes.LaneCursor<CoVaR.Gpu.Kernels.Lanes.Lane256>
>;
using Weights = CoVaR.Gpu.Kernels.Random.LatentWeights<CoVaR.Gpu.Kernels.Lanes.Lane256, CoVaR.Gpu.Kernels.Lanes.LaneCursor<CoVaR.Gpu.Kernels.Lanes.Lane256>>;

namespace CoVaR.Gpu.Kernels.Tests;

public class VariateTests
{
    private const int Count = 40_000;
    private const int First = Slot.Coefficients + Shape.ScratchSlots;

    private readonly Slots slots = new(First + Count);

    [Fact]
    public void Uniforms_are_uniform()
    {
        Variates.Uniforms(slots.Cursor, 3, Purpose.Proposal, Count / 4, slots.Cursor.At(First));
        Statistical.AssertDistribution(slots.Slice(First, Count).ToArray(), value => value);
    }

    [Fact]
    public void Normals_are_normal_and_independent_within_a_pair_and_across_lanes()
    {
        Variates.Normals(slots.Cursor, 3, Purpose.Proposal, Count / 4, slots.Cursor.At(First));
        var normals = slots.Slice(First, Count).ToArray();
        Statistical.AssertDistribution(normals, value => Normal.CDF(0, 1, value));
        foreach (var apart in new[] { 1, 4 })
        {
            Assert.InRange(Math.Abs(Correlation.Pearson(normals[apart..], normals[..^apart])), 0, 4 / Math.Sqrt(normals.Length));
            Assert.InRange(
                Math.Abs(Correlation.Pearson(normals[apart..].Select(Math.Abs), normals[..^apart].Select(Math.Abs))),
                0,
                4 / Math.Sqrt(normals.Length)
            );
        }
    }

    [Theory]
    [InlineData(1, 2)]
    [InlineData(3.5, 1e-6)]
    [InlineData(470.0001, 40)]
    [InlineData(20_000, 1e6)]
    public void Inverse_gammas_have_their_distribution(double shape, double scale) =>
        Statistical.AssertDistribution(
            Enumerable
                .Range(0, Count / 2)
                .SelectMany(sweep => Slots.Lanes(Variates.InverseGamma(slots.Cursor, sweep, Purpose.Sigma, shape, scale, slots.Cursor.At(First)))),
            value => 1 - Gamma.CDF(shape, 1, scale / value)
        );

    [Theory]
    [InlineData(0.025, 0.3, 0.7)]
    [InlineData(0.025, 0.3, -40)]
    [InlineData(0.5, 2, 0.01)]
    [InlineData(0.99, 1e-4, 1e-3)]
    public void One_over_omega_is_the_papers_inverse_Gaussian(double tau, double sigma, double residual)
    {
        var (lambda, deltaSquared) = ((1 - (2 * tau)) / (tau * (1 - tau)), 2 / (tau * (1 - tau)));
        var numerator = (lambda * lambda) + (2 * deltaSquared);
        Statistical.AssertDistribution(Omegas(tau, sigma, residual), omega =>
            InverseGaussian.CDF(Math.Sqrt(numerator) / Math.Abs(residual), numerator / (deltaSquared * sigma), 1 / omega)
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-300)]
    public void At_a_vanishing_residual_omega_is_a_scaled_chi_square(double residual) =>
        Statistical.AssertDistribution(Omegas(0.05, 0.3, residual), omega => ChiSquared.CDF(1, omega / (2 * 0.05 * 0.95 * 0.3)));

    [Fact]
    public void At_a_huge_residual_omega_is_normal_about_its_limit()
    {
        var (c, sigma) = (0.05 * 0.95, 0.3);
        Statistical.AssertDistribution(Omegas(0.05, sigma, 1e12), omega => Normal.CDF(c * 1e12, Math.Sqrt(2 * c * sigma * c * 1e12), omega));
    }

    private double[] Omegas(double tau, double sigma, double residual)
    {
        slots.Slice(Slot.Sigma, 1).Fill(sigma);
        slots.Slice(First, Count).Fill(residual);
        Weights.Draw(slots.Cursor, 5, tau, slots.Cursor.At(First), Count, slots.Cursor.At(Slot.Coefficients));
        var omegas = slots.Slice(First, Count).ToArray();
        Assert.True(Array.TrueForAll(omegas, omega => omega >= 0.999e-12 * sigma && double.IsFinite(omega)));
        return omegas;
    }
}
