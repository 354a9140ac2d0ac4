using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The options that say how each fit is sampled, and for how long.</summary>
internal static class SamplingOptions
{
    private static readonly OptionDefinition Sampler = new(
        "sampler",
        "fast|gibbs",
        "Both have the same posterior; gibbs takes conjugate steps only. Default: fast."
    );
    private static readonly OptionDefinition Ess = new(
        "ess",
        "N",
        "Without --draws: sample each fit until every parameter has this bulk ESS and R-hat is good. Default: 1000."
    );
    private static readonly OptionDefinition MaxSweeps = new(
        "max-sweeps",
        "N",
        "Without --draws: sweeps over all chains at which a fit stops, flagged unconverged. Default: 2000 times --ess, at least a million."
    );
    private static readonly OptionDefinition Chains = new("chains", "N", "Chains a fit. Default: what suits the back end.");
    private static readonly OptionDefinition Superchains = new(
        "superchains",
        "N",
        "Groups of chains that share a start, judged by nested R-hat. It must divide --chains. Default: used from 64 chains up, unless --draws is 100 or more."
    );
    private static readonly OptionDefinition Warmup = new(
        "warmup",
        "N",
        "Sweeps discarded at the start of each chain. Default: what suits the sampler, model and level."
    );
    private static readonly OptionDefinition Draws = new("draws", "N", "Draws kept from each chain. Default: until --ess is reached.");
    private static readonly OptionDefinition Thin = new(
        "thin",
        "N",
        "Sweeps for each draw kept. Default: 1 with --draws, else as many as lose nothing."
    );
    private static readonly OptionDefinition Seed = new("seed", "N", "The seed of every chain's random stream. Default: 1.");

    public static IReadOnlyList<OptionDefinition> All { get; } = [Sampler, Ess, MaxSweeps, Chains, Superchains, Warmup, Draws, Thin, Seed];

    public static FitSettings Apply(FitSettings settings, OptionValues values) =>
        settings with
        {
            Sampler = values.Choice<Sampler>(Sampler) ?? settings.Sampler,
            Ess = values.WholeNumber(Ess, least: 10) ?? settings.Ess,
            MaxSweeps = (long?)values.LargeNumber(MaxSweeps, most: long.MaxValue),
            Chains = values.WholeNumber(Chains, least: 1),
            Superchains = values.WholeNumber(Superchains, least: 2),
            Warmup = values.WholeNumber(Warmup, least: 0),
            Draws = values.WholeNumber(Draws, least: 1),
            Thin = values.WholeNumber(Thin, least: 1),
            Seed = values.LargeNumber(Seed) ?? settings.Seed,
        };

    public static void Describe(FitSettings settings, JsonObject record)
    {
        record[Sampler.Name] = Words.Of(settings.Sampler);
        record[Ess.Name] = settings.Ess;
        record[MaxSweeps.Name] = settings.MaxSweeps;
        record[Chains.Name] = settings.Chains;
        record[Superchains.Name] = settings.Superchains;
        record[Warmup.Name] = settings.Warmup;
        record[Draws.Name] = settings.Draws;
        record[Thin.Name] = settings.Thin;
        record[Seed.Name] = settings.Seed;
    }
}
