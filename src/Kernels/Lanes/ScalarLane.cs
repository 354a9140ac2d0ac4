namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>One chain: the lane of a GPU thread.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ScalarLane(double value) : ILane<ScalarLane>
{
    public readonly double Value = value;

    public static int Width => 1;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ScalarLane(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator +(ScalarLane a, ScalarLane b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane a, ScalarLane b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator *(ScalarLane a, ScalarLane b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator /(ScalarLane a, ScalarLane b) => new(a.Value / b.Value);

    // ILGPU compiles Math.FusedMultiplyAdd and then cannot link it. A real card fuses this form by itself.
    [MethodImpl(AggressiveInlining)]
    public static ScalarLane MultiplyAdd(ScalarLane a, ScalarLane b, ScalarLane c) => new((a.Value * b.Value) + c.Value);

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref ScalarLane sum, ScalarLane a, ScalarLane b) => sum = MultiplyAdd(a, b, sum);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Sqrt(ScalarLane a) => new(Math.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Abs(ScalarLane a) => new(Math.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Min(ScalarLane a, ScalarLane b) => new(Math.Min(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Max(ScalarLane a, ScalarLane b) => new(Math.Max(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref ScalarLane low, ref ScalarLane high)
    {
        var smaller = Min(low, high);
        high = Max(low, high);
        low = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane IfLess(ScalarLane a, ScalarLane b, ScalarLane then, ScalarLane otherwise) =>
        new(a.Value < b.Value ? then.Value : otherwise.Value);

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(ScalarLane a, ScalarLane b) => a.Value < b.Value;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Split(ScalarLane a, out ScalarLane exponent)
    {
        var bits = BitConverter.DoubleToInt64Bits(a.Value) + (long)DoubleBits.RootHalfToOne;
        exponent = new((int)(bits >> 52) - DoubleBits.ExponentBias);
        return new(BitConverter.Int64BitsToDouble((bits & (long)DoubleBits.Mantissa) + (long)DoubleBits.RootHalf));
    }

    [MethodImpl(AggressiveInlining)]
    public static void FillUniforms<TState>(ScalarLane streamLow, ScalarLane streamHigh, int sweep, int firstBlock, int blocks, TState target)
        where TState : struct, ICursor<TState, ScalarLane> =>
        Philox<ScalarWord, ScalarLane>.Fill(streamLow, streamHigh, sweep, firstBlock, blocks, target);
}

/// <summary>The generator's word for <see cref="ScalarLane"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ScalarWord(ulong value) : IWord<ScalarWord, ScalarLane>
{
    public readonly ulong Value = value;

    [MethodImpl(AggressiveInlining)]
    public static ScalarWord Of(ulong value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarWord operator ^(ScalarWord a, ScalarWord b) => new(a.Value ^ b.Value);

    // It cannot overflow. Only under `checked` does ILGPU emit the product as unsigned.
    [MethodImpl(AggressiveInlining)]
    public static ScalarWord MultiplyWide(ScalarWord a, ScalarWord b) =>
        new(checked((a.Value & DoubleBits.LowerHalf) * (b.Value & DoubleBits.LowerHalf)));

    [MethodImpl(AggressiveInlining)]
    public static ScalarWord UpperHalf(ScalarWord a) => new(a.Value >> 32);

    [MethodImpl(AggressiveInlining)]
    public static ScalarWord FromLane(ScalarLane value) => new((ulong)(long)value.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane ToLane(ScalarWord a) => new((long)(a.Value & DoubleBits.LowerHalf));
}
