using CoVaR.Gpu.Kernels.Algebra;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>
/// The filter for y = x'θ + level₀ + loading·level₂ + N(meanFactor·ω, varianceFactor·ω), with ω in the residuals' slots. Over a
/// step d each trend moves by [[1, d], [0, 1]] with noise s²·[[d³/3, d²/2], [d²/2, d]]. The trends start from exactly zero and
/// their true starts are coefficients, so no large prior variance ever enters the recursion.
/// </summary>
internal static class KalmanFilter<TLane, TData, TState, TStates>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
    where TStates : struct, IStates
{
    /// <summary>Runs the covariance recursion at the state's s², which does not depend on the response, and stores each date's gains.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Gains(in Shape shape, TData data, TState state, TLane varianceFactor)
    {
        var levelVariance = state[Slot.StateVariance];
        var betaVariance = state[Slot.StateVariance + 1];
        var layout = new DynamicLayout(shape);
        var dates = shape.Dates;
        var calendar = data.At(layout.Calendars);
        var filtered = state.At(layout.Filter);
        var weights = state.At(shape.Residuals);
        TLane p00 = 0,
            p01 = 0,
            p11 = 0,
            p02 = 0,
            p03 = 0,
            p12 = 0,
            p13 = 0,
            p22 = 0,
            p23 = 0,
            p33 = 0;
        for (var date = 0; date < dates; date++)
        {
            // m = PZ' for Z = (1, 0, z, 0). Rounding may leave ZPZ' just below zero.
            var z = calendar[Calendar.Loading];
            var m0 = TStates.MovingBeta ? TLane.MultiplyAdd(z, p02, p00) : p00;
            var m1 = TStates.MovingBeta ? TLane.MultiplyAdd(z, p12, p01) : p01;
            var m2 = TLane.MultiplyAdd(z, p22, p02);
            var signal = TStates.MovingBeta ? TLane.MultiplyAdd(z, m2, m0) : m0;
            var precision = calendar[Calendar.Observed] / TLane.MultiplyAdd(varianceFactor, weights[date], TLane.Max(signal, 0));
            var k0 = m0 * precision;
            var k1 = m1 * precision;
            filtered[Filtered.InverseSd] = TLane.Sqrt(precision);
            filtered[Filtered.K0] = k0;
            filtered[Filtered.K1] = k1;
            filtered[Filtered.P00] = p00 -= k0 * m0;
            filtered[Filtered.P01] = p01 -= k0 * m1;
            p11 -= k1 * m1;

            var d = calendar[Calendar.Step];
            Predict(ref p00, ref p01, ref p11, d, levelVariance);
            if (TStates.MovingBeta)
            {
                var m3 = TLane.MultiplyAdd(z, p23, p03);
                var k2 = m2 * precision;
                var k3 = m3 * precision;
                filtered[Filtered.K2] = k2;
                filtered[Filtered.K3] = k3;
                filtered[Filtered.P02] = p02 -= k0 * m2;
                filtered[Filtered.P03] = p03 -= k0 * m3;
                filtered[Filtered.P12] = p12 -= k1 * m2;
                filtered[Filtered.P22] = p22 -= k2 * m2;
                filtered[Filtered.P23] = p23 -= k2 * m3;
                p13 -= k1 * m3;
                p33 -= k3 * m3;

                Predict(ref p22, ref p23, ref p33, d, betaVariance);
                p03 = TLane.MultiplyAdd(d, p13, p03);
                p02 = TLane.MultiplyAdd(d, p03, TLane.MultiplyAdd(d, p12, p02));
                p12 = TLane.MultiplyAdd(d, p13, p12);
            }

            calendar = calendar.At(Calendar.Slots);
            filtered = filtered.At(Filtered.Slots(TStates.MovingBeta));
        }
    }

    /// <summary>
    /// Runs every column through the stored gains and writes the factored normal equations of the coefficients, with the
    /// trends integrated out.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Equations(in Shape shape, TData data, TState state, TLane meanFactor, TState equations)
    {
        var layout = new DynamicLayout(shape);
        var columns = shape.Columns;
        var innovations = state.At(layout.Innovations);
        for (var entry = 0; entry < shape.Triangle; entry++)
        {
            equations[entry] = data[layout.Prior + entry];
        }

        for (var slot = 0; slot < 4 * columns; slot++)
        {
            state[layout.ColumnStates + slot] = 0;
        }

        for (var block = 0; block < shape.Blocks; block++)
        {
            Innovate(shape, data, state, meanFactor, block);
            for (var row = 0; row < columns; row++)
            {
                Design<TLane, TState, TState>.AddWeighted(
                    innovations,
                    1,
                    row + 1,
                    columns,
                    innovations.At(row * Shape.Block),
                    equations.At(Shape.Packed(row))
                );
            }
        }

        NormalEquations<TLane, TState>.Factor(equations, shape.Coefficients);
    }

    /// <summary>
    /// −2·log of the likelihood with trends and coefficients integrated out, from the stored gains and their equations.
    /// It leaves out n·log 2π and the terms of the prior alone.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane Deviance(in Shape shape, TState state, TState equations)
    {
        var filtered = state.At(new DynamicLayout(shape).Filter);
        var deviance = NormalEquations<TLane, TState>.Deviance(equations, shape.Coefficients);
        for (var block = 0; block < shape.Blocks; block++)
        {
            // One logarithm serves eight dates: their product stays in range while F is within 1e±70.
            TLane product = 1;
            for (var date = 0; date < Shape.Block; date++)
            {
                product *= TLane.IfLess(0, filtered[Filtered.InverseSd], filtered[Filtered.InverseSd], 1);
                filtered = filtered.At(Filtered.Slots(TStates.MovingBeta));
            }

            deviance -= Elementary<TLane>.Log(product) * 2;
        }

        return deviance;
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Innovate(in Shape shape, TData data, TState state, TLane meanFactor, int block)
    {
        var layout = new DynamicLayout(shape);
        var (count, first) = (shape.Coefficients, block * Shape.Block);
        var rows = data.At(Datum.Rows + (first * shape.Columns));
        var calendar = data.At(layout.Calendars + (first * Calendar.Slots));
        var filtered = state.At(layout.Filter + (first * Filtered.Slots(TStates.MovingBeta)));
        var weights = state.At(shape.Residuals + first);
        var columnStates = state.At(layout.ColumnStates);
        var innovations = state.At(layout.Innovations);
        for (var date = 0; date < Shape.Block; date++)
        {
            TLane minusZ = 0 - calendar[Calendar.Loading],
                d = calendar[Calendar.Step],
                inverseSd = filtered[Filtered.InverseSd];
            TLane k0 = filtered[Filtered.K0],
                k1 = filtered[Filtered.K1];
            TLane k2 = TStates.MovingBeta ? filtered[Filtered.K2] : 0,
                k3 = TStates.MovingBeta ? filtered[Filtered.K3] : 0;
            var values = rows.At(date);
            var target = innovations.At(date);
            var a = columnStates;
            for (var column = 0; column <= count; column++)
            {
                var level = a[0];
                var v = values[0] - level;
                if (column == count)
                {
                    v -= meanFactor * weights[date];
                }

                if (TStates.MovingBeta)
                {
                    var beta = a[2];
                    v = TLane.MultiplyAdd(minusZ, beta, v);
                    var betaSlope = TLane.MultiplyAdd(k3, v, a[3]);
                    a[2] = TLane.MultiplyAdd(d, betaSlope, TLane.MultiplyAdd(k2, v, beta));
                    a[3] = betaSlope;
                }

                var slope = TLane.MultiplyAdd(k1, v, a[1]);
                a[0] = TLane.MultiplyAdd(d, slope, TLane.MultiplyAdd(k0, v, level));
                a[1] = slope;
                target[0] = v * inverseSd;
                a = a.At(4);
                values = values.At(Shape.Block);
                target = target.At(Shape.Block);
            }

            calendar = calendar.At(Calendar.Slots);
            filtered = filtered.At(Filtered.Slots(TStates.MovingBeta));
        }
    }

    /// <summary>Moves one trend's own covariance on by a step d.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Predict(ref TLane level, ref TLane cross, ref TLane slope, TLane d, TLane variance)
    {
        var noise = variance * d;
        var moved = TLane.MultiplyAdd(d, slope, cross);
        level = TLane.MultiplyAdd(d, cross + moved, TLane.MultiplyAdd(noise * d, d * (1.0 / 3), level));
        cross = TLane.MultiplyAdd(noise, d * 0.5, moved);
        slope += noise;
    }
}
