using CoVaR.Gpu.Kernels.Algebra;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>
/// The leapfrog steps of a <see cref="KnotMove{TLane, TData, TState}"/>. As in a static fit, observations far from the
/// quantile keep their sign and the kinks of the rest are rounded off. Each knot is whitened given the coefficients and the knot
/// before it, so a step is one pass forward over the segments and one pass back, and its time is linear in the dates.
/// </summary>
internal static class KnotTrajectory<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>The width of a rounded kink, in typical moves of its residual over one step.</summary>
    private const double RampSteps = 2;

    /// <summary>
    /// Half a drift, then kicks and drifts in turn, ending on half a drift. A lane past its own last step moves by zero. It leaves
    /// the change in the position and in each row, and returns the rise in kinetic energy.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane Run(in Shape shape, TData data, TState state, TLane step)
    {
        var layout = new KnotLayout(shape);
        var dimensions = layout.Dimensions;
        var position = state.At(layout.Position);
        var momentum = state.At(layout.Momentum);
        for (var index = 0; index < dimensions; index++)
        {
            position[index] = step * 0.5 * momentum[index];
        }

        var sharpness = 1 / (RampSteps * step);
        TLane rise = 0;
        for (var leap = 0; leap < shape.LeapfrogSteps; leap++)
        {
            Forward(shape, data, state);
            Backward(shape, data, state, sharpness);
            var kick = TLane.IfLess(leap, data[Datum.Steps], step, 0);
            var drift = TLane.IfLess(leap + 1, data[Datum.Steps], step, kick * 0.5);
            rise += Leap(shape, state, kick / state[Slot.Sigma], drift);
        }

        Forward(shape, data, state);
        return rise;
    }

    /// <summary>Minus the slope of the prior's quadratic, when one coefficient has this value.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TLane PriorPull(in Shape shape, TData data, int index, TLane value)
    {
        var prior = data.At(new DynamicLayout(shape).Prior);
        return prior[Shape.Packed(shape.Coefficients) + index] - (prior[Shape.Packed(index) + index] * value);
    }

    /// <summary>Kicks and drifts, and returns the rise in kinetic energy. A knot of padding feels no force, so it adds exactly 0.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static TLane Leap(in Shape shape, TState state, TLane kick, TLane drift)
    {
        var layout = new KnotLayout(shape);
        var dimensions = layout.Dimensions;
        var position = state.At(layout.Position);
        var momentum = state.At(layout.Momentum);
        var force = state.At(layout.Force);
        TLane rise = 0;
        for (var index = 0; index < dimensions; index++)
        {
            var gain = kick * force[index];
            rise += gain * TLane.MultiplyAdd(gain, 0.5, momentum[index]);
            momentum[index] += gain;
            position[index] = TLane.MultiplyAdd(drift, momentum[index], position[index]);
        }

        return rise;
    }

    /// <summary>Writes each row's change at the position.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Forward(in Shape shape, TData data, TState state)
    {
        var layout = new KnotLayout(shape);
        var (segments, states, unknowns) = (layout.Segments, layout.States, layout.Unknowns);
        var (segmentSlots, rowCount) = (layout.SegmentSlots, layout.RowCount);
        var rows = data.At(layout.SegmentData + layout.Rows);
        var changes = state.At(layout.Changes);
        var position = state.At(layout.Position);
        var local = state.At(layout.Local);
        var knots = local.At(shape.Coefficients);
        for (var index = 0; index < shape.Coefficients; index++)
        {
            local[index] = position[index];
        }

        position = position.At(shape.Coefficients);
        for (var segment = 0; segment < segments; segment++)
        {
            for (var index = 0; index < states; index++)
            {
                knots[index] = segment == 0 ? 0 : changes[Link.Knot + index - rowCount];
                knots[states + index] = position[index];
            }

            Design<TLane, TData, TState>.Residuals(rows, 1 + shape.NearBlocks, unknowns, local, changes);
            rows = rows.At(segmentSlots);
            changes = changes.At(rowCount);
            position = position.At(states);
        }
    }

    /// <summary>Writes σ times the force, by the chain rule from the last segment to the first.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Backward(in Shape shape, TData data, TState state, TLane sharpness)
    {
        var layout = new KnotLayout(shape);
        var (count, states, unknowns) = (shape.Coefficients, layout.States, layout.Unknowns);
        var (segmentSlots, rowCount, near) = (layout.SegmentSlots, layout.RowCount, layout.Near);
        var (rows, nearSharpness) = (layout.Rows, layout.NearSharpness);
        var segmentData = data.At(layout.SegmentData);
        var steady = data.At(layout.SteadyCoefficientForce);
        var allValues = state.At(layout.Values);
        var allChanges = state.At(layout.Changes);
        var position = state.At(layout.Position);
        var force = state.At(layout.Force);
        var local = state.At(layout.Local);
        var knots = local.At(count);
        for (var index = 0; index < count; index++)
        {
            var pull = PriorPull(shape, data, index, state[Slot.Coefficients + index] + position[index]);
            local[index] = TLane.MultiplyAdd(state[Slot.Sigma], pull, steady[index]);
        }

        for (var index = 0; index < states; index++)
        {
            knots[index] = 0;
        }

        for (var segment = layout.Segments - 1; segment >= 0; segment--)
        {
            var own = segmentData.At(segment * segmentSlots);
            var values = allValues.At(segment * rowCount);
            var weights = allChanges.At(segment * rowCount);
            for (var index = 0; index < states; index++)
            {
                weights[Link.Knot + index] = 0 - knots[index];
                weights[Link.Innovations + index] = (values[Link.Innovations + index] + weights[Link.Innovations + index]) * state[Slot.Sigma];
                knots[index] = own[KnotLayout.SteadyForce + index];
                knots[states + index] = own[KnotLayout.SteadyForce + states + index];
            }

            Ramp(values.At(Shape.Block), weights.At(Shape.Block), own.At(nearSharpness), near, sharpness);
            Design<TLane, TData, TState>.AddWeighted(own.At(rows), 1 + shape.NearBlocks, unknowns, unknowns + 1, weights, local);
            for (var index = 0; index < states; index++)
            {
                force[count + (segment * states) + index] = knots[states + index];
            }
        }

        for (var index = 0; index < count; index++)
        {
            force[index] = local[index];
        }
    }

    /// <summary>Replaces each residual's change by −1[r &lt; 0], with the indicator turned into a ramp.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Ramp(TState residuals, TState changes, TData ownSharpness, int count, TLane sharpness)
    {
        for (var row = 0; row < count; row++)
        {
            var scaled = (residuals[row] + changes[row]) * ownSharpness[row];
            changes[row] = TLane.Max(TLane.Min(TLane.MultiplyAdd(scaled, sharpness, -0.5), 0), -1);
        }
    }
}
