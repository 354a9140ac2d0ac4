using System.Diagnostics;
using CoVaR.Gpu.Backends.Cpu;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>
/// Runs a round for chains of many fits of one model. Their state stays on the device. Draws go on its shelf, or else come back a
/// launch at a time. The chains change only once the device has done everything, so a round that fails can be run again.
/// </summary>
internal sealed class ResidentBatch : IDisposable
{
    /// <summary>The slots of one block of draws, unless memory is short or one draw for each chain takes more.</summary>
    private const int BlockSlots = 8 << 20;

    /// <summary>The slots to allow for a thread's <see cref="ThreadFit"/>.</summary>
    private const int ThreadFitSlots = 9;

    private readonly DeviceSession device;
    private readonly Chain[] chains;
    private readonly ThreadFit[] fits;
    private readonly DeviceBuffers buffers;

    /// <summary>The fits whose draws come back to the host.</summary>
    private readonly ThreadFit[] returning;

    /// <summary>The sweeps of the longest chain.</summary>
    private readonly int sweeps;

    /// <summary>The slots of the widest draw that comes back.</summary>
    private readonly int drawSlots;
    private readonly int drawsPerBlock;

    private ResidentBatch(Card card, Chain[] chains)
    {
        device = card.Session;
        this.chains = chains;
        PackedFit[] distinct = [.. chains.Select(chain => chain.Fit).Distinct()];
        using var data = LaneMemory.Uncleared(distinct.Sum(fit => DataSlots(fit.Shape)));
        var described = Describe(distinct, card.Shelf, data.Values);
        fits = Array.ConvertAll(chains, chain => OfChain(described[chain.Fit], chain));
        returning = [.. described.Values.Where(fit => fit.Shelved < 0)];
        sweeps = distinct.Max(fit => fit.Sweeps);
        drawSlots = returning.Length == 0 ? 0 : returning.Max(fit => fit.Shape.DrawSlots);

        var stateSlots = distinct.Max(fit => KernelData.StateSlots(fit.Shape));
        var spareSlots = card.BudgetSlots - data.Values.Length - ((long)(stateSlots + ThreadFitSlots) * Threads);
        var drawsThatFit = Math.Min(BlockSlots, spareSlots) / Math.Max(1, (long)drawSlots * Threads);
        drawsPerBlock = (int)Math.Max(1, Math.Min(drawsThatFit, MostDraws(0, sweeps)));
        buffers = new DeviceBuffers(device, fits, data.Values, stateSlots, drawSlots * drawsPerBlock, card.Shelf.View);
    }

    private int Threads => chains.Length;

    /// <summary>The least device memory, in slots, that one chain of this shape takes beside its fit's data.</summary>
    public static long SlotsPerChain(Shape shape) => KernelData.StateSlots(shape) + shape.DrawSlots + ThreadFitSlots;

    /// <summary>The slots of a fit's data, and of its coordinates after them.</summary>
    public static int DataSlots(Shape shape) => KernelData.DataSlots(shape) + (shape.Columns * shape.Coefficients);

    public static void Run(Card card, Chain[] chains, CancellationToken cancellation)
    {
        using var batch = new ResidentBatch(card, chains);
        var carried = new double[chains.Length * chains.Max(chain => chain.Fit.Shape.CarriedSlots)];
        batch.UploadChains(carried);
        batch.Sample(cancellation);
        batch.DownloadChains(carried);
    }

    public void Dispose() => buffers.Dispose();

    /// <summary>Writes the fits' data end to end, and describes each one's first chain.</summary>
    private static Dictionary<PackedFit, ThreadFit> Describe(PackedFit[] fits, DrawShelf shelf, Span<double> data)
    {
        var described = new Dictionary<PackedFit, ThreadFit>();
        var place = 0;
        foreach (var fit in fits)
        {
            var draws = fit.Set.Draws;
            var shelved = shelf.PlaceOf(draws) + draws.Filled;
            if (shelved is null)
            {
                // The shelf may have had to give them up since the round began.
                draws.BringHome();
            }

            var coordinates = place + KernelData.DataSlots(fit.Shape);
            described[fit] = new ThreadFit
            {
                Shape = fit.Shape,
                Data = place,
                Sweeps = fit.Sweeps,
                Thin = draws.Thin,
                Coordinates = coordinates,
                Shelved = shelved ?? -1,
                ShelfStride = draws.Count,
            };
            fit.Write(fit.Shape, data[place..]);
            fit.WriteCoordinates(data[coordinates..]);
            place += DataSlots(fit.Shape);
        }

        return described;
    }

    private static ThreadFit OfChain(ThreadFit first, Chain chain) =>
        first.Shelved < 0 ? first : first with { Shelved = first.Shelved + (chain.Number * chain.Fit.Set.Draws.Length) };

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
        var untilFull = returning.Length == 0 ? sweeps : returning.Min(fit => Math.Max(0, fit.Shape.Warmup - done) + ((long)drawsPerBlock * fit.Thin));
        return (int)Math.Min(sweeps - done, untilFull);
    }

    /// <summary>The most draws that any chain sends back between two counts of sweeps.</summary>
    private int MostDraws(int from, int to) => returning.Length == 0 ? 0 : returning.Max(fit => fit.DrawsAfter(to) - fit.DrawsAfter(from));

    /// <summary>Stores the block of draws made between two counts of sweeps.</summary>
    private void Store(double[] block, int from, int to)
    {
        for (var thread = 0; thread < Threads && returning.Length > 0; thread++)
        {
            var (fit, number) = chains[thread];
            var first = fits[thread].DrawsAfter(from);
            for (var draw = first; draw < fits[thread].DrawsAfter(to) && fits[thread].Shelved < 0; draw++)
            {
                var slots = block.AsSpan(((draw - first) * drawSlots * Threads) + thread);
                fit.StoreFromDevice(number, fit.Set.Draws.Filled + draw, slots, Threads);
            }
        }
    }
}
