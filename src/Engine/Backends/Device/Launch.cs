using CoVaR.Gpu.Kernels;
using ILGPU;

namespace CoVaR.Gpu.Backends.Device;

/// <summary>What a thread needs to know of its chain's fit.</summary>
internal struct ThreadFit
{
    public Shape Shape;

    /// <summary>Where the fit's data begin. They are stored once for all its chains.</summary>
    public int Data;

    /// <summary>The sweeps of the round, warm-up included.</summary>
    public int Sweeps;

    public int Thin;

    /// <summary>Where in the data its coordinates lie: their origin, then each axis.</summary>
    public int Coordinates;

    /// <summary>Where on the shelf the chain's first draw of this round goes, or −1 if its draws go back to the host.</summary>
    public int Shelved;

    /// <summary>How far apart one draw's values lie on the shelf.</summary>
    public int ShelfStride;

    /// <summary>The draws that the round has made once <paramref name="done"/> sweeps have run.</summary>
    public readonly int DrawsAfter(int done) => Math.Max(0, Math.Min(done, Sweeps) - Shape.Warmup) / Thin;
}

/// <summary>
/// The arguments of a kernel that samples: one thread for each entry of <see cref="Fits"/>, running <see cref="Count"/> sweeps from
/// <see cref="First"/>.
/// </summary>
internal struct Launch
{
    public ArrayView<ThreadFit> Fits;
    public ArrayView<double> Data;

    /// <summary>Slot after slot, one value a thread.</summary>
    public ArrayView<double> State;

    /// <summary>This launch's draws, each of <see cref="DrawSlots"/> slots laid out like the state.</summary>
    public ArrayView<double> Draws;

    /// <summary>See <see cref="DrawShelf"/>.</summary>
    public ArrayView<double> Shelf;

    public int DrawSlots;
    public int Threads;
    public int First;
    public int Count;
}
