using CoVaR.Gpu.Kernels.Algebra;

namespace CoVaR.Gpu.Kernels.Random;

/// <summary>Uniform, normal and gamma variates from the stream named in a chain's state.</summary>
internal static class Variates<TLane, TState>
    where TLane : unmanaged, ILane<TLane>
    where TState : struct, ICursor<TState, TLane>
{
    /// <summary>Each attempt fails less than one time in twenty, so all of them fail less than one time in 10³¹.</summary>
    private const int GammaAttempts = 24;

    /// <summary>Writes 4·<paramref name="blocks"/> uniforms, strictly between 0 and 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Uniforms(TState state, int sweep, int firstBlock, int blocks, TState target) =>
        TLane.FillUniforms(state[Slot.StreamLow], state[Slot.StreamHigh], sweep, firstBlock, blocks, target);

    /// <summary>Writes 4·<paramref name="blocks"/> standard normals by Box and Muller's method. They lie within ±6.8.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Normals(TState state, int sweep, int firstBlock, int blocks, TState target)
    {
        Uniforms(state, sweep, firstBlock, blocks, target);
        ToPolar(target, 2 * blocks, 2);
        for (var pair = 0; pair < 2 * blocks; pair++)
        {
            var radius = TLane.Sqrt(target[0]);
            var sine = target[1];
            var cosineSquared = TLane.Max(1 - (sine * sine), 0);
            target[0] = radius * (cosineSquared - (sine * sine));
            target[1] = radius * (sine + sine) * TLane.Sqrt(cosineSquared);
            target = target.At(2);
        }
    }

    /// <summary>
    /// Turns pairs of uniforms, <paramref name="stride"/> slots apart, into a normal pair's squared radius and the sine of half its angle.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static void ToPolar(TState pairs, int count, int stride)
    {
        for (var pair = 0; pair < count; pair++)
        {
            pairs[0] = Elementary<TLane>.Log(pairs[0]) * -2;
            pairs[1] = Elementary<TLane>.Sine(TLane.MultiplyAdd(pairs[1], Math.PI, -Math.PI / 2));
            pairs = pairs.At(stride);
        }
    }

    /// <summary>
    /// A draw from IG(shape, scale) with shape ≥ 1, by Marsaglia and Tsang's method. A lane keeps its first accepted
    /// attempt, so its neighbours' rejections do not touch it.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static TLane InverseGamma(TState state, int sweep, int purpose, TLane shape, TLane scale, TState scratch)
    {
        var d = shape - (1.0 / 3);
        var c = 1 / TLane.Sqrt(d * 9);
        TLane cube = 0;
        for (var attempt = 0; attempt < GammaAttempts; attempt++)
        {
            Uniforms(state, sweep, purpose + attempt, 1, scratch);
            ToPolar(scratch, 1, 2);
            var z = TLane.Sqrt(scratch[0]) * scratch[1]; // The sine of half the angle has the law of the whole angle's.
            var root = TLane.Max(TLane.MultiplyAdd(c, z, 1), 1e-90);
            var v = root * root * root;
            var bound = (z * z * 0.5) + (d * (1 - v + Elementary<TLane>.Log(v)));
            cube = TLane.IfLess(0, cube, cube, TLane.IfLess(Elementary<TLane>.Log(scratch[2]), bound, v, 0));
            if (TLane.AllLess(0, cube))
            {
                break;
            }
        }

        return scale / (d * cube);
    }
}
