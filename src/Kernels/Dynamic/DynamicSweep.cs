namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>One sweep of a dynamic fit, whole or in the parts that a CPU and a device share.</summary>
internal static class DynamicSweep<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep)
    {
        Residuals(shape, data, state);
        ScaleUpdate<TLane, TData, TState>.Run(shape, data, state, state.At(shape.Residuals), state.At(shape.Scratch), sweep);
        States(shape, data, state, sweep);
    }

    [MethodImpl(AggressiveOptimization)]
    public static void Residuals(in Shape shape, TData data, TState state)
    {
        if (shape.Trends == 2)
        {
            StateUpdate<TLane, TData, TState, FourStates>.Residuals(shape, data, state);
        }
        else
        {
            StateUpdate<TLane, TData, TState, TwoStates>.Residuals(shape, data, state);
        }
    }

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
    }
}
