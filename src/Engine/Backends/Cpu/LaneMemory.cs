using System.Runtime.InteropServices;

namespace CoVaR.Gpu.Backends.Cpu;

/// <summary>Zeroed doubles that never move, aligned to a cache line so that no vector straddles two.</summary>
internal sealed unsafe class LaneMemory : IDisposable
{
    private readonly int length;

    public LaneMemory(int length)
    {
        this.length = length;
        Start = (double*)NativeMemory.AlignedAlloc((nuint)length * sizeof(double), 64);
        Values.Clear();
    }

    public LaneMemory(double[] values)
        : this(values.Length) => values.CopyTo(Values);

    public double* Start { get; }

    public Span<double> Values => new(Start, length);

    public void Dispose() => NativeMemory.AlignedFree(Start);
}
