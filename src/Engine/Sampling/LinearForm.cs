using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Sampling;

/// <summary>
/// A quantity as a function of a <see cref="Regression"/>'s unknowns:
/// Offset + Weights·θ + LevelWeight·d₀(Date) + BetaWeight·d₁(Date).
/// </summary>
internal readonly record struct LinearForm(double Offset, double[] Weights, int Date = 0, double LevelWeight = 0, double BetaWeight = 0)
{
    /// <summary>The value at one point. <paramref name="paths"/> holds d₀ at each of <paramref name="dates"/> dates, then d₁.</summary>
    public double At(double[] coefficients, double[] paths, int dates) =>
        Offset
        + Vectors.Dot(Weights, coefficients)
        + (LevelWeight == 0 ? 0 : LevelWeight * paths[Date])
        + (BetaWeight == 0 ? 0 : BetaWeight * paths[dates + Date]);
}
