using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Plain;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Running;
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
        foreach (var size in Enumerable.Range(1, 70).Concat([255, 256, 1000, 1537, 4097]))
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
    public void Tails_of_any_shape_are_found_and_so_are_those_that_no_cut_can_isolate()
    {
        var random = new Random(3);
        Func<double>[] shapes = [() => Cauchy.Sample(random, 0, 1), () => -LogNormal.Sample(random, 0, 3), random.NextDouble, () => random.Next(4), () => 7, () => 0];
        foreach (var shape in shapes)
        {
            double[] draws = [.. Enumerable.Range(0, 1500).Select(_ => shape())];
            AssertSummarises(Scaled(draws), draws.Length, (date, draw) => Weight(date) * draws[draw]);
        }
    }

    [Theory]
    [InlineData(1e6, 1)]
    [InlineData(0, 1e-25)]
    [InlineData(0, 1e25)]
    public void Values_that_single_precision_cannot_hold_apart_are_summarised_in_double(double level, double spread)
    {
        var random = new Random(4);
        double[] draws = [.. Enumerable.Range(0, 500).Select(_ => Normal.Sample(random, level, spread))];
        AssertSummarises((Scaled(draws) * Scaled(draws)).Sqrt(), draws.Length, (date, draw) => Math.Abs(Weight(date) * draws[draw]));
    }

    [Fact]
    public void A_value_that_is_not_finite_is_an_error_and_never_a_result() =>
        Assert.Throws<ArithmeticException>(() => Summarise(1 / Scaled([1, 0, 2]), 3, LaneSummariser.Widest));

    [Fact]
    public void The_exponential_is_as_exact_as_other_arithmetic()
    {
        double[] draws = [.. Enumerable.Range(0, 100).Select(draw => (draw - 80) / 10.0)];
        AssertSummarises(Scaled(draws).Exp(), draws.Length, (date, draw) => Math.Exp(Weight(date) * draws[draw]));
    }

    [Theory]
    [InlineData(300)]
    [InlineData(5000)]
    public void No_result_depends_on_the_width_of_a_lane_on_the_threads_or_on_the_other_dates_asked_for(int size)
    {
        var random = new Random(2);
        double[] draws = [.. Enumerable.Range(0, size).Select(_ => random.NextDouble())];
        double[] weights = [.. Enumerable.Range(0, 700).Select(_ => random.NextDouble())];
        var formula = (weights * new Fitted(PosteriorOf(draws), new LinearForms(weights, [weights]))).Sqrt();
        Estimate[] Run(ISummariser summariser, int threads, int from = 0)
        {
            var job = FormulaProgram.Compile([new(formula, from)], weights.Length, draws.Length);
            summariser.Summarise([job], new Workers(threads));
            return [.. job.Requests[0].ByDate, job.Requests[0].Average];
        }

        var expected = Run(LaneSummariser.Widest, 1);
        Assert.Equal(expected, Run(new LaneSummariser<Lane256, Singles256>(), 2));
        Assert.Equal(expected, Run(new LaneSummariser<Lane128, Singles128>(), 3));
        Assert.Equal(expected[695..], Run(LaneSummariser.Widest, 1, from: 695));
    }

    /// <summary>Monte Carlo error is about 0.03 sds in a mean, and 0.1 in an end of an interval.</summary>
    [Theory]
    [InlineData(QuantileModel.Static)]
    [InlineData(QuantileModel.Dynamic)]
    [InlineData(QuantileModel.Volatility)]
    public void Single_precision_moves_no_measure_by_a_thousandth_of_its_sd(QuantileModel model)
    {
        var panel = Panels.Simulated(dates: 300, firms: 1);
        var settings = new FitSettings { Systems = ["SYS"], Taus = [0.05], Models = [model] };
        Estimate[] With(ISummariser summariser)
        {
            Estimate[] found = [];
            using var runner = new Runner(new SummarisedBy(summariser), new BackendChoice(), threads: 1);
            runner.Run(
                Plan.Of([new Scenario("", panel, settings)]),
                (_, results) => found = [.. results[0].Series[0].ByMeasure.Values.SelectMany(measure => measure.ByDate.Append(measure.Average))],
                null,
                CancellationToken.None
            );
            return found;
        }

        var exact = With(new PlainSummariser());
        var single = With(LaneSummariser.Widest);
        Assert.NotEqual(exact, single);
        Assert.All(exact.Zip(single), pair =>
        {
            var tolerance = 1e-3 * pair.First.Sd;
            Assert.Equal(pair.First.Mean, pair.Second.Mean, tolerance);
            Assert.Equal(pair.First.Sd, pair.Second.Sd, tolerance);
            Assert.Equal(pair.First.Hpd.Upper - pair.First.Hpd.Lower, pair.Second.Hpd.Upper - pair.Second.Hpd.Lower, tolerance);
        });
    }

    [Fact]
    public void The_delta_method_gives_the_variance_of_the_draws_when_errors_are_small()
    {
        double[] Dated(double from) => [.. Enumerable.Range(0, Dates).Select(date => from + (0.1 * date))];
        double[] sds = [.. Dated(1).Select(value => 1e-3 * value)];
        var first = Statistic.Of(1, Dated(-3), sds);
        var second = Statistic.Of(2, Dated(1), sds);
        var formula = ((first.Abs() * second) - second.Exp()) / (first * first).Sqrt() + first;
        var draws = Summarise(formula, 40_000, LaneSummariser.Widest);
        var (byDate, average) = new DeltaMethod(Dates).Of(formula);

        // The two statistics' draws correlate by chance, with a sd of 0.005.
        Assert.All(Enumerable.Range(0, Dates).Select(date => byDate[date]).Append(average).Zip(draws.ByDate.Append(draws.Average)), pair =>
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

    private static double Weight(int date) => 0.5 + (0.1 * date);

    private static Posterior PosteriorOf(double[] draws) =>
        new()
        {
            Mean = new Point([draws.Average()], []),
            Mode = new Point([0], []),
            Sample = size => new DrawSample(size, _ => draws),
            Sandwich = null,
            Noise = "",
        };

    private static Fitted Scaled(double[] draws) =>
        new(PosteriorOf(draws), new LinearForms(new double[Dates], [[.. Enumerable.Range(0, Dates).Select(Weight)]]));

    private static CompiledRequest Summarise(Quantity formula, int size, ISummariser summariser)
    {
        var job = FormulaProgram.Compile([new(formula, 0)], Dates, size);
        summariser.Summarise([job], new Workers(1));
        return job.Requests[0];
    }

    private static void AssertSummarises(Quantity formula, int size, Func<int, int, double> value)
    {
        AssertSummary(Summarise(formula, size, new PlainSummariser()), size, value, shareOfSd: 1e-7);
        AssertSummary(Summarise(formula, size, LaneSummariser.Widest), size, value, shareOfSd: 2e-4);
        AssertSummary(Summarise(formula, size, LaneSummariser.Scalar), size, value, shareOfSd: 2e-4);
    }

    private static void AssertSummary(CompiledRequest summary, int size, Func<int, int, double> value, double shareOfSd)
    {
        void Check(Estimate estimate, Func<int, double> ofDraw)
        {
            double[] sorted = [.. Enumerable.Range(0, size).Select(ofDraw).Order()];
            var gaps = Math.Min(size - 1, (int)Math.Round(0.95 * size));
            var shortest = Enumerable.Range(0, size - gaps).Min(first => sorted[first + gaps] - sorted[first]);
            var sd = size == 1 ? 0 : sorted.StandardDeviation();
            var tolerance = (shareOfSd * sd) + (1e-13 * sorted.Max(Math.Abs));
            Assert.Equal(sorted.Average(), estimate.Mean, tolerance);
            Assert.Equal(sd, estimate.Sd, tolerance);
            Assert.Equal(shortest, estimate.Hpd.Upper - estimate.Hpd.Lower, tolerance);
            Assert.True(sorted.Count(draw => draw >= estimate.Hpd.Lower - tolerance && draw <= estimate.Hpd.Upper + tolerance) > gaps);
        }

        for (var date = 0; date < Dates; date++)
        {
            Check(summary.ByDate[date], draw => value(date, draw));
        }

        Check(summary.Average, draw => Enumerable.Range(0, Dates).Average(date => value(date, draw)));
    }

    /// <summary>The CPU's draws and reviews, with formulas summarised by another.</summary>
    private sealed class SummarisedBy(ISummariser formulas) : IBackend, ISummariser
    {
        private readonly CpuBackend cpu = new();

        public int Devices => 0;

        public ISummariser Summariser => this;

        public int SeriesTogether => 1;

        public int BatchFits(int chains) => cpu.BatchFits(chains);

        public int DefaultChains(int ess) => cpu.DefaultChains(ess);

        public void Advance(IReadOnlyList<ChainSet> batch, Workers workers) => cpu.Advance(batch, workers);

        public DrawReview[] Review(IReadOnlyList<ReviewJob> jobs, Workers workers) => cpu.Summariser.Review(jobs, workers);

        public void Summarise(IReadOnlyList<FormulaJob> jobs, Workers workers) => formulas.Summarise(jobs, workers);

        public void Dispose() => cpu.Dispose();
    }
}
