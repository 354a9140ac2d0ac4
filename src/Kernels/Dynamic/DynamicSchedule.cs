namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>Which sweeps of a dynamic fit are conjugate. The rest, in a fit that has knots, are Hamiltonian.</summary>
internal static class DynamicSchedule
{
    /// <summary>One sweep in this many is conjugate. Only those redraw the bridges between the knots, and each round starts with one.</summary>
    private const int Cycle = 16;

    /// <summary>The first eighth of the warm-up is conjugate, which finds the posterior from any start.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int TuningFrom(in Shape shape) => shape.Warmup >> 3;

    [MethodImpl(AggressiveInlining)]
    public static bool IsConjugate(in Shape shape, int sweep) => shape.SegmentBlocks == 0 || sweep < TuningFrom(shape) || (sweep & (Cycle - 1)) == 0;
}
