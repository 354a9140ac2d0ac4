namespace CoVaR.Gpu.Kernels.Algebra;

/// <summary>
/// Adler's move for a Gaussian, x' = μ + α(x − μ) + √(1 − α²)·noise, as x' = αx + (1 − α)·x*, where x* is an ordinary draw
/// with its noise scaled by <see cref="Spread"/>. It leaves the Gaussian invariant, and α = 0 is the ordinary draw.
/// </summary>
internal static class OverRelaxation
{
    public const double Alpha = -0.9;

    [MethodImpl(AggressiveInlining)]
    public static double Spread(double alpha) => Math.Sqrt((1 + alpha) / (1 - alpha));

    [MethodImpl(AggressiveInlining)]
    public static TLane Blend<TLane>(TLane current, TLane drawn, TLane alpha)
        where TLane : unmanaged, ILane<TLane> => TLane.MultiplyAdd(alpha, current - drawn, drawn);
}
