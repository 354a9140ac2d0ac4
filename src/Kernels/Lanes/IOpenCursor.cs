namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>A cursor that also reaches single values. The value of lane l in slot s has the place s·width + l.</summary>
internal interface IOpenCursor<TSelf, TLane, TValue> : ICursor<TSelf, TLane>
    where TSelf : struct, IOpenCursor<TSelf, TLane, TValue>
{
    /// <summary>A whole number as an <see cref="int"/>, or anything if it is out of range. A cast's checks cost a processor more than the conversion.</summary>
    static abstract int Truncated(double value);

    TValue Read(int place);

    void Write(int place, TValue value);

    /// <summary>The cursor that starts at a place, which need not begin a slot.</summary>
    TSelf AtPlace(int place);
}

/// <summary>An open cursor on pinned memory.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct OpenCursor<TLane, TValue>(TValue* start) : IOpenCursor<OpenCursor<TLane, TValue>, TLane, TValue>
    where TLane : unmanaged
    where TValue : unmanaged
{
    public TLane this[int slot]
    {
        [MethodImpl(AggressiveInlining)]
        get => ((TLane*)start)[slot];
        [MethodImpl(AggressiveInlining)]
        set => ((TLane*)start)[slot] = value;
    }

    [MethodImpl(AggressiveInlining)]
    public static int Truncated(double value) => double.ConvertToIntegerNative<int>(value);

    [MethodImpl(AggressiveInlining)]
    public OpenCursor<TLane, TValue> At(int slot) => new((TValue*)((TLane*)start + slot));

    [MethodImpl(AggressiveInlining)]
    public TValue Read(int place) => start[place];

    [MethodImpl(AggressiveInlining)]
    public void Write(int place, TValue value) => start[place] = value;

    [MethodImpl(AggressiveInlining)]
    public OpenCursor<TLane, TValue> AtPlace(int place) => new(start + place);
}
