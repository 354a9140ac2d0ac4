using CoVaR.Gpu.Diagnostics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Summaries;

public class DrawSummariserTests
{
    [Fact]
    public void Selection_finds_the_interval_that_sorting_finds_for_any_shape_and_size()
    {
        var (random, summariser) = (new Random(1), new DrawSummariser());
        Func<double>[] shapes =
        [
            () => Normal.Sample(random, 1e6, 1),
            () => Cauchy.Sample(random, 0, 1),
            () => -LogNormal.Sample(random, 0, 3),
            random.NextDouble,
            () => random.Next(4),
            () => 7,
        ];
        for (var trial = 0; trial < 600; trial++)
        {
            var shape = shapes[random.Next(shapes.Length)];
            double[] draws = [.. Enumerable.Range(0, 2 + random.Next(trial % 2 == 0 ? 30 : 3000)).Select(_ => shape())];
            double[] sorted = [.. draws.Order()];
            var gaps = Math.Min(draws.Length - 1, (int)Math.Round(0.95 * draws.Length));
            var first = Enumerable.Range(0, draws.Length - gaps).MinBy(start => sorted[start + gaps] - sorted[start]);

            var estimate = summariser.Summarise(draws, 0);
            Assert.Equal(new Interval(sorted[first], sorted[first + gaps]), estimate.Hpd);
            Statistical.AssertClose(draws.Mean(), estimate.Mean, 1e-9);
            Statistical.AssertClose(draws.StandardDeviation(), estimate.Sd, 1e-6);
        }
    }

    [Fact]
    public void A_draw_that_is_not_a_number_is_an_error_and_never_a_result() =>
        Assert.Throws<ArithmeticException>(() => new DrawSummariser().Summarise([1, double.NaN, 2], 0));
}
