using CoVaR.Gpu.Imputation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.LinearAlgebra;

namespace CoVaR.Gpu.Tests.Imputation;

public class SmoothingSplineTests
{
    private readonly Random random = new(9);

    /// <summary>Reinsch's solution minimises Σ(y − f)² + penalty·∫f''², and is a natural cubic between its knots.</summary>
    [Theory]
    [InlineData(0.01)]
    [InlineData(5)]
    public void For_a_fixed_penalty_the_mean_is_the_direct_penalised_solution(double penalty)
    {
        double[] times = [.. Enumerable.Range(0, 15).Select(knot => knot + (0.7 * random.NextDouble()))];
        var values = Array.ConvertAll(times, time => Normal.Sample(random, Math.Sin(time), 0.3));
        double Gap(int knot) => times[knot + 1] - times[knot];
        var differences = Matrix<double>.Build.Dense(15, 13, (row, inner) => (row - inner) switch
            {
                0 => 1 / Gap(inner),
                1 => (-1 / Gap(inner)) - (1 / Gap(inner + 1)),
                2 => 1 / Gap(inner + 1),
                _ => 0,
            });
        var overlaps = Matrix<double>.Build.Dense(13, 13, (a, b) => a == b ? (Gap(a) + Gap(a + 1)) / 3
            : Math.Abs(a - b) == 1 ? Gap(Math.Max(a, b)) / 6
            : 0);
        var fitted = (Matrix<double>.Build.DenseIdentity(15) + (penalty * differences * overlaps.Inverse() * differences.Transpose())).Solve(
            Vector<double>.Build.Dense(values)
        );
        var direct = CubicSpline.InterpolateNatural(times, fitted);

        double[] targets = [.. times, .. Enumerable.Range(0, 50).Select(step => times[0] + (step * (times[^1] - times[0]) / 50))];
        var band = SmoothingSpline.Band(times, values, targets, [(0.2 / penalty, 0.2)]);
        Assert.All(targets.Zip(band.Mean), pair => Assert.Equal(direct.Interpolate(pair.First), pair.Second, 1e-9));
    }

    [Fact]
    public void The_spline_does_not_depend_on_units_and_the_papers_form_does()
    {
        double[] days = [.. Enumerable.Range(0, 30).Select(quarter => 91.0 * quarter)];
        double[] targets = [.. Enumerable.Range(-2, 390).Select(week => 7.0 * week)];
        var ratio = Array.ConvertAll(days, day => Normal.Sample(random, 0.1 + (0.03 * Math.Sin(day / 200)), 0.002));
        var (small, large) = (
            SmoothingSpline.Fit(days, ratio, targets, false),
            SmoothingSpline.Fit(days, Array.ConvertAll(ratio, value => (1e6 * value) + 7), targets, false)
        );
        Assert.All(small.Mean.Concat(small.Upper).Zip(large.Mean.Concat(large.Upper)), pair =>
            Assert.Equal((1e6 * pair.First) + 7, pair.Second, 1e-6)
        );

        double Miss(SplineBand band) =>
            Math.Sqrt(targets.Zip(band.Mean, (day, mean) => Math.Pow(mean - 0.1 - (0.03 * Math.Sin(day / 200)), 2)).Average());
        Assert.InRange(Miss(small), 0, 0.003);
        Assert.InRange(Miss(SmoothingSpline.Fit(days, ratio, targets, unitNoise: true)), 0.01, 1);
    }

    /// <summary>With the paper's shape, α₀ + (T − 1)/2, the trend's variance would grow without bound.</summary>
    [Fact]
    public void Both_variances_are_recovered_from_a_long_simulated_series()
    {
        const double Trend = 0.05,
            Noise = 0.3;
        var (level, slope) = (0.0, 0.0);
        double[] values =
        [
            .. Enumerable
                .Range(0, 1500)
                .Select(_ =>
                {
                    var turn = Normal.Sample(random, 0, Math.Sqrt(Trend));
                    (level, slope) = (level + slope + Normal.Sample(random, turn / 2, Math.Sqrt(Trend / 12)), slope + turn);
                    return Normal.Sample(random, level, Math.Sqrt(Noise));
                }),
        ];
        var draws = SmoothingSpline.SampleVariances([.. values.Select((_, time) => (double)time)], values, unitNoise: false);

        // The posterior sds are about 9% and 4.5%.
        Statistical.AssertClose(Trend, draws.Average(draw => draw.Trend.Value[0]), 0.3);
        Statistical.AssertClose(Noise, draws.Average(draw => draw.Noise.Value[0]), 0.15);
    }
}
