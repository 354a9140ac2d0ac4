using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Static;

/// <summary>One sweep of a static fit: σ with ω integrated out, then the coefficients by one of the two moves.</summary>
internal static class StaticSweep<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>
    /// The fast sampler makes one over-relaxed conjugate move in this many sweeps. More only slows it; this one frees a chain
    /// from any corner where the trajectory's cheap force is poor.
    /// </summary>
    private const int Cycle = 64;

    private const double Acceptance = 0.7;

    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep)
    {
        // The first eighth of the warm-up is conjugate, which finds the posterior from any start.
        var tuningFrom = shape.Warmup >> 3;
        if (shape.Fast == 0 || sweep < tuningFrom || (sweep & (Cycle - 1)) == 0)
        {
            UpdateLoss(shape, data, state);
            DrawSigma(shape, data, state, sweep);
            ConjugateMove<TLane, TData, TState>.Run(shape, data, state, sweep, shape.Fast == 0 || sweep < tuningFrom ? 0 : OverRelaxation.Alpha);
            if (shape.Fast != 0)
            {
                UpdateLoss(shape, data, state);
            }

            return;
        }

        DrawSigma(shape, data, state, sweep);
        var rise = HamiltonianMove<TLane, TData, TState>.Run(shape, data, state, sweep);
        if (sweep < shape.Warmup)
        {
            var step = Metropolis.Adapt(state[Slot.StepSize], rise, Acceptance, sweep - tuningFrom);
            state[Slot.StepSize] = TLane.Min(step, data[Datum.LongestTrajectory] / data[Datum.Steps]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void UpdateLoss(in Shape shape, TData data, TState state)
    {
        var residuals = state.At(shape.Residuals);
        Design<TLane, TData, TState>.Residuals(data.At(Datum.Rows), shape.Blocks, shape.Coefficients, state.At(Slot.Coefficients), residuals);
        state[Slot.Loss] = LatentWeights<TLane, TState>.Loss(residuals, shape.Dates, data[Datum.Tau]);
    }

    /// <summary>σ ~ IG(a₀ + T, b₀ + Σρ).</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void DrawSigma(in Shape shape, TData data, TState state, int sweep) =>
        state[Slot.Sigma] = Variates<TLane, TState>.InverseGamma(
            state,
            sweep,
            Purpose.Sigma,
            data[Datum.SigmaShape],
            data[Datum.SigmaScale] + state[Slot.Loss],
            state.At(shape.Scratch)
        );
}
