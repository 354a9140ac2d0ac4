namespace CoVaR.Gpu.Kernels.Summaries;

/// <summary>Whole numbers that all lanes share, such as a program and the sizes of its job.</summary>
internal interface ITable
{
    int this[int place] { get; }
}

/// <summary>A table in pinned memory.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct PointerTable(int* start) : ITable
{
    public int this[int place]
    {
        [MethodImpl(AggressiveInlining)]
        get => start[place];
    }
}
