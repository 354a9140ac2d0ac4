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
    /// From the residuals, draws ω and then θ ~ N(A⁻¹b, A⁻¹). With w = 1/(δ²σω):
    /// A = prior precision + Σ w·xx', and b = prior shift + Σ w·xy − λ/(δ²σ)·Σ x.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Run(in Shape shape, TData data, TState state, int sweep)
    {
        var count = shape.Coefficients;
        var equations = state.At(shape.Equations);
        LatentWeights<TLane, TState>.Draw(
            state,
            sweep,
            data[Datum.Tau],
            state.At(shape.Residuals),
            shape.Dates,
            state.At(shape.Scratch),
            inverted: true
        );
        BuildEquations(shape, data, state);
        NormalEquations<TLane, TState>.Factor(equations, count);

        var noise = state.At(shape.Noise);
        Variates<TLane, TState>.Normals(state, sweep, Purpose.Coefficients, shape.VectorSlots >> 2, noise);
        NormalEquations<TLane, TState>.Solve(equations, count, noise, 1, state.At(Slot.Coefficients));
    }

    [MethodImpl(AggressiveOptimization)]
    private static void BuildEquations(in Shape shape, TData data, TState state)
    {
        var layout = new GibbsLayout(shape);
        var (count, dates, triangle) = (shape.Coefficients, shape.Dates, shape.Triangle);
        var equations = state.At(shape.Equations);
        var inverseOmegas = state.At(shape.Residuals);
        var precision = 1 / LatentWeights<TLane, TState>.VarianceFactor(data[Datum.Tau], state[Slot.Sigma]);
        for (var entry = 0; entry < triangle + Shape.Panel; entry++)
        {
            equations[entry] = 0;
        }

        var skew = LatentWeights<TLane, TState>.MeanFactor(data[Datum.Tau]) * precision;
        for (var index = 0; index < count; index++)
        {
            equations[Shape.Packed(index) + index] = data[layout.PriorPrecision + index];
            equations[Shape.Packed(count) + index] = data[layout.PriorShift + index] - (skew * data[layout.ColumnSums + index]);
        }

        for (var panel = 0; panel < layout.Panels; panel++)
        {
            AddPanel(data.At(layout.Products + (panel * dates * Shape.Panel)), dates, inverseOmegas, precision, equations.At(panel * Shape.Panel));
        }
    }

    /// <summary>Adds scale·Σ weight·product for one panel. This is half the time of a sweep, so the sums stay in registers.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void AddPanel(TData products, int dates, TState weights, TLane scale, TState sums)
    {
        TLane s0 = 0,
            s1 = 0,
            s2 = 0,
            s3 = 0,
            s4 = 0,
            s5 = 0,
            s6 = 0,
            s7 = 0,
            s8 = 0,
            s9 = 0,
            s10 = 0,
            s11 = 0,
            s12 = 0;
        for (var date = 0; date < dates; date++)
        {
            var weight = weights[date];
            TLane.AddProduct(ref s0, products[0], weight);
            TLane.AddProduct(ref s1, products[1], weight);
            TLane.AddProduct(ref s2, products[2], weight);
            TLane.AddProduct(ref s3, products[3], weight);
            TLane.AddProduct(ref s4, products[4], weight);
            TLane.AddProduct(ref s5, products[5], weight);
            TLane.AddProduct(ref s6, products[6], weight);
            TLane.AddProduct(ref s7, products[7], weight);
            TLane.AddProduct(ref s8, products[8], weight);
            TLane.AddProduct(ref s9, products[9], weight);
            TLane.AddProduct(ref s10, products[10], weight);
            TLane.AddProduct(ref s11, products[11], weight);
            TLane.AddProduct(ref s12, products[12], weight);
            products = products.At(Shape.Panel);
        }

        sums[0] += scale * s0;
        sums[1] += scale * s1;
        sums[2] += scale * s2;
        sums[3] += scale * s3;
        sums[4] += scale * s4;
        sums[5] += scale * s5;
        sums[6] += scale * s6;
        sums[7] += scale * s7;
        sums[8] += scale * s8;
        sums[9] += scale * s9;
        sums[10] += scale * s10;
        sums[11] += scale * s11;
        sums[12] += scale * s12;
    }
}
