using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Cpu;

/// <summary>The kernels on SIMD lanes and threads.</summary>
internal sealed class CpuBackend(LaneKernels kernels) : IBackend
{
    public CpuBackend()
        : this(LaneKernels.Widest) { }

    public int Devices => 0;

    public ISummariser Summariser => LaneSummariser.Widest;

    /// <summary>Chains that do not fill whole vectors need other fits to share them with.</summary>
    public int BatchFits(int chains) => chains % kernels.Width == 0 ? 1 : 16 * kernels.Width / (chains % kernels.Width);

    /// <summary>Eight fill whole vectors of every width.</summary>
    public int DefaultChains(int ess) => 8;

    public void Advance(IReadOnlyList<ChainSet> batch, Workers workers)
    {
        var bundles = Bundle.Group(PackedFit.OpenRound(batch, workers).SelectMany(Chain.AllOf), kernels.Width);
        workers.For(bundles.Count, index =>
        {
            using var bundle = new Bundle(bundles[index], kernels);
            bundle.Run(workers.Cancellation);
        });
    }

    public void Dispose() { }
}
