using CoVaR.Gpu.Measures;

namespace CoVaR.Gpu.Risk;

/// <summary>A measure averaged over a series' dates, and at its last.</summary>
internal sealed record Figures(DateSpan Dates, Estimate Average, Estimate Last);

/// <summary>What the ranking needs of a <see cref="RiskSeries"/>.</summary>
internal sealed record Contribution(
    string System,
    string Institution,
    QuantileModel Model,
    double Tau,
    IReadOnlyDictionary<string, Figures> ByMeasure
)
{
    public static Contribution Of(RiskSeries series)
    {
        static Figures FiguresOf(MeasureSeries measure) => new(measure.Averaged, measure.Average, measure.ByDate.Count == 0 ? measure.Average : measure.ByDate[^1]);
        var byMeasure = series.ByMeasure.ToDictionary(measure => measure.Key, measure => FiguresOf(measure.Value));
        return new Contribution(series.System, series.Institution, series.Model, series.Tau, byMeasure);
    }
}

/// <summary>Ranks institutions by a measure, on average and at the latest date.</summary>
internal static class Ranking
{
    /// <summary>Entries by system, model and τ in the order first met, and within those by average rank. A series that lacks the measure has none.</summary>
    public static IReadOnlyList<RankingEntry> Of(IEnumerable<Contribution> contributions, Measure measure, RankNoise? noise = null)
    {
        noise ??= new RankNoise();
        return
        [
            .. contributions
                .Where(own => own.ByMeasure.ContainsKey(measure.Name))
                .GroupBy(own => (own.System, own.Model, own.Tau))
                .SelectMany(rivals => Rank(rivals, measure, noise)),
        ];
    }

    private static IEnumerable<RankingEntry> Rank(IEnumerable<Contribution> rivals, Measure measure, RankNoise noise)
    {
        Contribution[] all = [.. rivals.OrderBy(own => own.Institution, StringComparer.Ordinal)];
        DateSpan DatesOf(Contribution own) => own.ByMeasure[measure.Name].Dates;
        var latest = all.Max(own => DatesOf(own).Last);
        var average = StandingsOf(all, measure, noise, figures => figures.Average);
        var last = StandingsOf(Array.FindAll(all, own => DatesOf(own).Last == latest), measure, noise, figures => figures.Last);
        var usual = all.CountBy(DatesOf).MaxBy(alike => (alike.Value, alike.Key.Count)).Key;
        RankingEntry EntryOf(Contribution own) =>
            new()
            {
                System = own.System,
                Institution = own.Institution,
                Model = own.Model,
                Tau = own.Tau,
                Average = average[own.Institution],
                CoversOtherDates = DatesOf(own) != usual,
                Last = last.GetValueOrDefault(own.Institution),
            };
        return all.Select(EntryOf).OrderBy(entry => entry.Average.Rank);
    }

    private static Dictionary<string, Standing> StandingsOf(Contribution[] rivals, Measure measure, RankNoise noise, Func<Figures, Estimate> pick)
    {
        var values = Array.ConvertAll(rivals, own => pick(own.ByMeasure[measure.Name]));
        return rivals
            .Zip(Standings.Of(values, measure.LargestIsWorst(rivals[0].Tau), noise))
            .ToDictionary(pair => pair.First.Institution, pair => pair.Second with { DeltaCovar = pick(pair.First.ByMeasure["delta_covar"]) });
    }
}
