using System.Runtime.CompilerServices;
using CoVaR.Gpu.Backends.Packing;
using CoVaR.Gpu.Kernels;

namespace CoVaR.Gpu.Backends.Cpu;

/// <summary>
/// Chains that run together for a round, one a SIMD lane. Chains of one fit share its data; chains of several have their
/// data interleaved. A chain's arithmetic is the same either way.
/// </summary>
internal sealed class Bundle : IDisposable
{
    private readonly Chain[] chains;
    private readonly LaneKernels kernels;
    private readonly LaneMemory data;
    private readonly LaneMemory state;
    private readonly Shape shape;
    private readonly bool sharesData;

    /// <summary>Loads up to a vector of chains that <see cref="Group"/> put together. Idle lanes repeat the last.</summary>
    public Bundle(Chain[] chains, LaneKernels kernels)
    {
        (this.chains, this.kernels) = (chains, kernels);
        (shape, Sweeps) = (ShapeOf(chains), chains.Max(chain => chain.Fit.Sweeps));
        sharesData = Array.TrueForAll(chains, chain => chain.Fit == chains[0].Fit);
        state = new LaneMemory(checked(KernelData.StateSlots(shape) * Width));
        data = LaneMemory.Uncleared(checked(KernelData.DataSlots(shape) * (sharesData ? 1 : Width)));
        for (var lane = 0; lane < Width; lane++)
        {
            ChainIn(lane).Load(state.Values[lane..], Width);
        }

        if (sharesData)
        {
            chains[0].Fit.Write(shape, data.Values);
        }
        else
        {
            InterleaveData();
        }
    }

    public Shape Shape => shape;

    public int Width => kernels.Width;

    /// <summary>The sweeps of the longest chain.</summary>
    public int Sweeps { get; }

    /// <summary>Slot after slot, one value a lane.</summary>
    public Span<double> State => state.Values;

    /// <summary>The smallest shape that holds all these chains.</summary>
    public static Shape ShapeOf(Chain[] chains) =>
        chains[0].Fit.Shape with
        {
            Blocks = chains.Max(chain => chain.Fit.Shape.Blocks),
            NearBlocks = chains.Max(chain => chain.Fit.Shape.NearBlocks),
            LeapfrogSteps = chains.Max(chain => chain.Fit.Shape.LeapfrogSteps),
        };

    /// <summary>Fills vectors from one fit where it can, and packs the remaining chains with others of like shape and length.</summary>
    public static List<Chain[]> Group(IEnumerable<Chain> chains, int width)
    {
        var bundles = new List<Chain[]>();
        var remaining = new List<Chain>();
        foreach (var own in chains.GroupBy(chain => chain.Fit, (_, ofFit) => ofFit.ToArray()))
        {
            var whole = own.Length - (own.Length % width);
            bundles.AddRange(own[..whole].Chunk(width));
            remaining.AddRange(own[whole..]);
        }

        foreach (var alike in remaining.GroupBy(chain => chain.Fit.Shape with { Blocks = 0, NearBlocks = 0, LeapfrogSteps = 0 }))
        {
            bundles.AddRange(alike.OrderByDescending(chain => Cost(chain.Fit)).Chunk(width));
        }

        return [.. bundles.OrderByDescending(bundle => Cost(bundle[0].Fit))];
    }

    /// <summary>Runs the whole round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(CancellationToken cancellation)
    {
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            Run(SweepPart.Whole, sweep);
            Collect(sweep + 1);
        }
    }

    public void Run(SweepPart part, int sweep) => kernels.Run(part, shape, data, sharesData, state, sweep);

    /// <summary>Stores whichever draws are due once <paramref name="done"/> sweeps have run, and hands back the chains that end there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(int done)
    {
        var shared = chains[0].Fit.DrawAfter(done);
        var width = Width;
        var slots = State[(Slot.Sigma * width)..];
        for (var lane = 0; lane < chains.Length && !(sharesData && shared < 0); lane++)
        {
            var (fit, number) = chains[lane];
            var draw = sharesData ? shared : fit.DrawAfter(done);
            if (draw < 0)
            {
                continue;
            }

            fit.Store(number, draw, slots[lane..], width);
            if (draw + 1 == fit.Set.Draws.Length)
            {
                fit.Convert(number);
                chains[lane].Save(State[lane..], Width);
            }
        }
    }

    public void Dispose()
    {
        data.Dispose();
        state.Dispose();
    }

    private static double Cost(PackedFit fit) => (double)fit.Sweeps * fit.Shape.Blocks * (1 + (8 * fit.Shape.Trends));

    private Chain ChainIn(int lane) => chains[Math.Min(lane, chains.Length - 1)];

    private void InterleaveData()
    {
        using var own = LaneMemory.Uncleared(KernelData.DataSlots(shape));
        for (var lane = 0; lane < Width; lane++)
        {
            if (lane == 0 || ChainIn(lane).Fit != ChainIn(lane - 1).Fit)
            {
                ChainIn(lane).Fit.Write(shape, own.Values);
            }

            KernelData.Interleave(own.Values, data.Values[lane..], Width);
        }
    }
}
