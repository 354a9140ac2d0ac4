namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>One single: the lane of a GPU thread.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ScalarSingle(float value) : ISingleLane<ScalarSingle>
{
    public readonly float Value = value;

    public static int Width => 1;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ScalarSingle(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle operator +(ScalarSingle a, ScalarSingle b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle operator -(ScalarSingle a, ScalarSingle b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle operator *(ScalarSingle a, ScalarSingle b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle operator /(ScalarSingle a, ScalarSingle b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref ScalarSingle sum, ScalarSingle a, ScalarSingle b) => sum = new((a.Value * b.Value) + sum.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle Sqrt(ScalarSingle a) => new(MathF.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle Abs(ScalarSingle a) => new(Math.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref ScalarSingle low, ref ScalarSingle high)
    {
        var smaller = Math.Min(low.Value, high.Value);
        high = Math.Max(low.Value, high.Value);
        low = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle IfLess(ScalarSingle a, ScalarSingle b, ScalarSingle then, ScalarSingle otherwise) =>
        new(a.Value < b.Value ? then.Value : otherwise.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarSingle PackBelow(ScalarSingle values, ScalarSingle limit, out int count)
    {
        count = values.Value < limit.Value ? 1 : 0;
        return values;
    }
}
