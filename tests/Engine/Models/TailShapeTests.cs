using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Models;

public class TailShapeTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(200)]
    public void Each_side_recovers_its_own_t(double freedom)
    {
        // The lower side is a t of scale 2 about 1, and the upper one a t₅ with the same density there.
        var upperScale = 2 * StudentT.PDF(0, 1, 5, 0) / StudentT.PDF(0, 1, freedom, 0);
        double Exact(double level) => 1 + (level < 0.5 ? StudentT.InvCDF(0, 2, freedom, level) : StudentT.InvCDF(0, upperScale, 5, level));
        var shape = new TailShape([.. Enumerable.Range(0, 2000).Select(rank => Exact((rank + 0.5) / 2000))]);
        foreach (var level in new[] { 0.01, 0.05, 0.25, 0.95 })
        {
            Statistical.AssertClose(Exact(level) - 1, shape.Quantile(level) - 1, 0.025);
            Statistical.AssertClose(2e-5 / (Exact(level + 1e-5) - Exact(level - 1e-5)), shape.Density(level), 0.08);
        }

        Statistical.AssertClose(Enumerable.Range(0, 5000).Average(step => Exact((step + 0.5) * 1e-5)) - 1, shape.MeanBeyond(0.05) - 1, 0.03);
    }

    [Fact]
    public void Quantiles_rise_with_the_level_and_densities_stay_finite_whatever_the_ties()
    {
        var random = new Random(4);
        for (var run = 0; run < 200; run++)
        {
            var tied = random.NextDouble();
            double[] values = [1, .. Enumerable.Range(0, random.Next(10, 200)).Select(_ => random.NextDouble() < tied ? 0 : Cauchy.Sample(random, 0, 1))];
            var shape = new TailShape(values);
            double[] levels = [0.001, 0.01, 0.2, 0.5, 0.6, 0.99];
            double[] quantiles = [.. levels.Select(shape.Quantile)];
            Assert.Equal(quantiles.Order(), quantiles);
            Assert.All(levels, level => Assert.True(shape.Density(level) > 0 && double.IsFinite(shape.Density(level) + shape.MeanBeyond(level))));
        }
    }

    [Theory]
    [InlineData(0.7, 4, 0.05, 0.05)]
    [InlineData(-0.3, 8, 0.1, 0.025)]
    [InlineData(0.5, 100, 0.9, 0.95)]
    public void The_quantile_given_distress_is_that_of_simulated_pairs(double rho, double freedom, double given, double level)
    {
        var random = new Random(5);
        var edge = StudentT.InvCDF(0, 1, freedom, given);
        var seconds = new List<double>();
        while (seconds.Count < 40_000)
        {
            var mixing = Math.Sqrt(freedom / Gamma.Sample(random, freedom / 2, 0.5));
            var first = Normal.Sample(random, 0, mixing);
            if (first < edge == given < 0.5)
            {
                seconds.Add(Normal.Sample(random, rho * first, mixing * Math.Sqrt(1 - (rho * rho))));
            }
        }

        var quantile = new BivariateStudent(freedom, given, level).Quantile(rho);
        Assert.Equal(level, seconds.Select(value => value < quantile ? 1.0 : 0).Mean(), 4 * Math.Sqrt(level * (1 - level) / seconds.Count));
    }
}
