using System.Diagnostics;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Runs a round for chains of many fits of one model. Their state stays on the device, and draws come back a launch at
/// a time. The chains change only once the device has done everything, so a round that fails can be run again.
/// </summary>
internal sealed class ResidentBatch : IDisposable
{
    /// <summary>The slots of one block of draws, unless memory is short or one draw for each chain takes more.</summary>
    private const int BlockSlots = 8 << 20;

    /// <summary>The slots to allow for a thread's <see cref="ThreadFit"/>.</summary>
    private const int ThreadFitSlots = 8;

    private readonly DeviceSession device;
    private readonly Chain[] chains;
    private readonly ThreadFit[] fits;
    private readonly DeviceBuffers buffers;

    /// <summary>The sweeps of the longest chain.</summary>
    private readonly int sweeps;

    /// <summary>The slots of the widest draw.</summary>
    private readonly int drawSlots;
    private readonly int drawsPerBlock;

    private ResidentBatch(DeviceSession device, Chain[] chains, long budgetSlots)
    {
        this.device = device;
        this.chains = chains;
        (fits, var data) = Describe(chains);
        sweeps = fits.Max(fit => fit.Sweeps);
        drawSlots = fits.Max(fit => fit.Shape.DrawSlots);

        var stateSlots = fits.Max(fit => KernelData.StateSlots(fit.Shape));
        var spareSlots = budgetSlots - data.Length - ((long)(stateSlots + ThreadFitSlots) * Threads);
        var drawsThatFit = Math.Min(BlockSlots, spareSlots) / ((long)drawSlots * Threads);
        drawsPerBlock = (int)Math.Clamp(drawsThatFit, 1, MostDraws(0, sweeps));
        buffers = new DeviceBuffers(device, fits, data, stateSlots, drawSlots * drawsPerBlock);
    }

    private int Threads => chains.Length;

    /// <summary>The least device memory, in slots, that one chain of this shape takes beside its fit's data.</summary>
    public static long SlotsPerChain(Shape shape) => KernelData.StateSlots(shape) + shape.DrawSlots + ThreadFitSlots;

    public static void Run(DeviceSession device, Chain[] chains, long budgetSlots, CancellationToken cancellation)
    {
        using var batch = new ResidentBatch(device, chains, budgetSlots);
        var carried = new double[chains.Length * chains.Max(chain => chain.Fit.Shape.CarriedSlots)];
        batch.UploadChains(carried);
        batch.Sample(cancellation);
        batch.DownloadChains(carried);
    }

    public void Dispose() => buffers.Dispose();

    private static (ThreadFit[] Fits, double[] Data) Describe(Chain[] chains)
    {
        var data = new List<double>();
        var described = new Dictionary<PackedFit, ThreadFit>();
        foreach (var fit in chains.Select(chain => chain.Fit).Distinct())
        {
            described[fit] = new ThreadFit
            {
                Shape = fit.Shape,
                Data = data.Count,
                Sweeps = fit.Sweeps,
                Thin = fit.Set.Draws.Thin,
            };
            data.AddRange(fit.Data(fit.Shape));
        }

        return (Array.ConvertAll(chains, chain => described[chain.Fit]), [.. data]);
    }

    private void UploadChains(double[] carried)
    {
        for (var thread = 0; thread < Threads; thread++)
        {
            chains[thread].Load(carried.AsSpan(thread), Threads);
        }

        device.Upload(carried, buffers.Launch.State);
    }

    private void DownloadChains(double[] carried)
    {
        device.Download(buffers.Launch.State, carried);
        for (var thread = 0; thread < Threads; thread++)
        {
            chains[thread].Save(carried.AsSpan(thread), Threads);
        }
    }

    /// <summary>Runs every sweep. The host stores one launch's draws while the device makes the next one's.</summary>
    private void Sample(CancellationToken cancellation)
    {
        Action<Index1D, Launch> kernel =
            fits[0].Shape.Trends == 0 ? DeviceKernels.StaticSweeps : DeviceKernels.DynamicSweeps;
        var block = new double[buffers.Launch.Draws.IntLength];
        var stored = 0;
        var done = 0;
        var paced = 1;
        while (done < sweeps)
        {
            cancellation.ThrowIfCancellationRequested();
            var count = Math.Min(paced, SweepsThatFitBlock(done));
            var start = Stopwatch.GetTimestamp();
            device.Start(kernel, buffers.Launch with { DrawSlots = drawSlots, First = done, Count = count });
            Store(block, stored, done);
            device.Wait();
            paced = LaunchPacer.Next(count, Stopwatch.GetElapsedTime(start));

            stored = done;
            done += count;
            device.Download(buffers.Launch.Draws, block.AsSpan(0, Threads * drawSlots * MostDraws(stored, done)));
        }

        Store(block, stored, done);
    }

    /// <summary>
    /// The most sweeps that can follow these before the round ends or some chain overfills the block.
    /// </summary>
    private int SweepsThatFitBlock(int done)
    {
        var untilFull = fits.Min(fit => Math.Max(0, fit.Shape.Warmup - done) + ((long)drawsPerBlock * fit.Thin));
        return (int)Math.Min(sweeps - done, untilFull);
    }

    /// <summary>The most draws that any chain makes between two counts of sweeps.</summary>
    private int MostDraws(int from, int to) => fits.Max(fit => fit.DrawsAfter(to) - fit.DrawsAfter(from));

    /// <summary>Stores the block of draws made between two counts of sweeps.</summary>
    private void Store(double[] block, int from, int to)
    {
        for (var thread = 0; thread < Threads; thread++)
        {
            var (fit, number) = chains[thread];
            var first = fits[thread].DrawsAfter(from);
            for (var draw = first; draw < fits[thread].DrawsAfter(to); draw++)
            {
                var slots = block.AsSpan(((draw - first) * drawSlots * Threads) + thread);
                fit.Store(number, fit.Set.Draws.Filled + draw, slots, Threads);
            }
        }
    }
}
