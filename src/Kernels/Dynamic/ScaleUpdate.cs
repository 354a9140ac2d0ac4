using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>
/// The half of a dynamic sweep that needs no smoother: the inverse-gamma draws and ω. It reads only the fixed slots of the
/// data and of the state, and the residuals, so a device can run it while the CPU holds everything else.
/// </summary>
internal static class ScaleUpdate<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>σ is drawn with ω integrated out, so ω must be redrawn next, before anything conditions on it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, TState residuals, TState scratch, int sweep)
    {
        if (shape.EstimatesVariances != 0 && shape.Fast == 0)
        {
            DrawStateVariances(shape, data, state, scratch, sweep);
        }

        DrawSigma(data, state, LatentWeights<TLane, TState>.Loss(residuals, shape.Dates, data[Datum.Tau]), scratch, sweep);
        LatentWeights<TLane, TState>.Draw(state, sweep, data[Datum.Tau], residuals, shape.Dates, scratch);
    }

    /// <summary>σ ~ IG(a₀ + T, b₀ + Σρ).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void DrawSigma(TData data, TState state, TLane loss, TState scratch, int sweep) =>
        state[Slot.Sigma] = Variates<TLane, TState>.InverseGamma(
            state,
            sweep,
            Purpose.Sigma,
            data[Datum.SigmaShape],
            data[Datum.SigmaScale] + loss,
            scratch
        );

    /// <summary>s² ~ IG(r₀ + steps, v₀ + ½ Σ η'V⁻¹η). The paper prints it without the half, and that chain explodes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void DrawStateVariances(in Shape shape, TData data, TState state, TState scratch, int sweep)
    {
        for (var trend = 0; trend < shape.Trends; trend++)
        {
            var scale = TLane.MultiplyAdd(state[Slot.Roughness + trend], 0.5, data[Datum.StateScale]);
            state[Slot.StateVariance + trend] = Variates<TLane, TState>.InverseGamma(
                state,
                sweep,
                trend == 0 ? Purpose.LevelVariance : Purpose.BetaVariance,
                data[Datum.StateShape] + data[Datum.Steps],
                scale,
                scratch
            );
        }
    }
}
