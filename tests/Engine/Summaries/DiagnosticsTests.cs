using CoVaR.Gpu.Diagnostics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Tests.Summaries;

public class DiagnosticsTests
{
    /// <summary>The cases cover odd lengths, one chain, antithetic and very slow chains, ties, skew, and chains that disagree.</summary>
    [SkippableTheory]
    [InlineData(4, 1000, 0.9, 0, 0)]
    [InlineData(3, 333, -0.5, 0, 0)]
    [InlineData(1, 501, 0.3, 0, 0.3)]
    [InlineData(8, 200, 0.5, 0.4, 0.3)]
    [InlineData(2, 6000, 0.998, 1, 0)]
    public void Diagnostics_match_posterior_and_coda_to_a_thousandth(int chains, int length, double persistence, double chainSpread, double repeats)
    {
        var draws = Array.ConvertAll(Chains(chains, length, persistence, seed: length, chainSpread, repeats), draw =>
            repeats > 0 ? Math.Exp(draw) : draw
        );
        var expected = Rscript.Evaluate(
            ["posterior", "coda"],
            "m <- matrix(x, ncol = chains); c(rhat(m), ess_bulk(m), ess_tail(m), mcse_mean(m), geweke.diag(mcmc(m[, 1]))$z)",
            ("x", draws),
            ("chains", [chains])
        );
        var actual = new ChainDiagnostics(chains, length, 0).Diagnose(draws);
        Assert.Equal(expected[0], actual.Rhat, 1e-6);
        Statistical.AssertClose(expected[1], actual.EssBulk, 1e-3);
        Statistical.AssertClose(expected[2], actual.EssTail, 1e-3);
        Statistical.AssertClose(expected[3], actual.Mcse, 1e-3);
        Statistical.AssertClose(expected[4], Geweke.Z(draws.AsSpan(0, length)), 1e-3);
    }

    [Fact]
    public void The_sample_size_of_an_autoregression_is_the_one_from_theory()
    {
        // Over seeds the estimate has a relative sd near 2.5%.
        var diagnostics = new ChainDiagnostics(4, 20_000, 0);
        var draws = Chains(4, 20_000, 0.8, seed: 1);
        Statistical.AssertClose(80_000 * 0.2 / 1.8, diagnostics.Diagnose(draws).EssBulk, 0.1);
        Assert.Equal(80_000, diagnostics.RankCounts(draws).Sum(counts => counts.Sum()));
    }

    [Fact]
    public void Nested_Rhat_equals_its_definition_on_a_case_worked_out_by_formula()
    {
        // Superchain means 3.5 and 7 give B = 6.125. Chain means vary by 4.5 and 18, and chains by 2 within, so W = 13.25.
        Assert.Equal(Math.Sqrt(1 + (6.125 / 13.25)), NestedRhat.Of([1, 3, 4, 6, 3, 5, 9, 11], chains: 4, superchains: 2).Value, 1e-12);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.5, false)]
    public void With_one_draw_a_chain_nested_Rhat_tells_converged_chains_from_those_that_remember_their_start(double memory, bool converged)
    {
        var random = new Random(3);
        var draws = Enumerable
            .Range(0, 32)
            .Select(_ => Normal.Sample(random, 0, memory))
            .SelectMany(start => Normal.Samples(random, start, 1).Take(64))
            .ToArray();
        var diagnosis = new ChainDiagnostics(2048, 1, 32).Diagnose(draws);
        Assert.Equal(converged, Convergence.IsAcceptable([diagnosis], nested: true));
        Assert.Equal(2048, diagnosis.EssBulk, 1e-6);
    }

    [Fact]
    public void The_sample_size_of_many_short_chains_is_the_one_from_theory()
    {
        // The mean of n draws of an AR(1) has variance Σ ρ^|i − j|/n². The estimate's relative sd is below √(2/chains).
        var variance = Enumerable.Range(0, 25).Sum(pair => Math.Pow(0.8, Math.Abs((pair / 5) - (pair % 5)))) / 25;
        Statistical.AssertClose(
            4096 / variance,
            new ChainDiagnostics(4096, 5, 64).Diagnose(Chains(4096, 5, 0.8, seed: 2)).EssBulk,
            4 * Math.Sqrt(2.0 / 4096)
        );
    }

    internal static double[] Chains(int chains, int length, double persistence, int seed, double chainSpread = 0, double repeats = 0)
    {
        var random = new Random(seed);
        return
        [
            .. Enumerable
                .Range(0, chains)
                .SelectMany(chain =>
                {
                    var value = Normal.Sample(random, 0, 1);
                    return Enumerable
                        .Range(0, length)
                        .Select(_ =>
                            (chain * chainSpread)
                            + (
                                value =
                                    random.NextDouble() < repeats
                                        ? value
                                        : Normal.Sample(random, persistence * value, Math.Sqrt(1 - (persistence * persistence)))
                            )
                        );
                }),
        ];
    }
}
