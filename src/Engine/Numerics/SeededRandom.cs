using System.Numerics;
using MathNet.Numerics.Random;

namespace CoVaR.Gpu.Numerics;

/// <summary>
/// The streams of Math.NET's generators, without their objects. Each of those asks OpenSSL for a seed that it never
/// uses, which on Linux ends the process where OpenSSL is not installed.
/// </summary>
internal sealed class SeededRandom : Random
{
    private readonly IEnumerator<double> uniforms;

    private SeededRandom(IEnumerable<double> uniforms)
        : base(0) => this.uniforms = uniforms.GetEnumerator();

    public static SeededRandom Xoshiro(int seed) => new(Xoshiro256StarStar.DoubleSequence(seed));

    public static SeededRandom Mersenne(int seed) => new(MersenneTwister.DoubleSequence(seed));

    public override double NextDouble() => Sample();

    /// <summary>Takes the leading bits of a uniform until they are in range, so that no value is favoured.</summary>
    public override int Next(int maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxValue);
        if (maxValue == 1)
        {
            return 0;
        }

        var range = BitOperations.RoundUpToPowerOf2((uint)maxValue);
        while (true)
        {
            var candidate = (int)(Sample() * range);
            if (candidate < maxValue)
            {
                return candidate;
            }
        }
    }

    /// <summary>The base class builds its other methods on this one.</summary>
    protected override double Sample()
    {
        uniforms.MoveNext();
        return uniforms.Current;
    }
}
