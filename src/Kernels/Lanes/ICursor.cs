namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>A place in memory that holds one lane value a slot. It hides how chains are interleaved, which differs by back end.</summary>
internal interface ICursor<TSelf, TLane>
    where TSelf : struct, ICursor<TSelf, TLane>
{
    TLane this[int slot] { get; set; }

    /// <summary>The cursor whose slot 0 is this one's <paramref name="slot"/>.</summary>
    TSelf At(int slot);
}

/// <summary>Slots that hold a value of their own for each lane.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct LaneCursor<TLane>(TLane* start) : ICursor<LaneCursor<TLane>, TLane>
    where TLane : unmanaged
{
    public TLane this[int slot]
    {
        [MethodImpl(AggressiveInlining)]
        get => start[slot];
        [MethodImpl(AggressiveInlining)]
        set => start[slot] = value;
    }

    [MethodImpl(AggressiveInlining)]
    public LaneCursor<TLane> At(int slot) => new(start + slot);
}

/// <summary>Read-only slots that hold one value for all lanes: the data of a fit whose chains fill the vector.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct BroadcastCursor<TLane>(double* start) : ICursor<BroadcastCursor<TLane>, TLane>
    where TLane : unmanaged, ILane<TLane>
{
    public TLane this[int slot]
    {
        [MethodImpl(AggressiveInlining)]
        get => start[slot];
        set => throw new NotSupportedException("A fit's data are read-only.");
    }

    [MethodImpl(AggressiveInlining)]
    public BroadcastCursor<TLane> At(int slot) => new(start + slot);
}
