using CoVaR.Gpu.Backends.Plain;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Reference;

/// <summary>
/// The paper's Gibbs samplers, corrected, in plain matrix code. It shares no arithmetic, generator or starting point with the
/// kernels, so agreement between the two is evidence for both. It always uses conjugate steps.
/// </summary>
internal sealed class ReferenceBackend : IBackend
{
    public int Devices => 0;

    public ISummariser Summariser { get; } = new PlainSummariser();

    public int BatchFits(int chains) => 1;

    public int DefaultChains(int ess) => 4;

    public void Advance(IReadOnlyList<ChainSet> batch, Workers workers) => workers.For(batch.Count, index => batch[index]
                .Attempt(() =>
                {
                    var set = batch[index];
                    var warmup = set.Continuation is null ? set.Plan.Warmup : 0;
                    var chains = (PaperChain[])(
                        set.Continuation ??= Enumerable.Range(0, set.Plan.Chains).Select(chain => Start(set, chain)).ToArray()
                    );
                    workers.For(chains.Length, chain =>
                    {
                        Sweep(chains[chain], warmup, workers.Cancellation);
                        for (var draw = set.Draws.Filled; draw < set.Draws.Length; draw++)
                        {
                            Sweep(chains[chain], set.Draws.Thin, workers.Cancellation);
                            set.Draws.Set(chain, draw, chains[chain].Parameters());
                            if (set.Draws.KeepsPaths(chain, draw))
                            {
                                set.Draws.SetPaths(chain, draw, chains[chain].Paths());
                            }
                        }
                    });
                }));

    public void Dispose() { }

    private static PaperChain Start(ChainSet set, int chain)
    {
        Random Generator(int number) => SeededRandom.Mersenne(set.Plan.Key.GetHashCode() ^ number);
        return new PaperChain(set.Regression, Generator(~(chain / set.Plan.ChainsPerStart)), Generator(chain));
    }

    private static void Sweep(PaperChain chain, int sweeps, CancellationToken cancellation)
    {
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            chain.Sweep();
        }
    }
}
