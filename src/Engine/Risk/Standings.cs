namespace CoVaR.Gpu.Risk;

/// <summary>
/// Ranks estimates by their means. Rank intervals come from independent normal draws of each, as wide as its calibrated interval
/// or, without one, its posterior.
/// </summary>
internal static class Standings
{
    private const int Simulations = RankNoise.Simulations;
    private const int MostAtTop = 10;

    /// <summary>Each estimate's standing, in the order given. The most negative comes first unless <paramref name="largestIsWorst"/>.</summary>
    public static Standing[] Of(Estimate[] estimates, bool largestIsWorst, RankNoise noise)
    {
        var count = estimates.Length;
        var top = Math.Min(MostAtTop, (count + 3) / 4);
        var centres = Array.ConvertAll(estimates, estimate => largestIsWorst ? -estimate.Mean : estimate.Mean);
        var tally = new RankTally(centres, Array.ConvertAll(estimates, OwnSpreadOf), noise);
        var standings = new Standing[count];
        foreach (var (place, index) in Enumerable.Range(0, count).OrderBy(index => centres[index]).Index())
        {
            standings[index] = new Standing
            {
                Value = estimates[index],
                Rank = place + 1,
                RankLower = Math.Min(place + 1, RankAt(tally, index, 0.025)),
                RankUpper = Math.Max(place + 1, RankAt(tally, index, 0.975)),
                Top = top,
                TopProbability = ShareAmongFirst(tally, index, top),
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

    private static double ShareAmongFirst(RankTally tally, int estimate, int places)
    {
        var simulations = 0;
        for (var place = 0; place < places; place++)
        {
            simulations += tally.At(estimate, place);
        }

        return (double)simulations / Simulations;
    }

    private static int RankAt(RankTally tally, int estimate, double level)
    {
        var rank = 0;
        for (var seen = 0; seen < level * Simulations; rank++)
        {
            seen += tally.At(estimate, rank);
        }

        return rank;
    }
}
