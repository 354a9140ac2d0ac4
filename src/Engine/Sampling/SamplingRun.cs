using CoVaR.Gpu.Diagnostics;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// Samples one fit in rounds until it has converged or reached its cap. Each round's length follows from this fit's own
/// draws, so where it stops depends on no other fit and on no thread.
/// </summary>
internal sealed class SamplingRun
{
    /// <summary>The fewest draws a chain from which autocorrelations are judged.</summary>
    private const int ShortestChain = 64;

    private readonly FitSettings settings;
    private readonly IReadOnlyList<LinearForm> reported;
    private readonly long mostSweeps;

    /// <summary>Plans the chains and opens their first round. <paramref name="reported"/> lists the parameters to judge.</summary>
    public SamplingRun(Regression regression, FitSettings settings, ulong key, int defaultChains, IReadOnlyList<LinearForm> reported)
    {
        (this.settings, this.reported) = (settings, reported);
        var chains = settings.Chains ?? defaultChains;
        var mixing = ExpectedMixing.Of(regression, settings.Sampler);
        Superchains = settings.Superchains ?? DefaultSuperchains(chains, settings.Draws);
        var plan = new ChainPlan(settings.Sampler, key, chains, Superchains == 0 ? 1 : chains / Superchains, settings.Warmup ?? mixing.Warmup);
        mostSweeps = Math.Clamp((settings.MaxSweeps ?? Math.Max(1_000_000, 2000L * settings.Ess)) / chains, 1, FitSettings.LongestChain);

        var shortest = Superchains == 0 ? ShortestChain : 2;
        var thin = settings.Thin ?? (settings.Draws is null ? (int)Math.Clamp(mostSweeps / shortest, 1, mixing.Thin) : 1);
        Set = new ChainSet(regression, plan, thin);

        // Static Hamiltonian draws are all but independent, so few to spare will do unless short chains make the sample size a rough guess.
        var drawsPerEffective = regression.Trends == 0 && settings.Sampler == Sampler.Fast && Superchains == 0 ? 1.25 : 1.5;
        Set.Draws.Extend(settings.Draws ?? Affordable(Math.Max(shortest, drawsPerEffective * settings.Ess / chains), thin));
    }

    public ChainSet Set { get; }

    /// <summary>The number of superchains, or 0.</summary>
    public int Superchains { get; }

    /// <summary>Once the run has ended: the review of its draws.</summary>
    public DrawReview? Review { get; private set; }

    public bool Converged { get; private set; }

    /// <summary>What to review once a round has ended.</summary>
    public ReviewJob Job => new(Set.Draws, reported, Superchains);

    /// <summary>
    /// Takes a batch through its rounds. A fit leaves, and is passed to <paramref name="ended"/>, as soon as it is done or has failed.
    /// </summary>
    public static void Complete(IReadOnlyList<SamplingRun> batch, IBackend backend, Workers workers, Action<int> ended)
    {
        int[] active = [.. Enumerable.Range(0, batch.Count)];
        while (active.Length > 0)
        {
            backend.Advance([.. active.Select(index => batch[index].Set)], workers);
            int[] sampled = [.. active.Where(index => batch[index].Set.Failure is null)];
            var reviews = sampled.Zip(backend.Summariser.Review([.. sampled.Select(index => batch[index].Job)], workers)).ToDictionary();
            var continues = workers.Map(active, index =>
            {
                var more = false;
                batch[index].Set.Attempt(() => more = batch[index].Continues(reviews[index]));
                if (!more)
                {
                    ended(index);
                }

                return more;
            });
            active = [.. active.Where((_, place) => continues[place])];
        }
    }

    /// <summary>Many chains are taken to be short unless the settings make them long; they form about as many groups as a group has chains.</summary>
    private static int DefaultSuperchains(int chains, int? draws) =>
        chains >= 64 && draws is null or < 100 ? Enumerable.Range(2, (int)Math.Sqrt(chains) - 1).LastOrDefault(groups => chains % groups == 0) : 0;

    /// <summary>Judges the draws so far, and opens another round if they are not enough and the cap allows one.</summary>
    private bool Continues(DrawReview review)
    {
        if (!review.IsFinite)
        {
            throw new ArithmeticException("a draw overflowed");
        }

        if (settings.Draws is null && review.RoughEss < 0.9 * settings.Ess && TryExtend(review.RoughEss))
        {
            return true;
        }

        var diagnoses = review.Diagnoses;
        Converged = settings.Draws is null ? Convergence.IsReached(diagnoses, settings.Ess) : Convergence.IsAcceptable(diagnoses, Superchains > 0);
        if (settings.Draws is null && !Converged && TryExtend(diagnoses.Min(diagnosis => diagnosis.EssBulk)))
        {
            return true;
        }

        Review = review;
        Set.Continuation = null;
        return false;
    }

    private bool TryExtend(double ess)
    {
        var draws = Set.Draws;
        ess = double.IsNaN(ess) ? 1 : ess;
        var wanted = draws.Length * Math.Clamp(1.15 * settings.Ess / ess, 1.3, 6);

        // Halving draws whose autocorrelation time is above 3 loses next to nothing, and halves the cost of every summary.
        var every = 1;
        while (
            settings.Thin is null
            && draws.Length % (2 * every) == 0
            && (double)draws.Chains * draws.Length / every > 3 * ess
            && wanted / every >= 4 * ShortestChain
        )
        {
            every *= 2;
        }

        var length = Affordable(wanted / every, draws.Thin * every);
        if (length <= draws.Length / every)
        {
            return false;
        }

        draws.Extend(length, every);
        return true;
    }

    /// <summary>A chain length near the one wanted, within the caps, and a multiple of 8 where it can be so that it can be thinned.</summary>
    private int Affordable(double wanted, int thin) =>
        (int)
            Math.Max(
                1,
                Math.Min(
                    wanted < 8 ? Math.Ceiling(wanted) : 8 * Math.Ceiling(wanted / 8),
                    Math.Min(mostSweeps / thin, FitSettings.MostDraws / Set.Plan.Chains)
                )
            );
}
