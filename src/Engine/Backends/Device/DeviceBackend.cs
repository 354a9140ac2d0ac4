using System.Collections.Concurrent;
using System.Numerics;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Sampling;
using ILGPU.Runtime;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>The kernels on one or more identical ILGPU devices, one chain a thread. It cuts the chains into batches that fit in memory.</summary>
internal sealed class DeviceBackend : IBackend
{
    /// <summary>Kernels index memory with 32 bits, and the host stages a batch's data in one array.</summary>
    private const long MostSlots = 1 << 29;

    private readonly IReadOnlyList<DeviceSession> sessions;
    private readonly BlockingCollection<DeviceSession> idle = [];
    private readonly bool smootherOnDevice;
    private readonly bool ownsSessions;
    private readonly long allowedSlots;
    private readonly Lock budgetGate = new();

    /// <summary>The size to aim a batch at: what is allowed, or less once the device has refused memory.</summary>
    private long budgetSlots;

    /// <summary>Uses the sessions, and disposes of them only if it <paramref name="owns"/> them.</summary>
    public DeviceBackend(IReadOnlyList<DeviceSession> sessions, ComputeOptions options, bool owns = true)
    {
        this.sessions = sessions;
        smootherOnDevice = options.SmootherOnDevice;
        ownsSessions = owns;
        var allowedBytes = options.DeviceMemory ?? (sessions.Min(session => session.Info.Memory) / 2);
        allowedSlots = Math.Min(MostSlots, allowedBytes / sizeof(double));
        budgetSlots = allowedSlots;
        foreach (var session in sessions)
        {
            idle.Add(session);
        }
    }

    public int Devices => sessions.Count;

    public ISummariser Summariser => Cpu.LaneSummariser.Widest;

    private int ResidentThreads => Math.Max(2048, sessions[0].Accelerator.MaxNumThreads);

    public int BatchFits(int chains) => Math.Max(1, Devices * ResidentThreads / chains);

    /// <summary>Whole warps of short chains, about 16 effective draws each, and never so many that one fit fills the device.</summary>
    public int DefaultChains(int ess) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(ess / 16, 64, Math.Min(4096, ResidentThreads / 8)));

    public void Advance(IReadOnlyList<ChainSet> batch, Workers workers)
    {
        foreach (var model in PackedFit.OpenRound(batch, workers).GroupBy(fit => fit.Shape.Trends > 0))
        {
            // Like fits go side by side, so that a warp's loops end together.
            Chain[] chains =
            [
                .. model.OrderBy(fit => (fit.Shape.Trends, fit.Shape.Coefficients, fit.Shape.Blocks, fit.Sweeps)).SelectMany(Chain.AllOf),
            ];
            Run([.. chains.Chunk((chains.Length + Devices - 1) / Devices).SelectMany(Cut)], workers);
        }
    }

    public void Dispose()
    {
        idle.Dispose();
        if (!ownsSessions)
        {
            return;
        }

        foreach (var session in sessions)
        {
            session.Dispose();
        }
    }

    private bool IsHybrid(Chain chain) => chain.Fit.Shape.Trends > 0 && !smootherOnDevice;

    private void Run(Chain[][] batches, Workers workers) =>
        workers.For(
            batches.Length,
            index =>
            {
                if (!TryRun(batches[index], workers))
                {
                    Run([.. Cut(batches[index])], workers);
                }
            },
            Devices
        );

    /// <summary>
    /// Runs a batch on the next idle device. If that refuses memory, at whatever point, lowers the budget instead. The
    /// chains are then as they were, and running them again stores the same draws in the same places.
    /// </summary>
    private bool TryRun(Chain[] chains, Workers workers)
    {
        var device = idle.Take(workers.Cancellation);
        var budget = Volatile.Read(ref budgetSlots);
        try
        {
            if (IsHybrid(chains[0]))
            {
                HybridBatch.Run(device, chains, workers);
            }
            else
            {
                ResidentBatch.Run(device, chains, budget, workers.Cancellation);
            }

            return true;
        }
        catch (Exception error) when (DriverErrors.MayBeLackOfMemory(error) && CanShrink(chains, budget))
        {
            lock (budgetGate)
            {
                Volatile.Write(ref budgetSlots, Math.Min(budgetSlots, Slots(chains) / 2));
            }

            return false;
        }
        catch (Exception error) when (error is AcceleratorException or OutOfMemoryException)
        {
            throw new DeviceException(
                $"The device '{device.Info.Name}' failed: {DriverErrors.Describe(error)}. "
                    + "Finished results stand. Try again, or use the cpu back end.",
                error
            );
        }
        finally
        {
            idle.Add(device);
        }
    }

    /// <summary>
    /// Even a lone chain can ask for less, if its block of draws was given more than one draw's room.
    /// </summary>
    private bool CanShrink(Chain[] chains, long budget) => chains.Length > 1 || budget > Slots(chains);

    /// <summary>Cuts chains into runs that fit the budget, or hold one chain.</summary>
    private IEnumerable<Chain[]> Cut(Chain[] chains)
    {
        var budget = Volatile.Read(ref budgetSlots);
        var first = 0;
        while (first < chains.Length)
        {
            var alone = Slots(chains.AsSpan(first, 1));
            if (alone > allowedSlots)
            {
                throw new DeviceException(
                    $"One chain needs {alone * sizeof(double):N0} bytes on '{sessions[0].Info.Name}', "
                        + $"which has only {allowedSlots * sizeof(double):N0} to use. "
                        + "Allow it more, or use the cpu back end."
                );
            }

            var count = chains.Length - first;
            while (count > 1 && Slots(chains.AsSpan(first, count)) is var needed && needed > budget)
            {
                count = (int)Math.Max(1, count * budget / needed);
            }

            yield return chains[first..(first + count)];
            first += count;
        }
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
                data += KernelData.DataSlots(shape);
                var perChain = IsHybrid(chains[index])
                    ? HybridBatch.SlotsPerChain(shape)
                    : ResidentBatch.SlotsPerChain(shape);
                widest = Math.Max(widest, perChain);
            }
        }

        return data + (widest * chains.Length);
    }
}
