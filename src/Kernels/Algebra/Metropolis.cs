namespace CoVaR.Gpu.Kernels.Algebra;

/// <summary>The tuning of a Metropolis proposal.</summary>
internal static class Metropolis
{
    /// <summary>
    /// Moves a step size towards an acceptance rate, by less with each sweep. <paramref name="energy"/> is minus the log of
    /// the acceptance ratio; a short series stands in for its exponential, which only tunes.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static TLane Adapt<TLane>(TLane step, TLane energy, double target, int sweepsAdapted)
        where TLane : unmanaged, ILane<TLane>
    {
        var rise = TLane.Min(TLane.Max(energy, 0), 1e3);
        var acceptance = 1 / TLane.MultiplyAdd(TLane.MultiplyAdd(TLane.MultiplyAdd(rise, 1.0 / 5, 0.5), rise, 1), rise, 1);
        return step * TLane.MultiplyAdd(acceptance - target, 4.0 / (10 + sweepsAdapted), 1);
    }
}
