namespace CoVaR.Gpu.Kernels.Algebra;

/// <summary>The Gaussian N(A⁻¹b, A⁻¹), from the packed lower triangle of [[A, b], [b', c]].</summary>
internal static class NormalEquations<TLane, TState>
    where TLane : unmanaged, ILane<TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>
    /// Replaces A by its Cholesky factor L, with the diagonal inverted; b by L⁻¹b; and c by c − b'A⁻¹b. A pivot is held above
    /// 1e-15 of its diagonal entry, which is where rounding would make it meaningless.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Factor(TState triangle, int count)
    {
        for (var column = 0; column <= count; column++)
        {
            var pivotRow = triangle.At(Shape.Packed(column));
            var pivot = pivotRow[column] - Dot(pivotRow, pivotRow, column);
            if (column == count)
            {
                pivotRow[column] = pivot;
                break;
            }

            var inverse = 1 / TLane.Sqrt(TLane.Max(pivot, pivotRow[column] * 1e-15));
            pivotRow[column] = inverse;
            for (var below = column + 1; below <= count; below++)
            {
                var row = triangle.At(Shape.Packed(below));
                row[column] = (row[column] - Dot(row, pivotRow, column)) * inverse;
            }
        }
    }

    /// <summary>Writes A⁻¹b + spread·L'⁻¹·noise from a factored triangle: with spread 1, a draw.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Solve(TState factor, int count, TState noise, TLane spread, TState solution)
    {
        var right = factor.At(Shape.Packed(count));
        for (var index = 0; index < count; index++)
        {
            solution[index] = TLane.MultiplyAdd(spread, noise[index], right[index]);
        }

        for (var index = count - 1; index >= 0; index--)
        {
            var row = factor.At(Shape.Packed(index));
            var value = solution[index] * row[index];
            solution[index] = value;
            for (var earlier = 0; earlier < index; earlier++)
            {
                solution[earlier] -= row[earlier] * value;
            }
        }
    }

    /// <summary>log|A| + c − b'A⁻¹b, from a factored triangle.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane Deviance(TState factor, int count)
    {
        var deviance = factor[Shape.Packed(count) + count];
        for (var index = 0; index < count; index++)
        {
            deviance -= Elementary<TLane>.Log(factor[Shape.Packed(index) + index]) * 2;
        }

        return deviance;
    }

    [MethodImpl(AggressiveInlining)]
    private static TLane Dot(TState first, TState second, int count)
    {
        TLane sum = 0;
        for (var index = 0; index < count; index++)
        {
            sum = TLane.MultiplyAdd(first[index], second[index], sum);
        }

        return sum;
    }
}
