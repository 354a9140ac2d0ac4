namespace CoVaR.Gpu.Kernels.Random;

/// <summary>
/// The asymmetric Laplace error as a mixture of normals: given ω ~ Exp(mean σ) it has mean λω and variance δ²σω, where
/// c = τ(1 − τ), λ = (1 − 2τ)/c and δ² = 2/c.
/// </summary>
internal static class LatentWeights<TLane, TState>
    where TLane : unmanaged, ILane<TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>A generator block serves two dates, and fills four slots.</summary>
    private const int PairsAtOnce = Shape.ScratchSlots / 4;

    [MethodImpl(AggressiveInlining)]
    public static TLane MeanFactor(TLane tau) => (1 - tau - tau) / (tau * (1 - tau));

    [MethodImpl(AggressiveInlining)]
    public static TLane VarianceFactor(TLane tau, TLane sigma) => (sigma + sigma) / (tau * (1 - tau));

    /// <summary>Σρ(r), the check loss ρ(r) = r(τ − 1[r &lt; 0]) summed over an even number of residuals.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane Loss(TState residuals, int dates, TLane tau)
    {
        var complement = tau - 1;
        TLane even = 0,
            odd = 0;
        for (var date = 0; date < dates; date += 2)
        {
            even += TLane.Max(residuals[0] * tau, residuals[0] * complement);
            odd += TLane.Max(residuals[1] * tau, residuals[1] * complement);
            residuals = residuals.At(2);
        }

        return even + odd;
    }

    /// <summary>
    /// Replaces each of an even number of residuals by a draw of ω given it and the chain's σ, or if <paramref name="inverted"/> by 1/ω.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Draw(TState state, int sweep, TLane tau, TState residuals, int dates, TState scratch, bool inverted = false)
    {
        for (var first = 0; first < dates >> 1; first += PairsAtOnce)
        {
            var pairs = Math.Min(PairsAtOnce, (dates >> 1) - first);
            Variates<TLane, TState>.Uniforms(state, sweep, Purpose.LatentWeights + first, pairs, scratch);
            Variates<TLane, TState>.ToPolar(scratch, pairs, 4);
            Transform(residuals.At(2 * first), scratch, pairs, tau, state[Slot.Sigma], inverted);
        }
    }

    /// <summary>A loop of its own, since the JIT keeps no vector in a register across a call.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Transform(TState residuals, TState random, int pairs, TLane tau, TLane sigma, bool inverted)
    {
        var c = tau * (1 - tau);
        var spread = c * sigma;
        var floor = sigma * 1e-12;
        for (var pair = 0; pair < pairs; pair++)
        {
            // The squares of a normal pair are its squared radius times sin² and cos², and half its angle serves as well.
            var both = random[0] * spread;
            var one = both * random[1] * random[1];
            residuals[0] = Omega(c * TLane.Abs(residuals[0]), one, random[2], floor, inverted);
            residuals[1] = Omega(c * TLane.Abs(residuals[1]), TLane.Max(both - one, 0), random[3], floor, inverted);
            residuals = residuals.At(2);
            random = random.At(4);
        }
    }

    /// <summary>
    /// The reciprocal of an inverse Gaussian draw, with m = c|r| and h = cσz². It is the larger root g or else m²/g, so
    /// nothing cancels or overflows as the residual goes to zero. Either way round it takes one division.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private static TLane Omega(TLane m, TLane h, TLane uniform, TLane floor, bool inverted)
    {
        var g = TLane.Max(m + h + TLane.Sqrt(h * (h + m + m)), floor);
        var timesG = TLane.IfLess(g, uniform * (g + m), TLane.Max(m * m, floor * g), g * g);
        return inverted ? g / timesG : timesG / g;
    }
}
