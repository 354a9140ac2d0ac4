using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>Sixteen singles in an AVX-512 vector. Unlike the other lanes, it runs only where the processor has such vectors.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Singles512(Vector512<float> value) : ISingleLane<Singles512>
{
    public Vector512<float> Value = value;

    public static int Width => 16;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Singles512(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator +(Singles512 a, Singles512 b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator -(Singles512 a, Singles512 b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator *(Singles512 a, Singles512 b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 operator /(Singles512 a, Singles512 b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Singles512 sum, Singles512 a, Singles512 b) => sum.Value = Vector512.MultiplyAddEstimate(a.Value, b.Value, sum.Value);

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Sqrt(Singles512 a) => new(Vector512.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 Abs(Singles512 a) => new(Vector512.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref Singles512 low, ref Singles512 high)
    {
        var smaller = Vector512.MinNative(low.Value, high.Value);
        high.Value = Vector512.MaxNative(low.Value, high.Value);
        low.Value = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static Singles512 IfLess(Singles512 a, Singles512 b, Singles512 then, Singles512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    [MethodImpl(AggressiveInlining)]
    public static Singles512 PackBelow(Singles512 values, Singles512 limit, out int count)
    {
        var below = Vector512.LessThan(values.Value, limit.Value);
        count = BitOperations.PopCount(below.ExtractMostSignificantBits());
        return new(Avx512F.Compress(values.Value, below, values.Value));
    }
}
