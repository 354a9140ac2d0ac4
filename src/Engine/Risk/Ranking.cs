using CoVaR.Gpu.Measures;

namespace CoVaR.Gpu.Risk;

/// <summary>A measure averaged over a series' dates, and at its last.</summary>
internal sealed record Figures(Estimate Average, Estimate Last);

/// <summary>What the ranking needs of a <see cref="RiskSeries"/>.</summary>
internal sealed record Contribution(
    string System,
    string Institution,
    QuantileModel Model,
    double Tau,
    DateSpan Dates,
    IReadOnlyDictionary<string, Figures> ByMeasure
)
{
    public static Contribution Of(RiskSeries series)
    {
        static Figures FiguresOf(MeasureSeries measure) => new(measure.Average, measure.ByDate.Count == 0 ? measure.Average : measure.ByDate[^1]);
        var byMeasure = series.ByMeasure.ToDictionary(measure => measure.Key, measure => FiguresOf(measure.Value));
        return new Contribution(series.System, series.Institution, series.Model, series.Tau, series.Averaged, byMeasure);
    }
}

/// <summary>Ranks institutions by a measure, on average and at the latest date.</summary>
internal static class Ranking
{
    /// <summary>Entries by system, model and τ in the order first met, and within those by average rank.</summary>
    public static IReadOnlyList<RankingEntry> Of(IEnumerable<Contribution> contributions, Measure measure) =>
        [.. contributions.GroupBy(own => (own.System, own.Model, own.Tau)).SelectMany(rivals => Rank(rivals, measure))];

    private static IEnumerable<RankingEntry> Rank(IEnumerable<Contribution> rivals, Measure measure)
    {
        Contribution[] all = [.. rivals.OrderBy(own => own.Institution, StringComparer.Ordinal)];
        var latest = all.Max(own => own.Dates.Last);
        var average = StandingsOf(all, measure, figures => figures.Average);
        var last = StandingsOf(Array.FindAll(all, own => own.Dates.Last == latest), measure, figures => figures.Last);
        var usual = all.CountBy(own => own.Dates).MaxBy(alike => (alike.Value, alike.Key.Count)).Key;
        RankingEntry EntryOf(Contribution own) =>
            new()
            {
                System = own.System,
                Institution = own.Institution,
                Model = own.Model,
                Tau = own.Tau,
                Average = average[own.Institution],
                CoversOtherDates = own.Dates != usual,
                Last = last.GetValueOrDefault(own.Institution),
            };
        return all.Select(EntryOf).OrderBy(entry => entry.Average.Rank);
    }

    private static Dictionary<string, Standing> StandingsOf(Contribution[] rivals, Measure measure, Func<Figures, Estimate> pick)
    {
        var values = Array.ConvertAll(rivals, own => pick(own.ByMeasure[measure.Name]));
        return rivals
            .Zip(Standings.Of(values, measure.LargestIsWorst(rivals[0].Tau)))
            .ToDictionary(pair => pair.First.Institution, pair => pair.Second with { DeltaCovar = pick(pair.First.ByMeasure["delta_covar"]) });
    }
}
