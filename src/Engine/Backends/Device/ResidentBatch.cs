using System.Diagnostics;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;
using ILGPU.Runtime;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>Runs a round for chains of many fits of one model. Their state stays on the device, and draws come back a launch at a time.</summary>
internal static class ResidentBatch
{
    /// <summary>The slots of one block of draws, unless memory is short or one draw for each chain takes more.</summary>
    private const int BlockSlots = 8 << 20;

    /// <summary>The least device memory, in slots, that one chain of this shape takes beside its fit's data.</summary>
    public static long SlotsPerChain(Shape shape) => KernelData.StateSlots(shape) + shape.DrawSlots + 8;

    public static void Run(DeviceSession device, Chain[] chains, long budgetSlots, CancellationToken cancellation)
    {
        var (fits, data) = Describe(chains);
        var (threads, sweeps) = (chains.Length, fits.Max(fit => fit.Sweeps));
        var (stateSlots, drawSlots) = (fits.Max(fit => KernelData.StateSlots(fit.Shape)), fits.Max(fit => fit.Shape.DrawSlots));
        var room = Math.Min(BlockSlots, budgetSlots - data.Length - ((stateSlots + 8L) * threads));
        var drawsPerBlock = (int)Math.Clamp(room / ((long)drawSlots * threads), 1, fits.Max(fit => fit.DrawsAfter(sweeps)));
        using var buffers = new DeviceBuffers(device, fits, data, stateSlots, drawSlots * drawsPerBlock);
        var launch = buffers.Launch with { DrawSlots = drawSlots };
        var kernel = device.Kernel(fits[0].Shape.Trends == 0 ? DeviceKernels.StaticSweeps : DeviceKernels.DynamicSweeps);

        var carried = new double[threads * fits.Max(fit => fit.Shape.CarriedSlots)];
        for (var thread = 0; thread < threads; thread++)
        {
            chains[thread].Load(carried.AsSpan(thread), threads);
        }

        launch.State.SubView(0, carried.Length).CopyFromCPU(carried);
        var block = new double[launch.Draws.IntLength];
        var (unpacked, paced) = (0, 1);
        for (var done = 0; done < sweeps; done += launch.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var fillsBlock = fits.Min(fit => Math.Max(0, fit.Shape.Warmup - done) + ((long)drawsPerBlock * fit.Thin));
            (launch.First, launch.Count) = (done, (int)Math.Min(Math.Min(paced, sweeps - done), fillsBlock));
            var start = Stopwatch.GetTimestamp();
            kernel(threads, launch);
            Unpack(chains, fits, block, drawSlots, unpacked, done);
            device.Accelerator.Synchronize();
            (unpacked, paced) = (done, LaunchPacer.Next(launch.Count, Stopwatch.GetElapsedTime(start)));

            var filled = threads * drawSlots * fits.Max(fit => fit.DrawsAfter(launch.First + launch.Count) - fit.DrawsAfter(launch.First));
            if (filled > 0)
            {
                launch.Draws.SubView(0, filled).CopyToCPU(ref block[0], filled);
            }
        }

        Unpack(chains, fits, block, drawSlots, unpacked, sweeps);
        launch.State.SubView(0, carried.Length).CopyToCPU(carried);
        for (var thread = 0; thread < threads; thread++)
        {
            chains[thread].Save(carried.AsSpan(thread), threads);
        }
    }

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

    /// <summary>Stores the block of draws made between two counts of sweeps.</summary>
    private static void Unpack(Chain[] chains, ThreadFit[] fits, double[] block, int drawSlots, int from, int to)
    {
        for (var thread = 0; thread < chains.Length; thread++)
        {
            var ((fit, number), first) = (chains[thread], fits[thread].DrawsAfter(from));
            for (var draw = first; draw < fits[thread].DrawsAfter(to); draw++)
            {
                fit.Store(number, fit.Set.Draws.Filled + draw, block.AsSpan(((draw - first) * drawSlots * chains.Length) + thread), chains.Length);
            }
        }
    }
}
