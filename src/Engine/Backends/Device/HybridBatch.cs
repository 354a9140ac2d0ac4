using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Runs a round of dynamic chains with the device drawing ω and the inverse gammas, and the CPU's batched smoother the
/// states. The chains form two halves, so that the device works on one while the CPU works on the other.
/// </summary>
internal static class HybridBatch
{
    /// <summary>
    /// The memory, in slots, to allow for one chain of this shape. It counts the CPU's share, which is far the larger, so that
    /// a large device cannot exhaust the host.
    /// </summary>
    public static long SlotsPerChain(Shape shape) => KernelData.StateSlots(shape);

    /// <summary>Runs the round. If it fails, the chains are as they were, so it can be run again.</summary>
    public static void Run(DeviceSession device, Chain[] chains, Workers workers)
    {
        var starts = Array.ConvertAll(chains, chain => chain.Fit.Carried(chain.Number).ToArray());
        var groups = Bundle.Group(chains, LaneKernels.Widest.Width);
        var halves = new List<HybridHalf>();
        try
        {
            foreach (var half in groups.Index().GroupBy(group => group.Index % 2, group => group.Item))
            {
                halves.Add(new HybridHalf(device, [.. half]));
            }

            Alternate(halves, workers);
        }
        catch
        {
            // A chain with a short round has already saved its last state.
            foreach (var (chain, start) in chains.Zip(starts))
            {
                chain.Save(start, stride: 1);
            }

            throw;
        }
        finally
        {
            halves.ForEach(half => half.Dispose());
        }
    }

    private static void Alternate(List<HybridHalf> halves, Workers workers)
    {
        var sweeps = halves.Max(half => half.Sweeps);
        HybridHalf? onDevice = null;
        for (var sweep = 0; sweep <= sweeps; sweep++)
        {
            foreach (var half in halves)
            {
                // With one half only, it must come back from the device before the CPU can go on.
                if (onDevice == half)
                {
                    half.Download();
                    onDevice = null;
                }

                half.Smooth(sweep, workers);
                onDevice?.Download();
                onDevice = null;
                if (half.NeedsDevice(sweep))
                {
                    half.Upload();
                    half.Start(sweep);
                    onDevice = half;
                }
            }
        }
    }
}
