using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CoVaR.Gpu.Kernels.Lanes;

/// <summary>Eight chains in an AVX-512 vector.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Lane512(Vector512<double> value) : ILane<Lane512>
{
    public Vector512<double> Value = value;

    public static int Width => 8;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane512(double value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator +(Lane512 a, Lane512 b) => new(a.Value + b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator -(Lane512 a, Lane512 b) => new(a.Value - b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator *(Lane512 a, Lane512 b) => new(a.Value * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator /(Lane512 a, Lane512 b) => new(a.Value / b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 MultiplyAdd(Lane512 a, Lane512 b, Lane512 c) => new(Vector512.MultiplyAddEstimate(a.Value, b.Value, c.Value));

    [MethodImpl(AggressiveInlining)]
    public static void AddProduct(ref Lane512 sum, Lane512 a, Lane512 b) => sum.Value = Vector512.MultiplyAddEstimate(a.Value, b.Value, sum.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Sqrt(Lane512 a) => new(Vector512.Sqrt(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Abs(Lane512 a) => new(Vector512.Abs(a.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Min(Lane512 a, Lane512 b) => new(Vector512.MinNative(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Max(Lane512 a, Lane512 b) => new(Vector512.MaxNative(a.Value, b.Value));

    [MethodImpl(AggressiveInlining)]
    public static void Order(ref Lane512 low, ref Lane512 high)
    {
        var smaller = Vector512.MinNative(low.Value, high.Value);
        high.Value = Vector512.MaxNative(low.Value, high.Value);
        low.Value = smaller;
    }

    [MethodImpl(AggressiveInlining)]
    public static Lane512 IfLess(Lane512 a, Lane512 b, Lane512 then, Lane512 otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a.Value, b.Value), then.Value, otherwise.Value));

    [MethodImpl(AggressiveInlining)]
    public static bool AllLess(Lane512 a, Lane512 b) => Vector512.LessThanAll(a.Value, b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Split(Lane512 a, out Lane512 exponent)
    {
        var bits = a.Value.AsUInt64() + Vector512.Create(DoubleBits.RootHalfToOne);
        exponent = new(
            ((bits >>> 52) | Vector512.Create(DoubleBits.CountingBits)).AsDouble() - Vector512.Create(DoubleBits.Counting + DoubleBits.ExponentBias)
        );
        return new(((bits & Vector512.Create(DoubleBits.Mantissa)) + Vector512.Create(DoubleBits.RootHalf)).AsDouble());
    }

    [MethodImpl(AggressiveInlining)]
    public static void FillUniforms<TState>(Lane512 streamLow, Lane512 streamHigh, int sweep, int firstBlock, int blocks, TState target)
        where TState : struct, ICursor<TState, Lane512> => Philox<Word512, Lane512>.Fill(streamLow, streamHigh, sweep, firstBlock, blocks, target);
}

/// <summary>The generator's words for <see cref="Lane512"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Word512(Vector512<ulong> value) : IWord<Word512, Lane512>
{
    public readonly Vector512<ulong> Value = value;

    [MethodImpl(AggressiveInlining)]
    public static Word512 Of(ulong value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Word512 operator ^(Word512 a, Word512 b) => new(a.Value ^ b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Word512 MultiplyWide(Word512 a, Word512 b) =>
        Avx512F.IsSupported
            ? new(Avx512F.Multiply(a.Value.AsUInt32(), b.Value.AsUInt32()))
            : new((a.Value & Vector512.Create(DoubleBits.LowerHalf)) * (b.Value & Vector512.Create(DoubleBits.LowerHalf)));

    [MethodImpl(AggressiveInlining)]
    public static Word512 UpperHalf(Word512 a) => new(a.Value >>> 32);

    [MethodImpl(AggressiveInlining)]
    public static Word512 FromLane(Lane512 value) => new((value.Value + Vector512.Create(DoubleBits.Counting)).AsUInt64());

    [MethodImpl(AggressiveInlining)]
    public static Lane512 ToLane(Word512 a) =>
        new(
            ((a.Value & Vector512.Create(DoubleBits.LowerHalf)) | Vector512.Create(DoubleBits.CountingBits)).AsDouble()
                - Vector512.Create(DoubleBits.Counting)
        );
}
