using CoVaR.Gpu.Kernels.Algebra;
using CoVaR.Gpu.Kernels.Random;

namespace CoVaR.Gpu.Kernels.Static;

/// <summary>The conjugate draw of a static fit's coefficients.</summary>
internal static class ConjugateMove<TLane, TData, TState>
    where TLane : unmanaged, ILane<TLane>
    where TData : struct, ICursor<TData, TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>
    /// From the residuals, draws ω and then θ ~ N(A⁻¹b, A⁻¹), over-relaxed by <paramref name="alpha"/>. With
    /// w = 1/(δ²σω): A = prior precision + Σ w·xx', and b = prior shift + Σ w·xy − λ/(δ²σ)·Σ x.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep, double alpha)
    {
        var count = shape.Coefficients;
        var equations = state.At(shape.Equations);
        LatentWeights<TLane, TState>.Draw(state, sweep, data[Datum.Tau], state.At(shape.Residuals), shape.Dates, state.At(shape.Scratch));
        BuildEquations(shape, data, state);
        NormalEquations<TLane, TState>.Factor(equations, count);

        var noise = state.At(shape.Noise);
        var drawn = state.At(shape.Proposal);
        Variates<TLane, TState>.Normals(state, sweep, Purpose.Coefficients, shape.VectorSlots >> 2, noise);
        NormalEquations<TLane, TState>.Solve(equations, count, noise, OverRelaxation.Spread(alpha), drawn);
        for (var index = 0; index < count; index++)
        {
            state[Slot.Coefficients + index] = OverRelaxation.Blend<TLane>(state[Slot.Coefficients + index], drawn[index], alpha);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void BuildEquations(in Shape shape, TData data, TState state)
    {
        var layout = new StaticLayout(shape);
        var (count, dates, triangle) = (shape.Coefficients, shape.Dates, shape.Triangle);
        var equations = state.At(shape.Equations);
        var weights = state.At(shape.Residuals);
        var precision = 1 / LatentWeights<TLane, TState>.VarianceFactor(data[Datum.Tau], state[Slot.Sigma]);
        for (var date = 0; date < dates; date++)
        {
            weights[date] = precision / weights[date];
        }

        for (var entry = 0; entry < triangle; entry++)
        {
            equations[entry] = 0;
        }

        var skew = LatentWeights<TLane, TState>.MeanFactor(data[Datum.Tau]) * precision;
        for (var index = 0; index < count; index++)
        {
            equations[Shape.Packed(index) + index] = data[layout.PriorPrecision + index];
            equations[Shape.Packed(count) + index] = data[layout.PriorShift + index] - (skew * data[layout.ColumnSums + index]);
        }

        Design<TLane, TData, TState>.AddWeighted(data.At(layout.Products), shape.Blocks, layout.ProductColumns, layout.ProductColumns, weights, equations);
    }
}
