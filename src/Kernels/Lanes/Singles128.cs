using System.Numerics;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>Four singles in an SSE or Arm vector.</summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Singles128(Vector128<float> value) : ISingleLane<Singles128>
{
    public Vector128<float> Value = value;

    public static int Width => 4;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Singles128(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator +(Singles128 a, Singles128 b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator -(Singles128 a, Singles128 b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator *(Singles128 a, Singles128 b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 operator /(Singles128 a, Singles128 b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Singles128 sum, Singles128 a, Singles128 b) => sum.Value = Vector128.MultiplyAddEstimate(a.Value, b.Value, sum.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Sqrt(Singles128 a) => new(Vector128.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 Abs(Singles128 a) => new(Vector128.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref Singles128 low, ref Singles128 high)
    {
        var smaller = Vector128.MinNative(low.Value, high.Value);
        high.Value = Vector128.MaxNative(low.Value, high.Value);
        low.Value = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static Singles128 IfLess(Singles128 a, Singles128 b, Singles128 then, Singles128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    [MethodImpl(AggressiveInlining)]
    public static Singles128 PackBelow(Singles128 values, Singles128 limit, out int count)
    {
        var below = Vector128.LessThan(values.Value, limit.Value).ExtractMostSignificantBits();
        count = BitOperations.PopCount(below);
        return new(Vector128.ShuffleNative(values.Value, Vector128.Load(PackingShuffles.For(below))));
    }
}
