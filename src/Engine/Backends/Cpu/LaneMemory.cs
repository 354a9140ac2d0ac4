using System.Buffers;
using System.Runtime.InteropServices;

namespace CoVaR.Gpu.Backends.Cpu;

/// <summary>
/// Doubles that never move, aligned to a cache line so that no vector straddles two. They come from a pool: fresh memory of this
/// size would cost a page fault for every 4 kB, each time.
/// </summary>
internal sealed unsafe class LaneMemory : IDisposable
{
    private const int LineDoubles = 8;

    private readonly int length;
    private double[]? rented;
    private GCHandle pin;

    /// <summary>Starts as zeros.</summary>
    public LaneMemory(int length)
        : this(length, isCleared: true) { }

    public LaneMemory(double[] values)
        : this(values.Length, isCleared: false) => values.CopyTo(Values);

    private LaneMemory(int length, bool isCleared)
    {
        this.length = length;
        rented = ArrayPool<double>.Shared.Rent(checked(length + LineDoubles));
        pin = GCHandle.Alloc(rented, GCHandleType.Pinned);
        const nuint Line = LineDoubles * sizeof(double);
        Start = (double*)(((nuint)pin.AddrOfPinnedObject() + Line - 1) & ~(Line - 1));
        if (isCleared)
        {
            Values.Clear();
        }
    }

    public double* Start { get; }

    public Span<double> Values => new(Start, length);

    /// <summary>Memory that starts as anything, for a caller that writes each slot before reading it.</summary>
    public static LaneMemory Uncleared(int length) => new(length, isCleared: false);

    /// <summary>The same, with room for this many singles.</summary>
    public static LaneMemory OfSingles(int length) => Uncleared((length / 2) + 1);

    public void Dispose()
    {
        if (rented is not null)
        {
            pin.Free();
            ArrayPool<double>.Shared.Return(rented);
            rented = null;
        }
    }
}
