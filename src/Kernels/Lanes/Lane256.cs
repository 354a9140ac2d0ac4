using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>Four chains in an AVX2 vector.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Lane256(Vector256<double> value) : ILane<Lane256>
{
    public Vector256<double> Value = value;

    public static int Width => 4;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane256(double value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator +(Lane256 a, Lane256 b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator -(Lane256 a, Lane256 b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator *(Lane256 a, Lane256 b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator /(Lane256 a, Lane256 b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 MultiplyAdd(Lane256 a, Lane256 b, Lane256 c) => new(Vector256.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Lane256 sum, Lane256 a, Lane256 b) => sum.Value = Vector256.MultiplyAddEstimate(a.Value, b.Value, sum.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Sqrt(Lane256 a) => new(Vector256.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Abs(Lane256 a) => new(Vector256.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Min(Lane256 a, Lane256 b) => new(Vector256.MinNative(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Max(Lane256 a, Lane256 b) => new(Vector256.MaxNative(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref Lane256 low, ref Lane256 high)
    {
        var smaller = Vector256.MinNative(low.Value, high.Value);
        high.Value = Vector256.MaxNative(low.Value, high.Value);
        low.Value = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static Lane256 IfLess(Lane256 a, Lane256 b, Lane256 then, Lane256 otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(Lane256 a, Lane256 b) => Vector256.LessThanAll(a.Value, b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Split(Lane256 a, out Lane256 exponent)
    {
        var bits = a.Value.AsUInt64() + Vector256.Create(DoubleBits.RootHalfToOne);
        exponent = new(
            ((bits >>> 52) | Vector256.Create(DoubleBits.CountingBits)).AsDouble() - Vector256.Create(DoubleBits.Counting + DoubleBits.ExponentBias)
        );
        return new(((bits & Vector256.Create(DoubleBits.Mantissa)) + Vector256.Create(DoubleBits.RootHalf)).AsDouble());
    }

    [MethodImpl(AggressiveInlining)]
    public static void FillUniforms<TState>(Lane256 streamLow, Lane256 streamHigh, int sweep, int firstBlock, int blocks, TState target)
        where TState : struct, ICursor<TState, Lane256> => Philox<Word256, Lane256>.Fill(streamLow, streamHigh, sweep, firstBlock, blocks, target);
}

/// <summary>The generator's words for <see cref="Lane256"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Word256(Vector256<ulong> value) : IWord<Word256, Lane256>
{
    public readonly Vector256<ulong> Value = value;

    [MethodImpl(AggressiveInlining)]
    public static Word256 Of(ulong value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Word256 operator ^(Word256 a, Word256 b) => new(a.Value ^ b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word256 MultiplyWide(Word256 a, Word256 b) =>
        Avx2.IsSupported
            ? new(Avx2.Multiply(a.Value.AsUInt32(), b.Value.AsUInt32()))
            : new((a.Value & Vector256.Create(DoubleBits.LowerHalf)) * (b.Value & Vector256.Create(DoubleBits.LowerHalf)));

    [MethodImpl(AggressiveInlining)]
    public static Word256 UpperHalf(Word256 a) => new(a.Value >>> 32);

    [MethodImpl(AggressiveInlining)]
    public static Word256 FromLane(Lane256 value) => new((value.Value + Vector256.Create(DoubleBits.Counting)).AsUInt64());

    [MethodImpl(AggressiveInlining)]
    public static Lane256 ToLane(Word256 a) =>
        new(
            ((a.Value & Vector256.Create(DoubleBits.LowerHalf)) | Vector256.Create(DoubleBits.CountingBits)).AsDouble()
                - Vector256.Create(DoubleBits.Counting)
        );
}
