using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Diagnostics;

/// <summary>Φ⁻¹((rank − 3/8)/(n + 1/4)). Ties have half ranks, so a score is named by twice its rank.</summary>
internal static class NormalScores
{
    private const int MostRemembered = 200;

    private static readonly ConcurrentDictionary<int, double[]> Known = [];

    public static double Of(int twiceRank, int draws) => Normal.InvCDF(0, 1, ((twiceRank / 2.0) - 0.375) / (draws + 0.25));

    /// <summary>The score of each twice-rank from 0 to 2·draws + 1. Those that no draw can have are 0.</summary>
    public static double[] Table(int draws)
    {
        if (Known.Count > MostRemembered)
        {
            Known.Clear();
        }

        return Known.GetOrAdd(draws, Build);
    }

    private static double[] Build(int draws)
    {
        var table = new double[(2 * draws) + 2];
        for (var twiceRank = 2; twiceRank <= draws; twiceRank++)
        {
            table[twiceRank] = Of(twiceRank, draws);
            table[(2 * draws) + 2 - twiceRank] = -table[twiceRank];
        }

        return table;
    }
}
