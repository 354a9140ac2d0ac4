using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CoVaR.Gpu.Kernels;

namespace CoVaR.Gpu.Numerics;

/// <summary>X'WX for the columns of X and the diagonal of W, in tiles of two rows by four columns whose sums stay in registers.</summary>
internal static class CrossProducts
{
    private const int TileRows = 2;
    private const int TileColumns = 4;

    /// <summary>Writes the lower triangle, packed row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(double[][] columns, ReadOnlySpan<double> weights, Span<double> triangle)
    {
        Span<double> tile = stackalloc double[TileRows * TileColumns];
        for (var top = 0; top < columns.Length; top += TileRows)
        {
            for (var left = 0; left <= top; left += TileColumns)
            {
                SumTile(columns, top, left, weights, tile);
                for (var row = top; row < Math.Min(top + TileRows, columns.Length); row++)
                {
                    for (var column = left; column <= Math.Min(left + TileColumns - 1, row); column++)
                    {
                        triangle[Shape.Packed(row) + column] = tile[((row - top) * TileColumns) + column - left];
                    }
                }
            }
        }
    }

    /// <summary>A tile that overhangs the matrix repeats the last column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumTile(double[][] columns, int top, int left, ReadOnlySpan<double> weights, Span<double> tile)
    {
        var last = columns.Length - 1;
        var upperRow = columns[top].AsSpan(0, weights.Length);
        var lowerRow = columns[Math.Min(top + 1, last)].AsSpan(0, weights.Length);
        var column0 = columns[left].AsSpan(0, weights.Length);
        var column1 = columns[Math.Min(left + 1, last)].AsSpan(0, weights.Length);
        var column2 = columns[Math.Min(left + 2, last)].AsSpan(0, weights.Length);
        var column3 = columns[Math.Min(left + 3, last)].AsSpan(0, weights.Length);
        var upper0 = Vector512<double>.Zero;
        var upper1 = Vector512<double>.Zero;
        var upper2 = Vector512<double>.Zero;
        var upper3 = Vector512<double>.Zero;
        var lower0 = Vector512<double>.Zero;
        var lower1 = Vector512<double>.Zero;
        var lower2 = Vector512<double>.Zero;
        var lower3 = Vector512<double>.Zero;
        for (var at = 0; at < weights.Length; at += Octet.Size)
        {
            var weight = Octet.Load(weights, at);
            var upper = Octet.Load(upperRow, at) * weight;
            var lower = Octet.Load(lowerRow, at) * weight;
            var values = Octet.Load(column0, at);
            upper0 = Octet.MultiplyAdd(upper, values, upper0);
            lower0 = Octet.MultiplyAdd(lower, values, lower0);
            values = Octet.Load(column1, at);
            upper1 = Octet.MultiplyAdd(upper, values, upper1);
            lower1 = Octet.MultiplyAdd(lower, values, lower1);
            values = Octet.Load(column2, at);
            upper2 = Octet.MultiplyAdd(upper, values, upper2);
            lower2 = Octet.MultiplyAdd(lower, values, lower2);
            values = Octet.Load(column3, at);
            upper3 = Octet.MultiplyAdd(upper, values, upper3);
            lower3 = Octet.MultiplyAdd(lower, values, lower3);
        }

        tile[0] = Vector512.Sum(upper0);
        tile[1] = Vector512.Sum(upper1);
        tile[2] = Vector512.Sum(upper2);
        tile[3] = Vector512.Sum(upper3);
        tile[4] = Vector512.Sum(lower0);
        tile[5] = Vector512.Sum(lower1);
        tile[6] = Vector512.Sum(lower2);
        tile[7] = Vector512.Sum(lower3);
    }
}
