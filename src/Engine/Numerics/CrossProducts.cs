using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Kernels.Lanes;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// X'WX for the columns of X and the diagonal of W, in tiles of four by four whose sums stay in registers. Each entry is eight
/// interleaved sums, which narrower lanes take in several passes, so the order is the same on every processor.
/// </summary>
internal static class CrossProducts
{
    private const int Side = 4;

    /// <summary>Writes the lower triangle, packed row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(double[][] columns, ReadOnlySpan<double> weights, Span<double> triangle)
    {
        if (weights.Length < Octet.Size)
        {
            Write(Array.ConvertAll(columns, static column => Padded(column)), Padded(weights), triangle);
            return;
        }

        Span<double> tile = stackalloc double[Side * Side * Octet.Size];
        for (var top = 0; top < columns.Length; top += Side)
        {
            for (var left = 0; left <= top; left += Side)
            {
                SumTile(columns.AsSpan(top), columns.AsSpan(left), weights, tile);
                for (var row = top; row < Math.Min(top + Side, columns.Length); row++)
                {
                    for (var column = left; column <= Math.Min(left + Side - 1, row); column++)
                    {
                        var entry = ((row - top) * Side) + column - left;
                        triangle[Shape.Packed(row) + column] = Vector512.Sum(Vector512.Create<double>(tile[(entry * Octet.Size)..]));
                    }
                }
            }
        }
    }

    private static double[] Padded(ReadOnlySpan<double> values) => [.. values, .. new double[Octet.Size]];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumTile(ReadOnlySpan<double[]> rows, ReadOnlySpan<double[]> columns, ReadOnlySpan<double> weights, Span<double> tile)
    {
        // The last eight dates overlap those before, and the ones already counted get no weight.
        Span<double> lastWeights = stackalloc double[Octet.Size];
        weights[^Octet.Size..].CopyTo(lastWeights);
        lastWeights[..(-weights.Length & (Octet.Size - 1))].Clear();
        if (Avx512F.IsSupported)
        {
            SumPart<Lane512>(rows, columns, weights, lastWeights, tile, 0);
        }
        else if (Avx2.IsSupported)
        {
            SumPart<Lane256>(rows, columns, weights, lastWeights, tile, 0);
            SumPart<Lane256>(rows, columns, weights, lastWeights, tile, Lane256.Width);
        }
        else
        {
            for (var first = 0; first < Octet.Size; first += Lane128.Width)
            {
                SumPart<Lane128>(rows, columns, weights, lastWeights, tile, first);
            }
        }
    }

    /// <summary>Sums one lane's worth of each eight dates, from place <paramref name="first"/> among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SumPart<TLane>(
        ReadOnlySpan<double[]> rows,
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> lastWeights,
        Span<double> tile,
        int first
    )
        where TLane : unmanaged, ILane<TLane>
    {
        var dates = weights.Length;
        ref var row0 = ref Start(rows, 0, dates);
        ref var row1 = ref Start(rows, 1, dates);
        ref var row2 = ref Start(rows, 2, dates);
        ref var row3 = ref Start(rows, 3, dates);
        ref var column0 = ref Start(columns, 0, dates);
        ref var column1 = ref Start(columns, 1, dates);
        ref var column2 = ref Start(columns, 2, dates);
        ref var column3 = ref Start(columns, 3, dates);
        TLane sum00 = 0, sum01 = 0, sum02 = 0, sum03 = 0;
        TLane sum10 = 0, sum11 = 0, sum12 = 0, sum13 = 0;
        TLane sum20 = 0, sum21 = 0, sum22 = 0, sum23 = 0;
        TLane sum30 = 0, sum31 = 0, sum32 = 0, sum33 = 0;
        for (var date = 0; date < dates; date += Octet.Size)
        {
            var isLast = date >= dates - Octet.Size;
            var at = first + (isLast ? dates - Octet.Size : date);
            var weight = isLast ? Read<TLane>(in lastWeights[0], first) : Read<TLane>(in weights[0], at);
            var weighted0 = Read<TLane>(in row0, at) * weight;
            var weighted1 = Read<TLane>(in row1, at) * weight;
            var weighted2 = Read<TLane>(in row2, at) * weight;
            var weighted3 = Read<TLane>(in row3, at) * weight;
            var values = Read<TLane>(in column0, at);
            TLane.AddProduct(ref sum00, weighted0, values);
            TLane.AddProduct(ref sum10, weighted1, values);
            TLane.AddProduct(ref sum20, weighted2, values);
            TLane.AddProduct(ref sum30, weighted3, values);
            values = Read<TLane>(in column1, at);
            TLane.AddProduct(ref sum01, weighted0, values);
            TLane.AddProduct(ref sum11, weighted1, values);
            TLane.AddProduct(ref sum21, weighted2, values);
            TLane.AddProduct(ref sum31, weighted3, values);
            values = Read<TLane>(in column2, at);
            TLane.AddProduct(ref sum02, weighted0, values);
            TLane.AddProduct(ref sum12, weighted1, values);
            TLane.AddProduct(ref sum22, weighted2, values);
            TLane.AddProduct(ref sum32, weighted3, values);
            values = Read<TLane>(in column3, at);
            TLane.AddProduct(ref sum03, weighted0, values);
            TLane.AddProduct(ref sum13, weighted1, values);
            TLane.AddProduct(ref sum23, weighted2, values);
            TLane.AddProduct(ref sum33, weighted3, values);
        }

        WriteRow(tile[first..], sum00, sum01, sum02, sum03);
        WriteRow(tile[((Side * Octet.Size) + first)..], sum10, sum11, sum12, sum13);
        WriteRow(tile[((2 * Side * Octet.Size) + first)..], sum20, sum21, sum22, sum23);
        WriteRow(tile[((3 * Side * Octet.Size) + first)..], sum30, sum31, sum32, sum33);
    }

    /// <summary>The start of a column that has all the dates. A tile that overhangs the matrix repeats the last column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double Start(ReadOnlySpan<double[]> columns, int index, int dates) =>
        ref MemoryMarshal.GetReference(columns[Math.Min(index, columns.Length - 1)].AsSpan(0, dates));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLane Read<TLane>(in double start, int at)
        where TLane : unmanaged => Unsafe.ReadUnaligned<TLane>(ref Unsafe.As<double, byte>(ref Unsafe.Add(ref Unsafe.AsRef(in start), at)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteRow<TLane>(Span<double> entries, TLane first, TLane second, TLane third, TLane fourth)
        where TLane : unmanaged
    {
        MemoryMarshal.Write(MemoryMarshal.AsBytes(entries), in first);
        MemoryMarshal.Write(MemoryMarshal.AsBytes(entries[Octet.Size..]), in second);
        MemoryMarshal.Write(MemoryMarshal.AsBytes(entries[(2 * Octet.Size)..]), in third);
        MemoryMarshal.Write(MemoryMarshal.AsBytes(entries[(3 * Octet.Size)..]), in fourth);
    }
}
