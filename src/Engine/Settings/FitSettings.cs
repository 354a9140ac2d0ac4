namespace CoVaR.Gpu;

/// <summary>What to estimate and how long to sample. With the panel and the back end, these settings determine every result.</summary>
public sealed record FitSettings
{
    /// <summary>
    /// The series whose risk is measured. Naming every series gives every ordered pair. Unless a series has that name,
    /// <c>portfolio</c> is built from all the institutions, and <c>others</c> from all but the one measured.
    /// </summary>
    public required IReadOnlyList<string> Systems { get; init; }

    /// <summary>The institutions. Default: every series, each paired with every system but itself.</summary>
    public IReadOnlyList<string>? Institutions { get; init; }

    /// <summary>The quantile levels, each strictly between 0 and 1. Default 0.05.</summary>
    public IReadOnlyList<double> Taus { get; init; } = [0.05];

    /// <summary>The models. Default: static.</summary>
    public IReadOnlyList<QuantileModel> Models { get; init; } = [QuantileModel.Static];

    /// <summary>The prior. Default: <see cref="Prior.Scaled"/>.</summary>
    public Prior Prior { get; init; } = Prior.Scaled;

    /// <summary>The dynamic model's smoothness. Default: five years' worth of periods under the scaled prior, estimated under the paper's.</summary>
    public Horizon? Horizon { get; init; }

    /// <summary>Periods by which state and firm variables are lagged. From 1 up, results include the next period's forecast.</summary>
    public int Lag { get; init; }

    /// <summary>The Markov chain. Default: <see cref="Sampler.Fast"/>.</summary>
    public Sampler Sampler { get; init; }

    /// <summary>Chains a fit. Default: what suits the back end.</summary>
    public int? Chains { get; init; }

    /// <summary>
    /// Groups of chains that share a start, judged by nested R-hat: the regime of many short chains. It must divide
    /// <see cref="Chains"/>. Default: used from 64 chains up, unless <see cref="Draws"/> is 100 or more.
    /// </summary>
    public int? Superchains { get; init; }

    /// <summary>Sweeps discarded at the start of each chain. Default: what suits the sampler, the model and τ.</summary>
    public int? Warmup { get; init; }

    /// <summary>Draws kept from each chain. Default: sample until <see cref="Ess"/> is reached.</summary>
    public int? Draws { get; init; }

    /// <summary>Sweeps for each draw kept. Default: 1 with <see cref="Draws"/>, else as many as lose nothing.</summary>
    public int? Thin { get; init; }

    /// <summary>Without <see cref="Draws"/>: the bulk effective sample size that every parameter must reach. Default 1000.</summary>
    public int Ess { get; init; } = 1000;

    /// <summary>
    /// Without <see cref="Draws"/>: the sweeps after warm-up, over all chains, at which a fit stops and is flagged as
    /// unconverged. Default: 2000 for each effective draw asked for, and at least a million.
    /// </summary>
    public long? MaxSweeps { get; init; }

    /// <summary>The seed of every random stream. Default 1.</summary>
    public ulong Seed { get; init; } = 1;

    /// <summary>Also fits the system's own VaR, and regresses CoVaR and ΔCoVaR on it.</summary>
    public bool CompareVar { get; init; }

    /// <summary>At each date, sorts VaR and CoVaR over <see cref="Taus"/> so that no quantiles cross.</summary>
    public bool Rearrange { get; init; }

    /// <summary>Keeps each fit's draws in its summary.</summary>
    public bool KeepDraws { get; init; }

    /// <summary>Summarises the measures at each institution's last date only. Time averages still cover every date.</summary>
    public bool LastDateOnly { get; init; }

    /// <summary>The system's level, where it differs from the institution's. Default: each of <see cref="Taus"/>.</summary>
    public double? TauSystem { get; init; }

    /// <summary>The fall in the system's value that LRMES and SRISK suppose. Default 0.4.</summary>
    public double MarketFall { get; init; } = 0.4;

    /// <summary>The share of its assets that SRISK asks an institution to hold as equity. Default 0.08.</summary>
    public double CapitalRatio { get; init; } = 0.08;

    /// <summary>Whether fits borrow across levels. Default: only in the volatility model.</summary>
    public Pooling? Pool { get; init; }

