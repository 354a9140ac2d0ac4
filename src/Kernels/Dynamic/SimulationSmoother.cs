using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>
/// Draws the coefficients and the trends jointly, from what <see cref="KalmanFilter{TLane, TData, TState, TStates}"/> left.
/// It is Durbin and Koopman's method, carried on the sum of the simulated state and the filtered correction. That sum tracks
/// the data, where the simulated state alone would grow as t^(3/2) and cancel.
/// </summary>
internal static class SimulationSmoother<TLane, TData, TState, TStates>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
    where TStates : struct, IStates
{
    // A step's noise is s·√d·(Own·d·z₁, Shared·z₁ + ½·z₂): the Cholesky factor of its covariance.
    private const double Own = 0.5773502691896258;
    private const double Shared = 0.8660254037844386;

    /// <summary>Draws the normals that <see cref="Run"/> consumes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void DrawShocks(in Shape shape, TState state, int sweep)
    {
        const int BlocksAtOnce = 32;
        var layout = new DynamicLayout(shape);
        var blocks = (shape.Dates * layout.ShocksPerDate) >> 2;
        Variates<TLane, TState>.Normals(state, sweep, Purpose.Coefficients, shape.VectorSlots >> 2, state.At(shape.Noise));
        for (var first = 0; first < blocks; first += BlocksAtOnce)
        {
            Variates<TLane, TState>.Normals(
                state,
                sweep,
                Purpose.States + first,
                Math.Min(BlocksAtOnce, blocks - first),
                state.At(layout.Shocks + (4 * first))
            );
        }
    }

    /// <summary>
    /// Writes the coefficients and the trends' levels, over-relaxed by <paramref name="alpha"/>. With shocks of zero and
    /// α = 0 it writes their mean. <see cref="Slot.Roughness"/> and the turns are right only when α = 0.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, TLane meanFactor, TLane varianceFactor, double alpha)
    {
        var spread = OverRelaxation.Spread(alpha);
        var drawn = state.At(shape.Proposal);
        NormalEquations<TLane, TState>.Solve(state.At(shape.Equations), shape.Coefficients, state.At(shape.Noise), spread, drawn);
        Design<TLane, TData, TState>.Residuals(
            data.At(Datum.Rows),
            shape.Blocks,
            shape.Coefficients,
            drawn,
            state.At(new DynamicLayout(shape).Targets)
        );
        Forward(shape, data, state, meanFactor, varianceFactor, spread);
        Backward(shape, data, state, alpha);
        for (var index = 0; index < shape.Coefficients; index++)
        {
            state[Slot.Coefficients + index] = OverRelaxation.Blend<TLane>(state[Slot.Coefficients + index], drawn[index], alpha);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Forward(in Shape shape, TData data, TState state, TLane meanFactor, TLane varianceFactor, TLane spread)
    {
        var layout = new DynamicLayout(shape);
        var dates = shape.Dates;
        var calendar = data.At(layout.Calendars);
        var filtered = state.At(layout.Filter);
        var shocks = state.At(layout.Shocks);
        var targets = state.At(layout.Targets);
        var weights = state.At(shape.Residuals);
        var levelSd = spread * TLane.Sqrt(state[Slot.StateVariance]);
        var betaSd = spread * TLane.Sqrt(state[Slot.StateVariance + 1]);
        TLane level = 0,
            slope = 0,
            beta = 0,
            betaSlope = 0;
        for (var date = 0; date < dates; date++)
        {
            var simulated = TLane.MultiplyAdd(spread * shocks[0], TLane.Sqrt(varianceFactor * weights[date]), meanFactor * weights[date]);
            var v = targets[date] - simulated - level;
            var d = calendar[Calendar.Step];
            if (TStates.MovingBeta)
            {
                v -= calendar[Calendar.Loading] * beta;
                filtered[Filtered.Level2] = beta = TLane.MultiplyAdd(filtered[Filtered.K2], v, beta);
                betaSlope = TLane.MultiplyAdd(filtered[Filtered.K3], v, betaSlope);
                Step(ref beta, ref betaSlope, d, betaSd * calendar[Calendar.RootStep], shocks[3], shocks[4]);
            }

            filtered[Filtered.Surprise] = v * filtered[Filtered.InverseSd] * filtered[Filtered.InverseSd];
            filtered[Filtered.Level0] = level = TLane.MultiplyAdd(filtered[Filtered.K0], v, level);
            slope = TLane.MultiplyAdd(filtered[Filtered.K1], v, slope);
            Step(ref level, ref slope, d, levelSd * calendar[Calendar.RootStep], shocks[1], shocks[2]);

            calendar = calendar.At(Calendar.Slots);
            filtered = filtered.At(Filtered.Slots(TStates.MovingBeta));
            shocks = shocks.At(TStates.MovingBeta ? 5 : 3);
        }
    }

    /// <summary>The smoothing recursion r ← Z'v/F + (I − KZ)'B'r, which gives each level as its filtered value plus PB'r.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Backward(in Shape shape, TData data, TState state, TLane alpha)
    {
        var layout = new DynamicLayout(shape);
        var calendars = data.At(layout.Calendars);
        var filter = state.At(layout.Filter);
        var allShocks = state.At(layout.Shocks);
        var allPaths = state.At(shape.Paths);
        var levelSd = TLane.Sqrt(state[Slot.StateVariance]);
        var betaSd = TLane.Sqrt(state[Slot.StateVariance + 1]);
        TLane r0 = 0,
            r1 = 0,
            r2 = 0,
            r3 = 0,
            levelRoughness = 0,
            betaRoughness = 0;
        for (var date = shape.Dates - 1; date >= 0; date--)
        {
            var calendar = calendars.At(date * Calendar.Slots);
            var filtered = filter.At(date * Filtered.Slots(TStates.MovingBeta));
            var shocks = allShocks.At(date * (TStates.MovingBeta ? 5 : 3));
            var paths = allPaths.At(date * (TStates.MovingBeta ? 2 : 1));
            var d = calendar[Calendar.Step];
            var levelTurn = Turn(r0, r1, d, levelSd * calendar[Calendar.RootStep], shocks[1], shocks[2], ref levelRoughness);
            r1 = TLane.MultiplyAdd(d, r0, r1);
            var level = TLane.MultiplyAdd(filtered[Filtered.P00], r0, TLane.MultiplyAdd(filtered[Filtered.P01], r1, filtered[Filtered.Level0]));
            var u = filtered[Filtered.Surprise] - TLane.MultiplyAdd(filtered[Filtered.K1], r1, filtered[Filtered.K0] * r0);
            if (TStates.MovingBeta)
            {
                var betaTurn = Turn(r2, r3, d, betaSd * calendar[Calendar.RootStep], shocks[3], shocks[4], ref betaRoughness);
                r3 = TLane.MultiplyAdd(d, r2, r3);
                level = TLane.MultiplyAdd(filtered[Filtered.P02], r2, TLane.MultiplyAdd(filtered[Filtered.P03], r3, level));
                var beta = TLane.MultiplyAdd(filtered[Filtered.P02], r0, TLane.MultiplyAdd(filtered[Filtered.P12], r1, filtered[Filtered.Level2]));
                beta = TLane.MultiplyAdd(filtered[Filtered.P22], r2, TLane.MultiplyAdd(filtered[Filtered.P23], r3, beta));
                paths[1] = OverRelaxation.Blend(paths[1], beta, alpha);
                filtered[Filtered.Turn2] = betaTurn;
                u -= TLane.MultiplyAdd(filtered[Filtered.K3], r3, filtered[Filtered.K2] * r2);
                r2 = TLane.MultiplyAdd(calendar[Calendar.Loading], u, r2);
            }

            paths[0] = OverRelaxation.Blend(paths[0], level, alpha);
            filtered[Filtered.Turn0] = levelTurn;
            r0 += u;
        }

        state[Slot.Roughness] = levelRoughness * state[Slot.StateVariance];
        state[Slot.Roughness + 1] = betaRoughness * state[Slot.StateVariance + 1];
    }

    [MethodImpl(AggressiveInlining)]
    private static void Step(ref TLane level, ref TLane slope, TLane d, TLane sd, TLane first, TLane second)
    {
        level = TLane.MultiplyAdd(d, TLane.MultiplyAdd(sd * Own, first, slope), level);
        slope = TLane.MultiplyAdd(sd, TLane.MultiplyAdd(first, Shared, second * 0.5), slope);
    }

    /// <summary>
    /// A step's standardised noise is its simulated shocks plus their smoothed correction. Adds its squared length to
    /// <paramref name="roughness"/>, and returns the change that it makes in the slope.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static TLane Turn(TLane levelPull, TLane slopePull, TLane d, TLane sd, TLane first, TLane second, ref TLane roughness)
    {
        first = TLane.MultiplyAdd(sd, TLane.MultiplyAdd(d * Own, levelPull, slopePull * Shared), first);
        second = TLane.MultiplyAdd(sd * 0.5, slopePull, second);
        roughness += TLane.IfLess(0, d, TLane.MultiplyAdd(first, first, second * second), 0);
        return sd * TLane.MultiplyAdd(first, Shared, second * 0.5);
    }
}
