using System.Runtime.InteropServices;
using CoVaR.Gpu.Kernels.Lanes;

namespace CoVaR.Gpu.Kernels.Tests;

/// <summary>Pinned slots for a kernel to work on, with a different random stream in each lane.</summary>
internal sealed unsafe class LaneSlots<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    private readonly double[] values;

    public LaneSlots(int slots)
    {
        values = GC.AllocateArray<double>(slots * TLane.Width, pinned: true);
        for (var lane = 0; lane < TLane.Width; lane++)
        {
            values[(Slot.StreamLow * TLane.Width) + lane] = lane;
        }
    }

    public LaneCursor<TLane> Cursor => new((TLane*)Marshal.UnsafeAddrOfPinnedArrayElement(values, 0));

    public static double[] Lanes(TLane value) => MemoryMarshal.Cast<TLane, double>(new ReadOnlySpan<TLane>(in value)).ToArray();

    /// <summary>Every lane of a run of slots.</summary>
    public Span<double> Slice(int first, int count) => values.AsSpan(first * TLane.Width, count * TLane.Width);
}
