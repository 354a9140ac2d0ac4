using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Backends.Plain;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Tests.Summaries;

/// <summary>The kernel against the plain code, which <see cref="DiagnosticsTests"/> holds to R's.</summary>
public class ReviewKernelTests
{
    private const int Columns = 10;

    /// <summary>The columns range from antithetic to nearly stuck, with ties, skew, a far level, chains that disagree, and one constant.</summary>
    [Theory]
    [InlineData(8, 192, 0)]
    [InlineData(3, 333, 0)]
    [InlineData(1, 2047, 0)]
    [InlineData(8, 2048, 0)]
    [InlineData(11, 51, 0)]
    [InlineData(3, 7, 0)]
    [InlineData(3, 5, 0)]
    [InlineData(3, 1, 0)]
    [InlineData(1, 1, 0)]
    [InlineData(64, 24, 8)]
    [InlineData(12, 61, 3)]
    [InlineData(2048, 1, 32)]
    public void Every_figure_equals_the_plain_one(int chains, int length, int superchains)
    {
        var job = Job(chains, length, superchains);
        var plain = new PlainReview(job);
        var kernel = Assert.IsType<KernelReview>(LaneSummariser.Widest.Review([job], new Workers(1))[0]);

        Assert.True(kernel.IsFinite);
        Assert.All(Figures(plain).Zip(Figures(kernel)), pair =>
            Assert.True(
                pair.First.Value.Equals(pair.Second.Value) || Math.Abs(pair.First.Value - pair.Second.Value) <= pair.First.Tolerance,
                $"{pair.First.Name}: {pair.First.Value} and {pair.Second.Value}"
            )
        );
        Assert.All(Enumerable.Range(0, 4), parameter => Assert.Equal(plain.RankCounts(parameter), kernel.RankCounts(parameter)));
    }

    [Fact]
    public void No_result_depends_on_the_width_of_a_lane()
    {
        double[] With(ISummariser summariser) => [.. Figures(summariser.Review([Job(5, 101, 0)], new Workers(1))[0]).Select(figure => figure.Value)];
        Assert.Equal(With(LaneSummariser.Widest), With(new LaneSummariser<Lane256, Singles256>()));
        Assert.Equal(With(LaneSummariser.Widest), With(new LaneSummariser<Lane128, Singles128>()));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e200)]
    public void A_draw_that_overflowed_is_reported(double value)
    {
        var job = Job(4, 100, 0);
        job.Draws[2][17] = value;
        Assert.False(LaneSummariser.Widest.Review([job], new Workers(1))[0].IsFinite);
    }

    /// <summary>The two middle draws are equally far from the median. Rounding parts them in the plain code, which moves R-hat a little.</summary>
    private static IEnumerable<(string Name, double Value, double Tolerance)> Figures(DrawReview review)
    {
        (string, double, double) Close(string name, double value) => (name, value, 1e-5 * Math.Abs(value));
        foreach (var (parameter, diagnosis) in review.Diagnoses.Index())
        {
            var estimate = review.EstimateOf(parameter);
            yield return ($"R-hat {parameter}", diagnosis.Rhat, 1e-4);
            yield return Close($"limit {parameter}", diagnosis.RhatLimit);
            yield return Close($"bulk {parameter}", diagnosis.EssBulk);
            yield return Close($"tail {parameter}", diagnosis.EssTail);
            yield return Close($"mcse {parameter}", diagnosis.Mcse);
            yield return Close($"Geweke {parameter}", review.GewekeZ(parameter));
            yield return Close($"sd {parameter}", estimate.Sd);
            yield return ($"mean {parameter}", estimate.Mean, 1e-8 * estimate.Sd);
            yield return ($"lower {parameter}", estimate.Hpd.Lower, 1e-8 * estimate.Sd);
            yield return ($"upper {parameter}", estimate.Hpd.Upper, 1e-8 * estimate.Sd);
        }

        foreach (var value in review.Means().Concat(review.Covariance(Columns).SelectMany(row => row)))
        {
            yield return ("moment", value, 1e-8);
        }
    }

    private static ReviewJob Job(int chains, int length, int superchains)
    {
        double[] Chains(double persistence, int seed, double spread = 0, double repeats = 0) =>
            DiagnosticsTests.Chains(chains, length, persistence, seed, spread, repeats);
        double[][] columns =
        [
            Chains(0, 1),
            Chains(-0.5, 2),
            Chains(0.9, 3),
            Chains(0.998, 4),
            Chains(0.5, 5, spread: 0.4 / chains, repeats: 0.3),
            Array.ConvertAll(Chains(0.3, 6, repeats: 0.6), Math.Exp),
            Array.ConvertAll(Chains(0.2, 7), value => value + 1e5),
            Array.ConvertAll(Chains(0.2, 8), value => value * 1e-20),
            Array.ConvertAll(Chains(0.2, 9), Math.Ceiling),
            Array.ConvertAll(Chains(0, 10), _ => 3.0),
        ];
        var regression = new Regression
        {
            Tau = 0.5,
            Response = [0],
            Columns = columns[1..],
            PriorMean = [],
            PriorPrecision = [],
            SigmaPrior = default,
        };
        var store = new DrawStore(regression, chains, thin: 1);
        store.Extend(length);
        for (var column = 0; column < Columns; column++)
        {
            columns[column].CopyTo(store[column], 0);
        }

        var own = Enumerable.Range(0, Columns).Select(column => new LinearForm(0, [.. Enumerable.Range(0, Columns).Select(index => index == column ? 1.0 : 0)]));
        return new ReviewJob(store, [.. own, new LinearForm(2, [1, -2, 0.5, 0, 0, 0, 0, 0, 0, 0])], superchains);
    }
}
