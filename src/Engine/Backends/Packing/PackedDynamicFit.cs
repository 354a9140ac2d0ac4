using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>A dynamic fit for the kernels. Without knots, its chains start around straight trends.</summary>
internal sealed class PackedDynamicFit : PackedFit
{
    private readonly KnotPlan? knots;

    public PackedDynamicFit(ChainSet set)
        : this(set, KnotsOf(set)) { }

    private PackedDynamicFit(ChainSet set, KnotPlan? knots)
        : base(set, knots?.Coordinates ?? CoordinatesOf(set.Regression, set.RoughFit)) => this.knots = knots;

    /// <summary>
    /// Coordinates centred on the rough fit, with the regressors whitened. The trends' starts keep their own axes: when s² is
    /// large only the first few dates inform them, and any mixture of them would be nearly singular.
    /// </summary>
    public static Coordinates CoordinatesOf(Regression regression, StaticMode roughFit)
    {
        var axes = (double[][])roughFit.Whitened.Axes.Clone();
        for (var axis = 0; axis < 2 * regression.Trends; axis++)
        {
            axes[axis] = new double[axes.Length];
            axes[axis][axis] = 1 / Math.Sqrt(Vectors.Dot(regression.Columns[axis], regression.Columns[axis]));
        }

        return new Coordinates(regression, roughFit.Whitened.ToCoefficients(roughFit.Point), axes);
    }

    public override void Write(Shape shape, Span<double> data) => Data(shape).CopyTo(data);

    protected override Shape Complete(Shape shape) => knots?.Complete(shape) ?? shape;

    protected override void Start(Span<double> state, ReadOnlySpan<double> spareNormals)
    {
        if (knots is not null)
        {
            knots.Start(state, Shape);
            return;
        }

        // Along a column of length 1, the posterior sd of a correctly specified fit is σ/√(τ(1 − τ)).
        var regression = Set.Regression;
        foreach (ref var coordinate in state.Slice(Slot.Coefficients, Shape.Coefficients))
        {
            coordinate *= 3 * Set.RoughFit.Sigma / Math.Sqrt(regression.Tau * (1 - regression.Tau));
        }

        for (var trend = 0; trend < regression.Trends; trend++)
        {
            var variance = regression.StateVariances[trend] * (regression.StatePrior is null ? 1 : Math.Exp(spareNormals[trend]));
            state[Slot.StateVariance + trend] = variance;
            state[Slot.Roughness + trend] = 2 * (regression.Dates - 1) * variance;
            state[Slot.StepSize + trend] = 1;
        }
    }

    private static KnotPlan? KnotsOf(ChainSet set) =>
        Knots.Suit(set.Regression, set.Plan.Sampler) ? KnotPlan.Of(CoordinatesOf(set.Regression, set.RoughFit), set.RoughFit.Sigma) : null;

    private double[] Data(Shape shape)
    {
        var data = KernelData.Dynamic(Coordinates, shape);
        knots?.Write(data, shape);
        return data;
    }
}
