using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Static;

/// <summary>One sweep of a static fit: σ with ω integrated out, then the coefficients by one of the two moves.</summary>
internal static class StaticSweep<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    private const int Cycle = 64;
    private const double ShortShare = 0.2;

    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep)
    {
        if (shape.Fast == 0)
        {
            Gibbs(shape, data, state, sweep);
        }
        else
        {
            Fast(shape, data, state, sweep);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Gibbs(in Shape shape, TData data, TState state, int sweep)
    {
        var residuals = state.At(shape.Residuals);
        Design<TLane, TData, TState>.Residuals(data.At(Datum.Rows), shape.Blocks, shape.Coefficients, state.At(Slot.Coefficients), residuals);
        state[Slot.Loss] = LatentWeights<TLane, TState>.Loss(residuals, shape.Dates, data[Datum.Tau]);
        DrawSigma(data, state, sweep, state.At(shape.Scratch));
        ConjugateMove<TLane, TData, TState>.Run(shape, data, state, sweep);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Fast(in Shape shape, TData data, TState state, int sweep)
    {
        if (sweep == 0)
        {
            state[Slot.Loss] = Kinks<TLane, TData, TState>.Loss(shape, data, state.At(Slot.Coefficients));
        }

        DrawSigma(data, state, sweep, state.At(new HamiltonianLayout(shape).Uniforms));
        HamiltonianMove<TLane, TData, TState>.Run(shape, data, state, sweep, data[Datum.StepSize] * ShareOfStep(sweep, shape.Warmup));
    }

    /// <summary>
    /// From behind a steep kink a whole trajectory flies off too fast ever to be accepted, while a short one lets the chain down gently.
    /// So steps grow over the first quarter of the warm-up, and one trajectory in each <see cref="Cycle"/> is short.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static double ShareOfStep(int sweep, int warmup)
    {
        var easing = warmup >> 2;
        if (sweep < easing)
        {
            return (sweep + 1.0) / (easing + 1);
        }

        return (sweep & (Cycle - 1)) == Cycle - 1 ? ShortShare : 1;
    }

    /// <summary>σ ~ IG(a₀ + T, b₀ + Σρ).</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void DrawSigma(TData data, TState state, int sweep, TState scratch) =>
        state[Slot.Sigma] = Variates<TLane, TState>.InverseGamma(
            state,
            sweep,
            Purpose.Sigma,
            data[Datum.SigmaShape],
            data[Datum.SigmaScale] + state[Slot.Loss],
            scratch
        );
}
