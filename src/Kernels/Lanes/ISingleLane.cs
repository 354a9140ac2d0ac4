namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>
/// <see cref="Width"/> numbers in single precision, over which measures are summarised. Twice as many fit a vector as of
/// <see cref="ILane{TSelf}"/>, and most cards work on them many times faster.
/// </summary>
internal interface ISingleLane<TSelf> : IOrdered<TSelf>
    where TSelf : unmanaged, ISingleLane<TSelf>
{
    static abstract int Width { get; }

    static abstract implicit operator TSelf(float value);

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf a, TSelf b);

    static abstract TSelf operator /(TSelf a, TSelf b);

    /// <summary>sum += a·b, with one rounding or two.</summary>
    static abstract void AddProduct(ref TSelf sum, TSelf a, TSelf b);

    static abstract TSelf Sqrt(TSelf a);

    static abstract TSelf Abs(TSelf a);

    /// <summary>a &lt; b ? then : otherwise, in each lane.</summary>
    static abstract TSelf IfLess(TSelf a, TSelf b, TSelf then, TSelf otherwise);

    /// <summary>Moves the values below the limit to the first lanes, in their order, and counts them. The other lanes hold anything.</summary>
    static abstract TSelf PackBelow(TSelf values, TSelf limit, out int count);
}
