using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Risk;

/// <summary>
/// The standard normal draws behind rank intervals. They depend only on how many are ranked, and cost more than the
/// ranking itself, so those of the last few counts are kept. Several threads may ask at once.
/// </summary>
internal sealed class RankNoise
{
    public const int Simulations = 4000;

    /// <summary>The simulations that are stored, and ranked, side by side: the doubles in 512 bits.</summary>
    public const int Abreast = 8;

    private const int MostKept = 4;

    private readonly OrderedDictionary<int, Lazy<double[]>> kept = [];
    private readonly Lock gate = new();

    /// <summary>By block of <see cref="Abreast"/> simulations, then by estimate, then by simulation.</summary>
    public double[] For(int count)
    {
        Lazy<double[]>? draws;
        lock (gate)
        {
            // The latest to be used goes to the end.
            kept.Remove(count, out draws);
            kept.Add(count, draws ??= new(() => Draw(count)));
            if (kept.Count > MostKept)
            {
                kept.RemoveAt(0);
            }
        }

        return draws.Value;
    }

    private static double[] Draw(int count)
    {
        var random = SeededRandom.Xoshiro(1);
        var all = new double[Simulations * count];
        var one = new double[count];
        for (var simulation = 0; simulation < Simulations; simulation++)
        {
            Normal.Samples(random, one, 0, 1);
            var (block, lane) = Math.DivRem(simulation, Abreast);
            for (var index = 0; index < count; index++)
            {
                all[(((block * count) + index) * Abreast) + lane] = one[index];
            }
        }

        return all;
    }
}