    /// <summary>Further measures, by the names that results give them. <c>all</c> means each that the model and data allow.</summary>
    public IReadOnlyList<string> Measures { get; init; } = [];

    /// <summary>The measure by which institutions are ranked. Default: <c>delta_covar</c>.</summary>
    public string RankBy { get; init; } = "delta_covar";

    /// <summary>
    /// These settings less those that only choose which fits run, or what is made of their draws. Whatever is not cleared here
    /// takes part in telling fits apart, so a new setting can never make two different fits share draws.
    /// </summary>
    internal FitSettings ForOneFit() =>
        this with
        {
            Systems = [],
            Institutions = null,
            Taus = [],
            Models = [],
            CompareVar = false,
            Rearrange = false,
            LastDateOnly = false,
            Measures = [],
            RankBy = "",
            MarketFall = 0,
            CapitalRatio = 0,
        };

    internal void Check()
    {
        InputException.Unless(Systems is { Count: > 0 }, "missing-value", "Name at least one system.", "system");
        InputException.Unless(Institutions is not { Count: 0 }, "missing-value", "Name at least one institution.", "institutions");
        InputException.Unless(Taus is { Count: > 0 }, "missing-value", "Give at least one tau.", "tau");
        InputException.Unless(Models is { Count: > 0 }, "missing-value", "Give at least one model.", "model");
        InputException.Unless(Enum.IsDefined(Sampler), "bad-option-value", "The sampler must be fast or gibbs.", "sampler");
        InputException.Unless(Enum.IsDefined(Pool ?? default), "bad-option-value", "pool must be levels or none.", "pool");
        foreach (var tau in Taus)
        {
            InputException.Unless(tau is > 0 and < 1, "bad-option-value", $"tau must lie strictly between 0 and 1, not {tau}. For 5%, give 0.05.", "tau");
        }

        CheckShare(TauSystem, "tau-system");
        CheckShare(MarketFall, "market-fall");
        CheckShare(CapitalRatio, "capital-ratio");
        CheckRange(Lag, 0, 100_000, "lag");
        CheckRange(Chains, 1, 1 << 20, "chains");
        CheckRange(Superchains, 2, 1 << 19, "superchains");
        CheckRange(Warmup, 0, 100_000_000, "warmup");
        CheckRange(Draws, 1, MostDraws, "draws");
        CheckRange(Thin, 1, 100_000, "thin");
        CheckRange(Ess, 10, 5_000_000, "ess");
        CheckRange(MaxSweeps, 100, long.MaxValue, "max-sweeps");
        InputException.Unless(
            Superchains is not { } groups || (Chains is { } chains && chains % groups == 0 && chains > groups),
            "bad-option-value",
            "superchains needs a number of chains that it divides, with at least two chains to each.",
            "superchains"
        );
        InputException.Unless(
            (long)(Chains ?? 8) * (Draws ?? 1) <= MostDraws,
            "bad-option-value",
            $"A fit keeps at most {MostDraws:N0} draws over all chains. Use thin for a longer run.",
            "draws"
        );
        InputException.Unless((long)(Thin ?? 1) * (Draws ?? 1) <= LongestChain, "bad-option-value", $"draws times thin must not exceed {LongestChain:N0}.", "thin");
        Prior.Check();
    }

    /// <summary>The draws that one fit may keep, over all its chains.</summary>
    internal const int MostDraws = 20_000_000;

    /// <summary>The sweeps of one chain after warm-up. With the warm-up they must fit the generator's 31-bit counter.</summary>
    internal const int LongestChain = 2_000_000_000;

    private static void CheckShare(double? value, string name) =>
        InputException.Unless(
            value is null or (> 0 and < 1),
            "bad-option-value",
            $"{name} must lie strictly between 0 and 1, not {value}. For 5%, give 0.05.",
            name
        );

    private static void CheckRange(long? value, long least, long most, string name)
    {
        InputException.Unless(value is null || value >= least, "bad-option-value", $"{name} must be at least {least}, not {value}.", name);
        InputException.Unless(value is null || value <= most, "bad-option-value", $"{name} must be at most {most:N0}, not {value}.", name);
    }
}
