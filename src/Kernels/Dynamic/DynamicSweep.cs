using CoVaR.Gpu.Kernels.Algebra;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>One sweep of a dynamic fit, whole or in the parts of a conjugate one that a CPU and a device share.</summary>
internal static class DynamicSweep<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    private const double Acceptance = 0.7;

    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep)
    {
        if (!DynamicSchedule.IsConjugate(shape, sweep))
        {
            MoveKnots(shape, data, state, sweep);
            return;
        }

        Residuals(shape, data, state);
        ScaleUpdate<TLane, TData, TState>.Run(shape, data, state, state.At(shape.Residuals), state.At(shape.Scratch), sweep);
        States(shape, data, state, sweep);
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Residuals(in Shape shape, TData data, TState state) =>
        DynamicResiduals<TLane, TData, TState>.Write(shape, data, state, state.At(Slot.Coefficients), state.At(shape.Paths));

    [MethodImpl(AggressiveOptimization)]
    public static void States(in Shape shape, TData data, TState state, int sweep)
    {
        if (shape.Trends == 2)
        {
            StateUpdate<TLane, TData, TState, FourStates>.Run(shape, data, state, sweep);
        }
        else
        {
            StateUpdate<TLane, TData, TState, TwoStates>.Run(shape, data, state, sweep);
        }

        if (!DynamicSchedule.IsConjugate(shape, sweep + 1))
        {
            KnotMove<TLane, TData, TState>.Begin(shape, data, state);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void MoveKnots(in Shape shape, TData data, TState state, int sweep)
    {
        ScaleUpdate<TLane, TData, TState>.DrawSigma(data, state, state[Slot.Loss], state.At(shape.Scratch), sweep);
        var rise = KnotMove<TLane, TData, TState>.Run(shape, data, state, sweep);
        if (sweep < shape.Warmup)
        {
            // Warm-up may only shorten the step that was planned.
            var step = Metropolis.Adapt(state[Slot.StepSize], rise, Acceptance, sweep - DynamicSchedule.TuningFrom(shape));
            state[Slot.StepSize] = TLane.Min(step, data[Datum.StepSize]);
        }
    }
}
