using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CoVaR.Gpu.Tests.Summaries;

public class FormulaKernelTests
{
    private const int Dates = 11;

    [Fact]
    public void Summaries_are_those_of_a_full_sort_for_any_number_of_draws()
    {
        var random = new Random(1);
        foreach (var size in Enumerable.Range(1, 70).Concat([255, 256, 1000, 1537, 4096, 4097, 9001]))
        {
            // Rounding makes ties, as rejected moves do.
            double[] first = [.. Enumerable.Range(0, size).Select(_ => Math.Round(Normal.Sample(random, 0, 1), 2))];
            double[] second = [.. Enumerable.Range(0, size).Select(_ => Exponential.Sample(random, 1))];
            var formula = ((Scaled(first) * Scaled(second)) - Scaled(second).Sqrt()) / (1 + Scaled(first).Abs());
            double At(int date, int draw) =>
                ((Weight(date) * first[draw] * (Weight(date) * second[draw])) - Math.Sqrt(Weight(date) * second[draw])) / (1 + Math.Abs(Weight(date) * first[draw]));
            AssertSummarises(formula, size, At);
        }
    }

    [Fact]
    public void Tails_that_crowd_into_one_group_of_draws_are_still_exact()
    {
        var draws = Crowded();
        AssertSummarises(Scaled(draws), draws.Length, (date, draw) => Weight(date) * draws[draw]);
    }

    [Fact]
    public void The_exponential_is_exact_to_ten_digits()
    {
        double[] draws = [.. Enumerable.Range(0, 100).Select(draw => (draw - 80) / 10.0)];
        AssertSummarises(Scaled(draws).Exp(), draws.Length, (date, draw) => Math.Exp(Weight(date) * draws[draw]));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(5000)]
    public void No_result_depends_on_the_width_of_a_lane_or_on_the_threads(int size)
    {
        var random = new Random(2);
        double[] draws = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
        double[] weights = [.. Enumerable.Range(0, 700).Select(_ => random.NextDouble())];
        Request[] requests = [new((weights * new Fitted(PosteriorOf(draws), new LinearForms(weights, [weights]))).Sqrt(), ..)];
        Estimate[] Run(LaneKernels kernels, int threads)
        {
            var summary = DrawValues.Summarise(requests, weights.Length, draws.Length, new Workers(threads), kernels)[0];
            return [.. summary.ByDate, summary.Average];
        }

        var expected = Run(new LaneKernels<Lane512>(), 1);
        Assert.Equal(expected, Run(new LaneKernels<Lane256>(), 2));
        Assert.Equal(expected, Run(new LaneKernels<Lane128>(), 3));
    }

    [Fact]
    public void The_delta_method_gives_the_variance_of_the_draws_when_errors_are_small()
    {
        double[] Dated(double from) => [.. Enumerable.Range(0, Dates).Select(date => from + (0.1 * date))];
        double[] sds = [.. Dated(1).Select(value => 1e-3 * value)];
        var first = Statistic.Of(1, Dated(-3), sds);
        var second = Statistic.Of(2, Dated(1), sds);
        var formula = ((first.Abs() * second) - second.Exp()) / (first * first).Sqrt() + first;
        var draws = DrawValues.Summarise([new(formula, ..)], Dates, 40_000, new Workers(1))[0];
        var (byDate, average) = new DeltaMethod(Dates).Of(formula);

        // The two statistics' draws correlate by chance, with a sd of 0.005.
        Assert.All(byDate.Append(average).Zip(draws.ByDate.Append(draws.Average)), pair =>
            Statistical.AssertClose(pair.Second.Sd, Math.Sqrt(pair.First.Variance), 0.01)
        );
    }

    [Fact]
    public void An_unseen_error_averages_out_as_an_autoregression_does()
    {
        Quantity constant = 5;
        var (byDate, average) = new DeltaMethod(3).Of(constant.Blurred(2, new UnseenError("any", Persistence: 0.5)));
        Assert.Equal(4, byDate[1].Variance, 1e-12);
        Assert.Equal(4 * (3 + (4 * 0.5) + (2 * 0.25)) / 9, average.Variance, 1e-12);
    }

    /// <summary>1,600 draws are read in steps of 989, so here they arrive in order and the sixteen lowest all meet.</summary>
    private static double[] Crowded()
    {
        var draws = new double[1600];
        for (var place = 0; place < draws.Length; place++)
        {
            draws[place * 989 % draws.Length] = Math.Pow(place, 0.3);
        }

        return draws;
    }

    private static double Weight(int date) => 0.5 + (0.1 * date);

    private static Posterior PosteriorOf(double[] draws) =>
        new()
        {
            Mean = new Point([0], []),
            Mode = new Point([0], []),
            Sample = size => new DrawSample([draws], [.. Enumerable.Range(0, size)]),
            Sandwich = null,
            Noise = "",
        };

    private static Fitted Scaled(double[] draws) =>
        new(PosteriorOf(draws), new LinearForms(new double[Dates], [[.. Enumerable.Range(0, Dates).Select(Weight)]]));

    private static void AssertSummarises(Quantity formula, int size, Func<int, int, double> value)
    {
        var summary = DrawValues.Summarise([new(formula, ..)], Dates, size, new Workers(1))[0];
        void Check(Estimate estimate, Func<int, double> ofDraw)
        {
            double[] sorted = [.. Enumerable.Range(0, size).Select(ofDraw).Order()];
            var gaps = Math.Min(size - 1, (int)Math.Round(0.95 * size));
            var shortest = Enumerable.Range(0, size - gaps).Min(first => sorted[first + gaps] - sorted[first]);
            var tolerance = 1e-9 * (1 + sorted.Max(Math.Abs));
            Assert.Equal(sorted.Average(), estimate.Mean, tolerance);
            Assert.Equal(size == 1 ? 0 : sorted.StandardDeviation(), estimate.Sd, tolerance);
            Assert.Equal(shortest, estimate.Hpd.Upper - estimate.Hpd.Lower, tolerance);
            Assert.True(sorted.Count(draw => draw >= estimate.Hpd.Lower - tolerance && draw <= estimate.Hpd.Upper + tolerance) > gaps);
        }

        for (var date = 0; date < Dates; date++)
        {
            Check(summary.ByDate[date], draw => value(date, draw));
        }

        Check(summary.Average, draw => Enumerable.Range(0, Dates).Average(date => value(date, draw)));
    }
}
