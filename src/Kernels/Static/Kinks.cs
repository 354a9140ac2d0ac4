namespace CoVaR.Gpu.Kernels.Static;

/// <summary>
/// The check loss as a plane and its kinks. Change the signs of each row whose response is negative, so that every residual
/// r = y − x'θ is positive at the origin. Then Σρ = its value at the origin − descent'θ − Σ min(r, 0). A row adds to the last sum
/// only once |θ| passes y/|x|, so with the rows in that order most are never read.
/// </summary>
internal static class Kinks<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>Σρ over every observation. A block that only a lane's neighbours need adds exactly 0 to it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane Loss(in Shape shape, TData data, TState position)
    {
        var layout = new HamiltonianLayout(shape);
        var count = shape.Coefficients;
        var descent = data.At(layout.Descent);
        var loss = data[layout.OriginLoss];
        TLane squaredDistance = 0;
        for (var column = 0; column < count; column++)
        {
            TLane.AddProduct(ref loss, descent[column], 0 - position[column]);
            TLane.AddProduct(ref squaredDistance, position[column], position[column]);
        }

        var rows = data.At(Datum.Rows);
        var clearance = data.At(layout.Clearance);
        for (var block = 0; block < shape.Blocks; block++)
        {
            if (TLane.AllLess(squaredDistance, clearance[block]))
            {
                break;
            }

            Residuals(rows, count, position, out var r0, out var r1, out var r2, out var r3, out var r4, out var r5, out var r6, out var r7);
            var first = TLane.Min(r0, 0) + TLane.Min(r1, 0) + (TLane.Min(r2, 0) + TLane.Min(r3, 0));
            var second = TLane.Min(r4, 0) + TLane.Min(r5, 0) + (TLane.Min(r6, 0) + TLane.Min(r7, 0));
            loss -= first + second;
            rows = rows.At((count + 1) * Shape.Block);
        }

        return loss;
    }

    /// <summary>
    /// Adds Σ x·(−1[r &lt; 0]) over the near rows to <paramref name="force"/>, with the indicator turned into a ramp whose width in r/|x| is
    /// one over <paramref name="sharpness"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddForce(in Shape shape, TData data, TState position, TLane sharpness, TState force)
    {
        var layout = new HamiltonianLayout(shape);
        var count = shape.Coefficients;
        var rows = data.At(Datum.Rows);
        var own = data.At(layout.NearSharpness);
        var ownBlocks = data[layout.OwnNearBlocks];
        for (var block = 0; block < shape.NearBlocks; block++)
        {
            Residuals(rows, count, position, out var r0, out var r1, out var r2, out var r3, out var r4, out var r5, out var r6, out var r7);
            var middle = TLane.IfLess(block, ownBlocks, -0.5, 0);
            r0 = Ramp(r0 * own[0], sharpness, middle);
            r1 = Ramp(r1 * own[1], sharpness, middle);
            r2 = Ramp(r2 * own[2], sharpness, middle);
            r3 = Ramp(r3 * own[3], sharpness, middle);
            r4 = Ramp(r4 * own[4], sharpness, middle);
            r5 = Ramp(r5 * own[5], sharpness, middle);
            r6 = Ramp(r6 * own[6], sharpness, middle);
            r7 = Ramp(r7 * own[7], sharpness, middle);
            for (var column = 0; column < count; column++)
            {
                var first = TLane.MultiplyAdd(rows[0], r0, force[column]);
                var second = rows[1] * r1;
                TLane.AddProduct(ref first, rows[2], r2);
                TLane.AddProduct(ref second, rows[3], r3);
                TLane.AddProduct(ref first, rows[4], r4);
                TLane.AddProduct(ref second, rows[5], r5);
                TLane.AddProduct(ref first, rows[6], r6);
                TLane.AddProduct(ref second, rows[7], r7);
                force[column] = first + second;
                rows = rows.At(Shape.Block);
            }

            rows = rows.At(Shape.Block);
            own = own.At(Shape.Block);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TLane Ramp(TLane distance, TLane sharpness, TLane middle) =>
        TLane.Max(TLane.Min(TLane.MultiplyAdd(distance, sharpness, middle), 0), -1);

    /// <summary>y − x'θ for one block, in registers.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Residuals(
        TData rows,
        int count,
        TState position,
        out TLane r0,
        out TLane r1,
        out TLane r2,
        out TLane r3,
        out TLane r4,
        out TLane r5,
        out TLane r6,
        out TLane r7
    )
    {
        var response = rows.At(count * Shape.Block);
        r0 = response[0];
        r1 = response[1];
        r2 = response[2];
        r3 = response[3];
        r4 = response[4];
        r5 = response[5];
        r6 = response[6];
        r7 = response[7];
        for (var column = 0; column < count; column++)
        {
            var minus = 0 - position[column];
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
    }
}
