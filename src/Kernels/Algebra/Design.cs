namespace CoVaR.Gpu.Kernels.Algebra;

/// <summary>The two products with a matrix stored in blocks of eight dates. The eight values of a block stay in registers.</summary>
internal static class Design<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>Writes y − Xθ, where each block holds <paramref name="count"/> columns of X and then y.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Residuals(TData rows, int blocks, int count, TState coefficients, TState residuals)
    {
        for (var block = 0; block < blocks; block++)
        {
            var response = rows.At(count * Shape.Block);
            TLane r0 = response[0],
                r1 = response[1],
                r2 = response[2],
                r3 = response[3];
            TLane r4 = response[4],
                r5 = response[5],
                r6 = response[6],
                r7 = response[7];
            for (var column = 0; column < count; column++)
            {
                var minus = 0 - coefficients[column];
                TLane.AddProduct(ref r0, rows[0], minus);
                TLane.AddProduct(ref r1, rows[1], minus);
                TLane.AddProduct(ref r2, rows[2], minus);
                TLane.AddProduct(ref r3, rows[3], minus);
                TLane.AddProduct(ref r4, rows[4], minus);
                TLane.AddProduct(ref r5, rows[5], minus);
                TLane.AddProduct(ref r6, rows[6], minus);
                TLane.AddProduct(ref r7, rows[7], minus);
                rows = rows.At(Shape.Block);
            }

            residuals[0] = r0;
            residuals[1] = r1;
            residuals[2] = r2;
            residuals[3] = r3;
            residuals[4] = r4;
            residuals[5] = r5;
            residuals[6] = r6;
            residuals[7] = r7;
            residuals = residuals.At(Shape.Block);
            rows = rows.At(Shape.Block);
        }
    }

    /// <summary>
    /// Adds M'w to <paramref name="sums"/>, for the first <paramref name="count"/> of the <paramref name="stored"/> columns in each block
    /// of M.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddWeighted(TData rows, int blocks, int count, int stored, TState weights, TState sums)
    {
        for (var block = 0; block < blocks; block++)
        {
            TLane w0 = weights[0],
                w1 = weights[1],
                w2 = weights[2],
                w3 = weights[3];
            TLane w4 = weights[4],
                w5 = weights[5],
                w6 = weights[6],
                w7 = weights[7];
            var values = rows;
            var sum = sums;
            for (var column = 0; column < count; column++)
            {
                var first = TLane.MultiplyAdd(values[0], w0, sum[0]);
                var second = values[1] * w1;
                first = TLane.MultiplyAdd(values[2], w2, first);
                second = TLane.MultiplyAdd(values[3], w3, second);
                first = TLane.MultiplyAdd(values[4], w4, first);
                second = TLane.MultiplyAdd(values[5], w5, second);
                first = TLane.MultiplyAdd(values[6], w6, first);
                second = TLane.MultiplyAdd(values[7], w7, second);
                sum[0] = first + second;
                sum = sum.At(1);
                values = values.At(Shape.Block);
            }

            weights = weights.At(Shape.Block);
            rows = rows.At(stored * Shape.Block);
        }
    }
}
