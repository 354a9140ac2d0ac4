using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// Reads and writes an array of any length eight values at a time. A processor with narrower vectors takes each eight in parts,
/// so a sum kept in a <see cref="Vector512{T}"/> runs in the same order on all.
/// </summary>
internal static unsafe class Octet
{
    public const int Size = 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Of(double value) => Vector512.Create(value);

    /// <summary>The values from place <paramref name="at"/>, which is not negative, with <paramref name="filler"/> past their end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Load(ReadOnlySpan<double> values, int at, double filler = 0)
    {
        ref var start = ref MemoryMarshal.GetReference(values);
        if (at <= values.Length - Size)
        {
            return Vector512.LoadUnsafe(ref start, (uint)at);
        }

        // A call here, however rare, would make the JIT keep the caller's sums in memory.
        if (Avx512F.IsSupported)
        {
            fixed (double* first = &start)
            {
                return Avx512F.MaskLoad(first + at, Within(values.Length, at), Of(filler));
            }
        }

        return LoadLast(values[at..], filler);
    }

    /// <summary>Writes as much of the octet as fits from place <paramref name="at"/>, which is not negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Span<double> values, int at, Vector512<double> octet)
    {
        ref var start = ref MemoryMarshal.GetReference(values);
        if (at <= values.Length - Size)
        {
            octet.StoreUnsafe(ref start, (uint)at);
        }
        else if (Avx512F.IsSupported)
        {
            fixed (double* first = &start)
            {
                Avx512F.MaskStore(first + at, Within(values.Length, at), octet);
            }
        }
        else
        {
            StoreLast(values[at..], octet);
        }
    }

    /// <summary>The array from its first value that starts a cache line. If the collector moves it, only speed suffers.</summary>
    public static Span<double> Aligned(double[] values)
    {
        fixed (double* first = values)
        {
            return values.AsSpan((int)(-(nint)first / sizeof(double)) & (Size - 1));
        }
    }

    /// <summary>a·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    /// <summary>exp(−square/2), held above 1e-100 so that its products are never subnormal, which is slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Bell(Vector512<double> square) => Vector512.Exp(Vector512.MaxNative(square * -0.5, Of(-230)));

    /// <summary>All ones at each of the eight places from <paramref name="at"/> that lies within the length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Within(int length, int at) =>
        Vector512.LessThan(Vector512<long>.Indices, Vector512.Create((long)(length - at))).AsDouble();

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> LoadLast(ReadOnlySpan<double> values, double filler)
    {
        var octet = Of(filler);
        values.CopyTo(new Span<double>(&octet, Size));
        return octet;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static void StoreLast(Span<double> values, Vector512<double> octet) => new Span<double>(&octet, values.Length).CopyTo(values);
}
