using System.Numerics;
using System.Runtime.Intrinsics;

namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>Eight singles in an AVX2 vector.</summary>
[method: MethodImpl(AggressiveInlining)]
internal unsafe struct Singles256(Vector256<float> value) : ISingleLane<Singles256>
{
    public Vector256<float> Value = value;

    public static int Width => 8;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Singles256(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator +(Singles256 a, Singles256 b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator -(Singles256 a, Singles256 b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator *(Singles256 a, Singles256 b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 operator /(Singles256 a, Singles256 b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Singles256 sum, Singles256 a, Singles256 b) => sum.Value = Vector256.MultiplyAddEstimate(a.Value, b.Value, sum.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Sqrt(Singles256 a) => new(Vector256.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 Abs(Singles256 a) => new(Vector256.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref Singles256 low, ref Singles256 high)
    {
        var smaller = Vector256.MinNative(low.Value, high.Value);
        high.Value = Vector256.MaxNative(low.Value, high.Value);
        low.Value = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static Singles256 IfLess(Singles256 a, Singles256 b, Singles256 then, Singles256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    [MethodImpl(AggressiveInlining)]
    public static Singles256 PackBelow(Singles256 values, Singles256 limit, out int count)
    {
        var below = Vector256.LessThan(values.Value, limit.Value).ExtractMostSignificantBits();
        count = BitOperations.PopCount(below);
        return new(Vector256.ShuffleNative(values.Value, Vector256.Load(PackingShuffles.For(below))));
    }
}
