using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Dynamic;
using CoVaR.Gpu.Kernels.Lanes;
using CoVaR.Gpu.Kernels.Static;

namespace CoVaR.Gpu.Backends.Cpu;

/// <summary>What to run of a sweep. The two parts are the CPU's share of a dynamic sweep when a device draws the scales.</summary>
internal enum SweepPart
{
    Whole,
    Residuals,
    States,
}

/// <summary>The kernels compiled for one lane type.</summary>
internal abstract class LaneKernels
{
    /// <summary>The widest vectors that this processor has.</summary>
    public static LaneKernels Widest { get; } =
        Avx512F.IsSupported ? new LaneKernels<Lane512>()
        : Avx2.IsSupported ? new LaneKernels<Lane256>()
        : new LaneKernels<Lane128>();

    public abstract int Width { get; }

    public abstract void Run(SweepPart part, in Shape shape, LaneMemory data, bool sharesData, LaneMemory state, int sweep);
}

/// <inheritdoc/>
internal sealed unsafe class LaneKernels<TLane> : LaneKernels
    where TLane : unmanaged, ILane<TLane>
{
    public override int Width => TLane.Width;

    public override void Run(SweepPart part, in Shape shape, LaneMemory data, bool sharesData, LaneMemory state, int sweep)
    {
        if (sharesData)
        {
            Run(part, shape, new BroadcastCursor<TLane>(data.Start), new((TLane*)state.Start), sweep);
        }
        else
        {
            Run(part, shape, new LaneCursor<TLane>((TLane*)data.Start), new((TLane*)state.Start), sweep);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<TData>(SweepPart part, in Shape shape, TData data, LaneCursor<TLane> state, int sweep)
        where TData : struct, ICursor<TData, TLane>
    {
        if (shape.Trends == 0)
        {
            StaticSweep<TLane, TData, LaneCursor<TLane>>.Run(shape, data, state, sweep);
        }
        else if (part == SweepPart.Whole)
        {
            DynamicSweep<TLane, TData, LaneCursor<TLane>>.Run(shape, data, state, sweep);
        }
        else if (part == SweepPart.Residuals)
        {
            DynamicSweep<TLane, TData, LaneCursor<TLane>>.Residuals(shape, data, state);
        }
        else
        {
            DynamicSweep<TLane, TData, LaneCursor<TLane>>.States(shape, data, state, sweep);
        }
    }
}
