namespace CoVaR.Gpu.Tests.Backends;

public class ReferencePosteriorTests
{
    private static readonly ComputeOptions Cpu = new() { Backend = Backend.Cpu };

    [SkippableTheory]
    [InlineData(Sampler.Fast, 20_000)]
    [InlineData(Sampler.Gibbs, 4000)]
    public void Static_posterior_on_cpu_matches_the_independent_samplers(Sampler sampler, int ess) =>
        ReferencePosterior.AssertMatches(Estimator.Fit(Panels.Us19(), ReferencePosterior.Static with { Sampler = sampler, Ess = ess }, Cpu));

    [SkippableFact]
    public void Static_posterior_on_the_reference_back_end_matches_the_independent_samplers() =>
        ReferencePosterior.AssertMatches(
            Estimator.Fit(
                Panels.Us19(),
                ReferencePosterior.Static with
                {
                    Institutions = ["JPM"],
                    Taus = [0.05],
                    Ess = 600,
                },
                new() { Backend = Backend.Reference }
            )
        );

    [SkippableTheory]
    [InlineData("104", Sampler.Fast, 4000)]
    [InlineData("104", Sampler.Gibbs, 2000)]
    [InlineData("estimate", Sampler.Fast, 2000)]
    [InlineData("estimate", Sampler.Gibbs, 400)]
    public void Dynamic_posterior_matches_the_independent_samplers(string horizon, Sampler sampler, int ess) =>
        ReferencePosterior.AssertMatches(
            Estimator.Fit(Panels.Us19(), ReferencePosterior.Dynamic(horizon) with { Sampler = sampler, Ess = ess, MaxSweeps = 5_000_000 }, Cpu),
            horizon
        );
}
