using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Static;

/// <summary>
/// A Hamiltonian move of the coefficients given σ, with ω integrated out: U(θ) = Σρ/σ + the prior's quadratic.
/// The leapfrog map is reversible and keeps volume under any force that depends on position alone, so the trajectory may use
/// a cheap one: observations far from the quantile keep their sign, and the kinks of the rest are rounded off over a
/// step or two. The accept test uses the true U on every observation, so the posterior is exact.
/// </summary>
internal static class HamiltonianMove<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>The share by which a trajectory's step may differ from the planned one, so that no length resonates.</summary>
    private const double Jitter = 0.15;

    /// <summary>The width of a rounded kink, in typical moves of its residual over one step.</summary>
    private const double RampSteps = 1.6;

    /// <summary>Moves the coefficients and <see cref="Slot.Loss"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep, TLane step)
    {
        var layout = new HamiltonianLayout(shape);
        var count = shape.Coefficients;
        var current = state.At(Slot.Coefficients);
        var position = state.At(layout.Position);
        var uniforms = state.At(layout.Uniforms);
        Variates<TLane, TState>.Normals(state, sweep, Purpose.Proposal, shape.VectorSlots >> 2, state.At(layout.Momentum));
        Variates<TLane, TState>.Uniforms(state, sweep, Purpose.Acceptance, 1, uniforms);

        var before = Energy(shape, data, state, current, state[Slot.Loss]);
        Integrate(shape, data, state, step * TLane.MultiplyAdd(uniforms[0], 2 * Jitter, 1 - Jitter));
        var loss = Kinks<TLane, TData, TState>.Loss(shape, data, position);
        var rise = Energy(shape, data, state, position, loss) - before;

        var allowed = 0 - Elementary<TLane>.Log(uniforms[1]);
        state[Slot.Loss] = TLane.IfLess(rise, allowed, loss, state[Slot.Loss]);
        for (var index = 0; index < count; index++)
        {
            current[index] = TLane.IfLess(rise, allowed, position[index], current[index]);
        }
    }

    /// <summary>Half a drift, then kicks and drifts in turn, ending on half a drift. A lane past its own last step moves by zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Integrate(in Shape shape, TData data, TState state, TLane step)
    {
        var layout = new HamiltonianLayout(shape);
        var count = shape.Coefficients;
        var position = state.At(layout.Position);
        var momentum = state.At(layout.Momentum);
        var force = state.At(layout.Force);
        var precision = data.At(layout.PriorPrecision);
        var shift = data.At(layout.PriorShift);
        var descent = data.At(layout.Descent);
        var inverseSigma = 1 / state[Slot.Sigma];
        var sharpness = 1 / (RampSteps * step);
        for (var index = 0; index < count; index++)
        {
            position[index] = TLane.MultiplyAdd(step * 0.5, momentum[index], state[Slot.Coefficients + index]);
            force[index] = descent[index];
        }

        for (var leap = 0; leap < shape.LeapfrogSteps; leap++)
        {
            Kinks<TLane, TData, TState>.AddForce(shape, data, position, sharpness, force);
            var kick = TLane.IfLess(leap, data[Datum.Steps], step, 0);
            var drift = TLane.IfLess(leap + 1, data[Datum.Steps], step, kick * 0.5);
            for (var index = 0; index < count; index++)
            {
                var pull = TLane.MultiplyAdd(force[index], inverseSigma, shift[index] - (precision[index] * position[index]));
                momentum[index] = TLane.MultiplyAdd(kick, pull, momentum[index]);
                position[index] = TLane.MultiplyAdd(drift, momentum[index], position[index]);
                force[index] = descent[index];
            }
        }
    }

    /// <summary>U at a position whose Σρ is known, plus the kinetic energy.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static TLane Energy(in Shape shape, TData data, TState state, TState position, TLane loss)
    {
        var layout = new HamiltonianLayout(shape);
        var momentum = state.At(layout.Momentum);
        var precision = data.At(layout.PriorPrecision);
        var shift = data.At(layout.PriorShift);
        var energy = loss / state[Slot.Sigma];
        for (var index = 0; index < shape.Coefficients; index++)
        {
            var prior = ((precision[index] * position[index] * 0.5) - shift[index]) * position[index];
            energy += TLane.MultiplyAdd(momentum[index] * 0.5, momentum[index], prior);
        }

        return energy;
    }
}
