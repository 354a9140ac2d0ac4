using System.Numerics;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>The kernels on one or more identical ILGPU devices, one chain a thread. It cuts the chains into batches that fit in memory.</summary>
internal sealed class DeviceBackend : IBackend
{
    private readonly Card[] cards;
    private readonly bool smootherOnDevice;
    private readonly bool ownsSessions;

    /// <summary>Counts rounds, so that those too small to share start on each card in turn.</summary>
    private int rounds;

    /// <summary>Uses the sessions, and disposes of them only if it <paramref name="owns"/> them.</summary>
    public DeviceBackend(IReadOnlyList<DeviceSession> sessions, ComputeOptions options, bool owns = true)
    {
        cards = [.. sessions.Select(session => new Card(session, options))];
        smootherOnDevice = options.SmootherOnDevice;
        ownsSessions = owns;
        Summariser = new DeviceSummariser(cards);
    }

    public int Devices => cards.Length;

    public ISummariser Summariser { get; }

    private int ResidentThreads => Math.Max(2048, cards[0].Session.Accelerator.MaxNumThreads);

    public int BatchFits(int chains) => Math.Max(1, Devices * ResidentThreads / chains);

    /// <summary>Whole warps of short chains, about 16 effective draws each, and never so many that one fit fills the device.</summary>
    public int DefaultChains(int ess) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(ess / 16, 64, Math.Min(4096, ResidentThreads / 8)));

    public void Advance(IReadOnlyList<ChainSet> batch, Workers workers)
    {
        var shares = Deal(PackedFit.OpenRound(batch, workers));
        workers.For(Devices, index => Advance(cards[index], shares[index], workers));
    }

    public void Dispose()
    {
        foreach (var card in cards)
        {
            card.Dispose();
            if (ownsSessions)
            {
                card.Session.Dispose();
            }
        }
    }

    /// <summary>
    /// The chains for each card. A fit whose draws are kept on one stays there, and new ones go in runs, so that the fits of a measure
    /// mostly lie together. Any other fit's chains are shared out.
    /// </summary>
    private List<Chain>[] Deal(PackedFit[] fits)
    {
        var shares = Array.ConvertAll(cards, _ => new List<Chain>());
        var first = Interlocked.Increment(ref rounds) & int.MaxValue;
        var total = fits.Sum(fit => (long)fit.Set.Plan.Chains);
        var dealt = 0L;
        int Next() => (int)((first + (dealt * Devices / total)) % Devices);
        foreach (var fit in fits)
        {
            var draws = fit.Set.Draws;
            var isKept = cards[0].Shelf.Takes(draws);
            var home = Card.HomeOf(cards, [draws]) is { } card ? Array.IndexOf(cards, card) : Next();
            if (!isKept)
            {
                draws.BringHome();
            }

            foreach (var chain in Chain.AllOf(fit))
            {
                shares[isKept ? home : Next()].Add(chain);
                dealt++;
            }
        }

        return shares;
    }

    private void Advance(Card card, List<Chain> chains, Workers workers)
    {
        var byFit = chains.GroupBy(chain => chain.Fit).ToList();
        foreach (var model in byFit.GroupBy(own => own.Key.Shape.Trends > 0))
        {
            // Like fits go side by side, so that a warp's loops end together.
            var ordered = model.OrderBy(own => (own.Key.Shape.Trends, own.Key.Shape.Coefficients, own.Key.Shape.Blocks, own.Key.Sweeps)).ToList();
            card.Use(() =>
            {
                card.Shelf.Open([.. ordered.Select(own => own.Key.Set.Draws).Where(card.Shelf.Takes)]);
                Run(card, [.. ordered.SelectMany(own => own)], workers);
            });
        }
    }

    private bool IsHybrid(PackedFit fit) => fit.Shape.Trends > 0 && !smootherOnDevice;

    private void Run(Card card, Chain[] chains, Workers workers)
    {
        for (var first = 0; first < chains.Length;)
        {
            var batch = chains[first..(first + CountThatFits(card, chains.AsSpan(first)))];
            first += TryRun(card, batch, workers) ? batch.Length : 0;
        }
    }

    /// <summary>
    /// Runs a batch. If the device refuses memory, at whatever point, it makes room instead: by a lower budget, and at last by emptying the
    /// shelf. The chains are then as they were, and running them again stores the same draws in the same places.
    /// </summary>
    private bool TryRun(Card card, Chain[] chains, Workers workers)
    {
        try
        {
            if (IsHybrid(chains[0].Fit))
            {
                HybridBatch.Run(card.Session, chains, workers);
            }
            else
            {
                ResidentBatch.Run(card, chains, workers.Cancellation);
            }

            return true;
        }
        catch (Exception error) when (DriverErrors.MayBeLackOfMemory(error))
        {
            // Even a lone chain can ask for less, if its block of draws was given more than one draw's room.
            if (chains.Length > 1 || card.BudgetSlots > Slots(chains))
            {
                card.Shrink(Slots(chains));
            }
            else if (!card.Shelf.Evict())
            {
                throw;
            }

            return false;
        }
    }

    /// <summary>How many of the first chains fit the budget, or 1.</summary>
    private int CountThatFits(Card card, ReadOnlySpan<Chain> chains)
    {
        var alone = Slots(chains[..1]);
        if (alone > card.AllowedSlots)
        {
            throw new DeviceException(
                $"One chain needs {alone * sizeof(double):N0} bytes on '{card.Session.Info.Name}', "
                    + $"which has only {card.AllowedSlots * sizeof(double):N0} to use. "
                    + "Allow it more, or use the cpu back end."
            );
        }

        var count = chains.Length;
        while (count > 1 && Slots(chains[..count]) is var needed && needed > card.BudgetSlots)
        {
            count = (int)Math.Max(1, count * card.BudgetSlots / needed);
        }

        return count;
    }

    /// <summary>
    /// The least memory for a batch: each fit's data once, and the widest chain's slots for every chain.
    /// </summary>
    private long Slots(ReadOnlySpan<Chain> chains)
    {
        long data = 0;
        long widest = 0;
        for (var index = 0; index < chains.Length; index++)
        {
            if (index == 0 || chains[index].Fit != chains[index - 1].Fit)
            {
                var shape = chains[index].Fit.Shape;
                data += ResidentBatch.DataSlots(shape);
                var perChain = IsHybrid(chains[index].Fit)
                    ? HybridBatch.SlotsPerChain(shape)
                    : ResidentBatch.SlotsPerChain(shape);
                widest = Math.Max(widest, perChain);
            }
        }

        return data + (widest * chains.Length);
    }
}
