using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The options that say how each fit is sampled, and for how long.</summary>
internal static class SamplingOptions
{
    public static OptionTable<FitSettings> All { get; } = new();

    public static OptionDefinition Sampler { get; } = All.Add(
        new("sampler", "fast|gibbs", "Both have the same posterior; gibbs takes conjugate steps only. Default: fast."),
        apply: (settings, given) => settings with { Sampler = given.Choice<Sampler>() },
        record: settings => Words.Of(settings.Sampler)
    );

    public static OptionDefinition Ess { get; } = All.Add(
        new(
            "ess",
            "N",
            "Without --draws: sample each fit until every parameter has this bulk ESS and R-hat is good. Default: 1000."
        ),
        apply: (settings, given) => settings with { Ess = given.WholeNumber(least: 10) },
        record: settings => settings.Ess
    );

    public static OptionDefinition MaxSweeps { get; } = All.Add(
        new(
            "max-sweeps",
            "N",
            "Without --draws: sweeps over all chains at which a fit stops, flagged unconverged. Default: 2000 times --ess, at least a million."
        ),
        apply: (settings, given) => settings with { MaxSweeps = (long)given.LargeNumber(most: long.MaxValue) },
        record: settings => settings.MaxSweeps
    );

    public static OptionDefinition Chains { get; } = All.Add(
        new("chains", "N", "Chains a fit. Default: what suits the back end."),
        apply: (settings, given) => settings with { Chains = given.WholeNumber(least: 1) },
        record: settings => settings.Chains
    );

    public static OptionDefinition Superchains { get; } = All.Add(
        new(
            "superchains",
            "N",
            "Groups of chains that share a start, judged by nested R-hat. It must divide --chains. Default: used from 64 chains up, unless --draws is 100 or more."
        ),
        apply: (settings, given) => settings with { Superchains = given.WholeNumber(least: 2) },
        record: settings => settings.Superchains
    );

    public static OptionDefinition Warmup { get; } = All.Add(
        new(
            "warmup",
            "N",
            "Sweeps discarded at the start of each chain. Default: what suits the sampler, model and level."
        ),
        apply: (settings, given) => settings with { Warmup = given.WholeNumber(least: 0) },
        record: settings => settings.Warmup
    );

    public static OptionDefinition Draws { get; } = All.Add(
        new("draws", "N", "Draws kept from each chain. Default: until --ess is reached."),
        apply: (settings, given) => settings with { Draws = given.WholeNumber(least: 1) },
        record: settings => settings.Draws
    );

    public static OptionDefinition Thin { get; } = All.Add(
        new(
            "thin",
            "N",
            "Sweeps for each draw kept. Default: 1 with --draws. Otherwise the tool thins as far as it can without losing effective draws."
        ),
        apply: (settings, given) => settings with { Thin = given.WholeNumber(least: 1) },
        record: settings => settings.Thin
    );

    public static OptionDefinition Seed { get; } = All.Add(
        new("seed", "N", "The seed of every chain's random stream. Default: 1."),
        apply: (settings, given) => settings with { Seed = given.LargeNumber() },
        record: settings => settings.Seed
    );
}
