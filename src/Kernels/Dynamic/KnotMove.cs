using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>
/// A Hamiltonian move of the coefficients and the trends' knots given σ and s², with ω integrated out. A trend is the cubic
/// through its knots' levels and slopes plus a bridge over each segment, and under the prior the bridges are independent of
/// the knots. The move leaves them as they are, so U = Σρ/σ + ½Σ innovations² + the coefficients' prior quadratic.
/// The trajectory uses the cheap force of <see cref="KnotTrajectory{TLane, TData, TState}"/>. The accept test uses the true U.
/// </summary>
internal static class KnotMove<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>The share by which a trajectory's step may differ from the tuned one, so that no length resonates.</summary>
    private const double Jitter = 0.3;

    /// <summary>Reads the loss, the innovations and the near residuals from a draw of the smoother that was not over-relaxed.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Begin(in Shape shape, TData data, TState state)
    {
        state[Slot.Loss] = Loss(shape, data, state, state.At(Slot.Coefficients), state.At(shape.Paths));
        ReadNearResiduals(shape, data, state);
        for (var trend = 0; trend < shape.Trends; trend++)
        {
            ReadInnovations(shape, data, state, trend);
        }
    }

    /// <summary>Moves the coefficients, the trends and <see cref="Slot.Loss"/>, and returns the proposal's rise in energy.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane Run(in Shape shape, TData data, TState state, int sweep)
    {
        var layout = new KnotLayout(shape);
        var uniforms = state.At(shape.Scratch);
        var proposal = state.At(shape.Proposal);
        Variates<TLane, TState>.Normals(state, sweep, Purpose.Proposal, (layout.Dimensions + 3) >> 2, state.At(layout.Momentum));
        Variates<TLane, TState>.Uniforms(state, sweep, Purpose.Acceptance, 1, uniforms);

        var step = state[Slot.StepSize] * TLane.MultiplyAdd(uniforms[0], 2 * Jitter, 1 - Jitter);
        var kineticRise = KnotTrajectory<TLane, TData, TState>.Run(shape, data, state, step);
        for (var index = 0; index < shape.Coefficients; index++)
        {
            proposal[index] = state[Slot.Coefficients + index] + state[layout.Position + index];
        }

        ProposePaths(shape, data, state);
        var loss = Loss(shape, data, state, proposal, state.At(layout.ProposedPaths));
        var rise = ((loss - state[Slot.Loss]) / state[Slot.Sigma]) + PriorRise(shape, data, state) + kineticRise;

        var allowed = 0 - Elementary<TLane>.Log(uniforms[1]);
        state[Slot.Loss] = TLane.IfLess(rise, allowed, loss, state[Slot.Loss]);
        Settle(shape, state, rise, allowed);
        return rise;
    }

    [MethodImpl(AggressiveOptimization)]
    private static TLane Loss(in Shape shape, TData data, TState state, TState coefficients, TState paths)
    {
        DynamicResiduals<TLane, TData, TState>.Write(shape, data, state, coefficients, paths);
        return LatentWeights<TLane, TState>.Loss(state.At(shape.Residuals), shape.Dates, data[Datum.Tau]);
    }

    /// <summary>Lanes may want different dates, so each row looks through its whole segment.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void ReadNearResiduals(in Shape shape, TData data, TState state)
    {
        var layout = new KnotLayout(shape);
        var residuals = state.At(shape.Residuals);
        var nearDates = data.At(layout.SegmentData + layout.NearDates);
        var values = state.At(layout.Values + Shape.Block);
        var first = 0;
        for (var segment = 0; segment < layout.Segments; segment++)
        {
            var end = layout.End(segment);
            for (var row = 0; row < layout.Near; row += 2)
            {
                TLane even = 0,
                    odd = 0,
                    now = first;
                for (var date = first; date < end; date++)
                {
                    even = TLane.IfLess(nearDates[row], now, even, residuals[date]);
                    odd = TLane.IfLess(nearDates[row + 1], now, odd, residuals[date]);
                    now += 1;
                }

                values[row] = even;
                values[row + 1] = odd;
            }

            first = end;
            nearDates = nearDates.At(layout.SegmentSlots);
            values = values.At(layout.RowCount);
        }
    }

    /// <summary>A trend stands still after a fit's last date, so a knot in the padding is the knot at that date.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void ReadInnovations(in Shape shape, TData data, TState state, int trend)
    {
        var layout = new KnotLayout(shape);
        var turns = state.At(new DynamicLayout(shape).Filter + (trend == 0 ? Filtered.Turn0 : Filtered.Turn2));
        var levels = state.At(shape.Paths + trend);
        var own = data.At(layout.SegmentData);
        var values = state.At(layout.Values + Link.Innovations + (2 * trend));
        var stride = Filtered.Slots(shape.Trends == 2);
        var inverseSd = 1 / TLane.Sqrt(state[Slot.StateVariance + trend]);
        TLane level = 0,
            slope = 0;
        var before = 0;
        for (var segment = 0; segment < layout.Segments; segment++)
        {
            var knot = layout.End(segment) - 1;
            TLane turn = 0;
            for (var date = before; date < knot; date++)
            {
                turn += turns[date * stride];
            }

            var next = levels[knot * shape.Trends];
            var inverseRoot = own[KnotLayout.InverseRootLength];
            var bend = next - level - (own[KnotLayout.Length] * TLane.MultiplyAdd(turn, 0.5, slope));
            values[0] = turn * inverseSd * inverseRoot;
            values[1] = bend * inverseSd * inverseRoot * inverseRoot * inverseRoot * Link.Bend;

            level = next;
            slope += turn;
            before = knot;
            own = own.At(layout.SegmentSlots);
            values = values.At(layout.RowCount);
        }
    }

    /// <summary>Adds to each path the cubic through the changes at its knots.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void ProposePaths(in Shape shape, TData data, TState state)
    {
        var layout = new KnotLayout(shape);
        var trends = shape.Trends;
        for (var trend = 0; trend < trends; trend++)
        {
            var cubic = data.At(layout.Cubics);
            var current = state.At(shape.Paths + trend);
            var proposed = state.At(layout.ProposedPaths + trend);
            var knot = state.At(layout.Changes + Link.Knot + (2 * trend));
            TLane level = 0,
                slope = 0;
            var date = 0;
            for (var segment = 0; segment < layout.Segments; segment++)
            {
                var nextLevel = knot[0];
                var nextSlope = knot[1];
                for (var end = layout.End(segment); date < end; date++)
                {
                    var moved = TLane.MultiplyAdd(cubic[0], level, TLane.MultiplyAdd(cubic[1], slope, current[0]));
                    proposed[0] = TLane.MultiplyAdd(cubic[2], nextLevel, TLane.MultiplyAdd(cubic[3], nextSlope, moved));
                    cubic = cubic.At(KnotLayout.CubicSlots);
                    current = current.At(trends);
                    proposed = proposed.At(trends);
                }

                level = nextLevel;
                slope = nextSlope;
                knot = knot.At(layout.RowCount);
            }
        }
    }

    /// <summary>The rise in the quadratics of the coefficients, whose precision is diagonal, and of the innovations.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static TLane PriorRise(in Shape shape, TData data, TState state)
    {
        var layout = new KnotLayout(shape);
        TLane rise = 0;
        for (var index = 0; index < shape.Coefficients; index++)
        {
            var change = state[layout.Position + index];
            rise -= change * KnotTrajectory<TLane, TData, TState>.PriorPull(shape, data, index, state[Slot.Coefficients + index] + (change * 0.5));
        }

        for (var segment = 0; segment < layout.Segments; segment++)
        {
            var values = state.At(layout.Values + (segment * layout.RowCount) + Link.Innovations);
            var changes = state.At(layout.Changes + (segment * layout.RowCount) + Link.Innovations);
            for (var index = 0; index < layout.States; index++)
            {
                rise += changes[index] * TLane.MultiplyAdd(changes[index], 0.5, values[index]);
            }
        }

        return rise;
    }

    /// <summary>Takes the proposal in the lanes whose rise is allowed.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Settle(in Shape shape, TState state, TLane rise, TLane allowed)
    {
        var layout = new KnotLayout(shape);
        Choose(state.At(Slot.Coefficients), state.At(shape.Proposal), shape.Coefficients, rise, allowed);
        Choose(state.At(shape.Paths), state.At(layout.ProposedPaths), shape.Trends * shape.Dates, rise, allowed);
        var values = state.At(layout.Values);
        var changes = state.At(layout.Changes);
        var rows = layout.Segments * layout.RowCount;
        for (var row = 0; row < rows; row++)
        {
            values[row] += TLane.IfLess(rise, allowed, changes[row], 0);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Choose(TState current, TState proposed, int count, TLane rise, TLane allowed)
    {
        for (var index = 0; index < count; index++)
        {
            current[index] = TLane.IfLess(rise, allowed, proposed[index], current[index]);
        }
    }
}
