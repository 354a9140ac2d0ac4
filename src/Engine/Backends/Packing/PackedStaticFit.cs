using CoVaR.Gpu.Kernels;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Backends.Packing;

/// <summary>A static fit for the kernels, in coordinates where its posterior is close to a standard normal.</summary>
internal abstract class PackedStaticFit(ChainSet set, Coordinates coordinates) : PackedFit(set, coordinates)
{
    /// <summary>Chains start this many times as widely spread as the approximation.</summary>
    private const double StartingSpread = 2;

    public static PackedStaticFit Of(ChainSet set)
    {
        var (coordinates, sigma) = GaussianApproximation.Of(set.RoughFit);
        return set.Plan.Sampler == Sampler.Fast ? new PackedHamiltonianFit(set, coordinates, sigma) : new PackedGibbsFit(set, coordinates);
    }

    protected override void Start(Span<double> state, ReadOnlySpan<double> spareNormals)
    {
        foreach (ref var coordinate in state.Slice(Slot.Coefficients, Shape.Coefficients))
        {
            coordinate *= StartingSpread;
        }
    }

    /// <summary>Writes the prior's precision, which is diagonal here, and its precision times its mean.</summary>
    protected void WritePrior(Span<double> precision, Span<double> shift)
    {
        Coordinates.PriorShift.CopyTo(shift);
        for (var column = 0; column < Coordinates.PriorShift.Length; column++)
        {
            precision[column] = Coordinates.PriorPrecision[column][column];
        }
    }
}
