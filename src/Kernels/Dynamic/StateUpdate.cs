using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>The half of a dynamic sweep that runs the filter: the collapsed move of s², then coefficients and trends together.</summary>
internal static class StateUpdate<TLane, TData, TState, TStates>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
    where TStates : struct, IStates
{
    /// <summary>Near the best rate for a random walk in one dimension.</summary>
    private const double Acceptance = 0.4;

    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep)
    {
        var meanFactor = LatentWeights<TLane, TState>.MeanFactor(data[Datum.Tau]);
        var varianceFactor = LatentWeights<TLane, TState>.VarianceFactor(data[Datum.Tau], state[Slot.Sigma]);
        KalmanFilter<TLane, TData, TState, TStates>.Gains(shape, data, state, varianceFactor);
        KalmanFilter<TLane, TData, TState, TStates>.Equations(shape, data, state, meanFactor, state.At(shape.Equations));

        // A move with the trends integrated out must be followed by a fresh draw of them, not an over-relaxed one.
        var collapses = shape.Fast != 0 && shape.EstimatesVariances != 0;
        if (collapses)
        {
            MoveVariance(shape, data, state, sweep, meanFactor, varianceFactor);
        }

        // A move of the knots reads the smoother's turns, which over-relaxation spoils.
        var relaxes = shape.Fast != 0 && !collapses && shape.SegmentBlocks == 0 && sweep >= DynamicSchedule.TuningFrom(shape);
        SimulationSmoother<TLane, TData, TState, TStates>.DrawShocks(shape, state, sweep);
        SimulationSmoother<TLane, TData, TState, TStates>.Run(shape, data, state, meanFactor, varianceFactor, relaxes ? OverRelaxation.Alpha : 0);
    }

    /// <summary>A Metropolis step on one trend's log s², with coefficients and trends integrated out. The trends take turns.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void MoveVariance(in Shape shape, TData data, TState state, int sweep, TLane meanFactor, TLane varianceFactor)
    {
        var trend = TStates.MovingBeta ? sweep & 1 : 0;
        var equations = state.At(shape.Equations);
        var proposedEquations = state.At(new DynamicLayout(shape).ProposedEquations);
        var random = state.At(shape.Scratch);
        Variates<TLane, TState>.Normals(state, sweep, Purpose.Proposal, 1, random);
        Variates<TLane, TState>.Uniforms(state, sweep, Purpose.Acceptance, 1, random.At(4));

        // The factor (a + √(1 + a²))² is exp(2·asinh a), so the proposal is symmetric in log s².
        var half = state[Slot.StepSize + trend] * random[0] * 0.5;
        var root = half + TLane.Sqrt(TLane.MultiplyAdd(half, half, 1));
        var current = state[Slot.StateVariance + trend];
        var proposed = current * root * root;

        var before = KalmanFilter<TLane, TData, TState, TStates>.Deviance(shape, state, equations);
        state[Slot.StateVariance + trend] = proposed;
        KalmanFilter<TLane, TData, TState, TStates>.Gains(shape, data, state, varianceFactor);
        KalmanFilter<TLane, TData, TState, TStates>.Equations(shape, data, state, meanFactor, proposedEquations);
        var after = KalmanFilter<TLane, TData, TState, TStates>.Deviance(shape, state, proposedEquations);

        // On the log scale the prior's energy is r₀·log s² + v₀/s².
        var prior = (data[Datum.StateShape] * Elementary<TLane>.Log(root * root)) + (data[Datum.StateScale] * ((1 / proposed) - (1 / current)));
        var rise = TLane.MultiplyAdd(after - before, 0.5, prior);
        var allowed = 0 - Elementary<TLane>.Log(random[4]);
        state[Slot.StateVariance + trend] = TLane.IfLess(rise, allowed, proposed, current);
        for (var entry = 0; entry < shape.Triangle; entry++)
        {
            equations[entry] = TLane.IfLess(rise, allowed, proposedEquations[entry], equations[entry]);
        }

        KalmanFilter<TLane, TData, TState, TStates>.Gains(shape, data, state, varianceFactor);
        if (sweep < shape.Warmup)
        {
            state[Slot.StepSize + trend] = TLane.Min(Metropolis.Adapt(state[Slot.StepSize + trend], rise, Acceptance, sweep >> 4), 100);
        }
    }
}
