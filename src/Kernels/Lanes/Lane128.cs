using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>Two chains in a 128-bit vector: Arm, and x86 without AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Lane128(Vector128<double> value) : ILane<Lane128>
{
    public Vector128<double> Value = value;

    public static int Width => 2;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane128(double value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator +(Lane128 a, Lane128 b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator -(Lane128 a, Lane128 b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator *(Lane128 a, Lane128 b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator /(Lane128 a, Lane128 b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 MultiplyAdd(Lane128 a, Lane128 b, Lane128 c) => new(Vector128.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Lane128 sum, Lane128 a, Lane128 b) => sum.Value = Vector128.MultiplyAddEstimate(a.Value, b.Value, sum.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Sqrt(Lane128 a) => new(Vector128.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Abs(Lane128 a) => new(Vector128.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Min(Lane128 a, Lane128 b) => new(Vector128.MinNative(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Max(Lane128 a, Lane128 b) => new(Vector128.MaxNative(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref Lane128 low, ref Lane128 high)
    {
        var smaller = Vector128.MinNative(low.Value, high.Value);
        high.Value = Vector128.MaxNative(low.Value, high.Value);
        low.Value = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static Lane128 IfLess(Lane128 a, Lane128 b, Lane128 then, Lane128 otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(Lane128 a, Lane128 b) => Vector128.LessThanAll(a.Value, b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Split(Lane128 a, out Lane128 exponent)
    {
        var bits = a.Value.AsUInt64() + Vector128.Create(DoubleBits.RootHalfToOne);
        exponent = new(
            ((bits >>> 52) | Vector128.Create(DoubleBits.CountingBits)).AsDouble() - Vector128.Create(DoubleBits.Counting + DoubleBits.ExponentBias)
        );
        return new(((bits & Vector128.Create(DoubleBits.Mantissa)) + Vector128.Create(DoubleBits.RootHalf)).AsDouble());
    }

    [MethodImpl(AggressiveInlining)]
    public static void FillUniforms<TState>(Lane128 streamLow, Lane128 streamHigh, int sweep, int firstBlock, int blocks, TState target)
        where TState : struct, ICursor<TState, Lane128> => Philox<Word128, Lane128>.Fill(streamLow, streamHigh, sweep, firstBlock, blocks, target);
}

/// <summary>The generator's words for <see cref="Lane128"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Word128(Vector128<ulong> value) : IWord<Word128, Lane128>
{
    public readonly Vector128<ulong> Value = value;

    [MethodImpl(AggressiveInlining)]
    public static Word128 Of(ulong value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Word128 operator ^(Word128 a, Word128 b) => new(a.Value ^ b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word128 MultiplyWide(Word128 a, Word128 b) =>
        Sse2.IsSupported ? new(Sse2.Multiply(a.Value.AsUInt32(), b.Value.AsUInt32()))
        : AdvSimd.IsSupported ? new(AdvSimd.MultiplyWideningLower(AdvSimd.ExtractNarrowingLower(a.Value), AdvSimd.ExtractNarrowingLower(b.Value)))
        : new((a.Value & Vector128.Create(DoubleBits.LowerHalf)) * (b.Value & Vector128.Create(DoubleBits.LowerHalf)));

    [MethodImpl(AggressiveInlining)]
    public static Word128 UpperHalf(Word128 a) => new(a.Value >>> 32);

    [MethodImpl(AggressiveInlining)]
    public static Word128 FromLane(Lane128 value) => new((value.Value + Vector128.Create(DoubleBits.Counting)).AsUInt64());

    [MethodImpl(AggressiveInlining)]
    public static Lane128 ToLane(Word128 a) =>
        new(
            ((a.Value & Vector128.Create(DoubleBits.LowerHalf)) | Vector128.Create(DoubleBits.CountingBits)).AsDouble()
                - Vector128.Create(DoubleBits.Counting)
        );
}
