using CoVaR.Gpu.Numerics;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Risk;

/// <summary>
/// Ranks estimates by their means. Rank intervals come from independent normal draws of each, as wide as its calibrated interval
/// or, without one, its posterior.
/// </summary>
internal static class Standings
{
    private const int Simulations = 4000;
    private const int MostAtTop = 10;

    /// <summary>Each estimate's standing, in the order given. The most negative comes first unless <paramref name="largestIsWorst"/>.</summary>
    public static Standing[] Of(Estimate[] estimates, bool largestIsWorst)
    {
        var count = estimates.Length;
        var top = Math.Min(MostAtTop, (count + 3) / 4);
        var centres = Array.ConvertAll(estimates, estimate => largestIsWorst ? -estimate.Mean : estimate.Mean);
        var tallies = Tally(centres, Array.ConvertAll(estimates, OwnSpreadOf));
        var standings = new Standing[count];
        foreach (var (place, index) in Enumerable.Range(0, count).OrderBy(index => centres[index]).Index())
        {
            standings[index] = new Standing
            {
                Value = estimates[index],
                Rank = place + 1,
                RankLower = Math.Min(place + 1, RankAt(tallies[index], 0.025)),
                RankUpper = Math.Max(place + 1, RankAt(tallies[index], 0.975)),
                Top = top,
                TopProbability = (double)tallies[index].Take(top).Sum() / Simulations,
            };
        }

        return standings;
    }

    /// <summary>The sd of a normal with the estimate's interval, less the error that all institutions share.</summary>
    public static double OwnSpreadOf(Estimate estimate)
    {
        var spread = estimate.Calibrated is { } interval ? (interval.Upper - interval.Lower) / (2 * 1.96) : estimate.Sd;
        return estimate.SharedSd == 0 ? spread : Math.Sqrt(Math.Max(0, (spread * spread) - (estimate.SharedSd * estimate.SharedSd)));
    }

    /// <summary>For each estimate, how often it takes each place.</summary>
    private static int[][] Tally(double[] centres, double[] spreads)
    {
        var count = centres.Length;
        var tallies = Array.ConvertAll(centres, _ => new int[count]);
        var random = SeededRandom.Xoshiro(1);
        var values = new double[count];
        var order = new int[count];
        for (var simulation = 0; simulation < Simulations; simulation++)
        {
            Normal.Samples(random, values, 0, 1);
            for (var index = 0; index < count; index++)
            {
                // The floor on the spread breaks exact ties at random.
                values[index] = centres[index] + (Math.Max(spreads[index], 1e-200) * values[index]);
                order[index] = index;
            }

            Array.Sort(values, order);
            for (var place = 0; place < count; place++)
            {
                tallies[order[place]][place]++;
            }
        }

        return tallies;
    }

    private static int RankAt(int[] tally, double level)
    {
        var rank = 0;
        for (var seen = 0; seen < level * Simulations; rank++)
        {
            seen += tally[rank];
        }

        return rank;
    }
}
