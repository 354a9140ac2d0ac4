namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>
/// One double for each of <see cref="Width"/> chains. Every step of a sweep is written once over this type: ILGPU compiles
/// it with the scalar lane and the JIT with a vector lane. No kernel may compare a NaN, which OpenCL gets wrong.
/// </summary>
internal interface ILane<TSelf> : IOrdered<TSelf>
    where TSelf : unmanaged, ILane<TSelf>
{
    static abstract int Width { get; }

    static abstract implicit operator TSelf(double value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>a·b + c, with one rounding or two.</summary>
    static abstract TSelf MultiplyAdd(TSelf a, TSelf b, TSelf c);

    /// <summary>sum += a·b, rounded as <see cref="MultiplyAdd"/> rounds. Only in this form does the JIT keep the sum in one register.</summary>
    static abstract void AddProduct(ref TSelf sum, TSelf a, TSelf b);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Abs(TSelf a);

    static abstract TSelf Min(TSelf a, TSelf b);

    static abstract TSelf Max(TSelf a, TSelf b);

    /// <summary>a &lt; b ? then : otherwise, in each lane.</summary>
    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    static abstract bool AllLess(TSelf a, TSelf b);

    /// <summary>Writes a positive normal number as m·2^exponent, and returns m, which lies in [√½, √2).</summary>
    static abstract TSelf Split(TSelf a, out TSelf exponent);

    /// <summary>Calls <see cref="Philox{TWord, TLane}.Fill"/> with this lane's word type.</summary>
    static abstract void FillUniforms<TState>(TSelf streamLow, TSelf streamHigh, int sweep, int firstBlock, int blocks, TState target)
        where TState : struct, ICursor<TState, TSelf>;
}

/// <summary>
/// One 32-bit word for each chain, held in 64 bits so that no product or sum wraps around: OpenCL leaves that undefined.
/// The upper half may hold anything, except straight after <see cref="MultiplyWide"/>.
/// </summary>
internal interface IWord<TSelf, TLane>
    where TSelf : unmanaged, IWord<TSelf, TLane>
{
    static abstract TSelf Of(ulong value);

    static abstract TSelf operator ^(TSelf a, TSelf b);

    /// <summary>The whole product of the two lower halves.</summary>
    static abstract TSelf MultiplyWide(TSelf a, TSelf b);

    static abstract TSelf UpperHalf(TSelf a);

    /// <summary>The word equal to a whole number below 2³².</summary>
    static abstract TSelf FromLane(TLane value);

    /// <summary>The lower half as a number.</summary>
    static abstract TLane ToLane(TSelf a);
}
