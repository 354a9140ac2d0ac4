using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace CoVaR.Gpu.Measures;

/// <summary>What the ranking needs of a <see cref="RiskSeries"/>.</summary>
internal sealed record Contribution(
    string System,
    string Institution,
    QuantileModel Model,
    double Tau,
    Estimate Average,
    DateOnly LastDate,
    Estimate Last
)
{
    public static Contribution Of(RiskSeries series) =>
        new(
            series.System,
            series.Institution,
            series.Model,
            series.Tau,
            series.AverageDeltaCovar,
            series.Measures[^1].Date,
            series.Measures[^1].DeltaCovar
        );
}

/// <summary>
/// Ranks institutions by ΔCoVaR: the most negative first, or above τ = 0.5 the most positive. Rank intervals come from
/// independent normal draws of each ΔCoVaR, as wide as its calibrated interval or, without one, its posterior.
/// </summary>
internal static class Ranking
{
    private const int Simulations = 4000;
    private const int MostAtTop = 10;

    /// <summary>Entries by system, model and τ in the order first met, and within those by average rank.</summary>
    public static IReadOnlyList<RankingEntry> Of(IEnumerable<Contribution> contributions) =>
        [
            .. contributions
                .GroupBy(contribution => (contribution.System, contribution.Model, contribution.Tau))
                .SelectMany(group =>
                {
                    Contribution[] all = [.. group.OrderBy(contribution => contribution.Institution, StringComparer.Ordinal)];
                    var latest = all.Max(contribution => contribution.LastDate);
                    var current = Array.FindAll(all, contribution => contribution.LastDate == latest);
                    var sign = group.Key.Tau > 0.5 ? -1 : 1;
                    var average = Standings(Array.ConvertAll(all, contribution => contribution.Average), sign);
                    var last = current
                        .Zip(Standings(Array.ConvertAll(current, contribution => contribution.Last), sign))
                        .ToDictionary(pair => pair.First.Institution, pair => pair.Second);
                    return all.Select(
                            (contribution, index) =>
                                new RankingEntry
                                {
                                    System = contribution.System,
                                    Institution = contribution.Institution,
                                    Model = contribution.Model,
                                    Tau = contribution.Tau,
                                    Average = average[index],
                                    Last = last.GetValueOrDefault(contribution.Institution),
                                }
                        )
                        .OrderBy(entry => entry.Average.Rank);
                }),
        ];

    private static Standing[] Standings(Estimate[] estimates, int sign)
    {
        var count = estimates.Length;
        var top = Math.Min(MostAtTop, (count + 3) / 4);
        var spreads = Array.ConvertAll(estimates, estimate =>
            estimate.Calibrated is { } interval ? (interval.Upper - interval.Lower) / (2 * 1.96) : estimate.Sd
        );
        var tallies = Array.ConvertAll(estimates, _ => new int[count]);
        var (random, values, order) = (new Xoshiro256StarStar(1, threadSafe: false), new double[count], new int[count]);
        for (var simulation = 0; simulation < Simulations; simulation++)
        {
            Normal.Samples(random, values, 0, 1);
            for (var index = 0; index < count; index++)
            {
                // The floor on the spread breaks exact ties at random.
                (values[index], order[index]) = ((sign * estimates[index].Mean) + (Math.Max(spreads[index], 1e-200) * values[index]), index);
            }

            Array.Sort(values, order);
            for (var place = 0; place < count; place++)
            {
                tallies[order[place]][place]++;
            }
        }

        var standings = new Standing[count];
        foreach (var (place, index) in Enumerable.Range(0, count).OrderBy(index => sign * estimates[index].Mean).Index())
        {
            standings[index] = new Standing
            {
                DeltaCovar = estimates[index],
                Rank = place + 1,
                RankLower = Math.Min(place + 1, RankAt(tallies[index], 0.025)),
                RankUpper = Math.Max(place + 1, RankAt(tallies[index], 0.975)),
                Top = top,
                TopProbability = (double)tallies[index].Take(top).Sum() / Simulations,
            };
        }

        return standings;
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
