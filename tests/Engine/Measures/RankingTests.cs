using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Risk;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Tests.Measures;

public class RankingTests
{
    [Fact]
    public void The_chance_of_being_first_is_that_of_the_calibrated_intervals()
    {
        var ranking = Rank([Entry("far", 5), Entry("second", -1), Entry("first", -2)]);
        Assert.Equal(
            [("first", 1, 1, 2), ("second", 2, 1, 2), ("far", 3, 3, 3)],
            ranking.Select(entry => (entry.Institution, entry.Average.Rank, entry.Average.RankLower, entry.Average.RankUpper))
        );
        Assert.Equal(Normal.CDF(0, Math.Sqrt(2), 1), ranking[0].Average.TopProbability, 4 * 0.5 / Math.Sqrt(4000));
    }

    [Fact]
    public void In_the_upper_tail_the_most_positive_comes_first() =>
        Assert.Equal("high", Rank([Entry("low", 1) with { Tau = 0.95 }, Entry("high", 2) with { Tau = 0.95 }])[0].Institution);

    [Fact]
    public void An_institution_whose_data_end_early_has_no_place_at_the_last_date()
    {
        var ranking = Rank([Entry("failed", -9, new DateOnly(2008, 9, 12)), Entry("alive", -1)]);
        Assert.Null(ranking[0].Last);
        Assert.Equal([true, false], ranking.Select(entry => entry.CoversOtherDates));
        Assert.Equal((2, 1), (ranking[1].Average.Rank, ranking[1].Last!.Rank));
    }

    private static IReadOnlyList<RankingEntry> Rank(Contribution[] entries) => Ranking.Of(entries, new DeltaCovar());

    private static DateSpan To(DateOnly last) => new(new DateOnly(2004, 1, 2), last, (last.DayNumber - new DateOnly(2004, 1, 2).DayNumber) / 7);

    private static Contribution Entry(string institution, double mean, DateOnly? last = null)
    {
        var estimate = new Estimate
        {
            Mean = mean,
            Sd = 0.01,
            Calibrated = new Interval(mean - 1.96, mean + 1.96),
        };
        var figures = new Dictionary<string, Figures> { ["delta_covar"] = new(To(last ?? new DateOnly(2012, 12, 28)), estimate, estimate) };
        return new Contribution("SYS", institution, QuantileModel.Static, 0.05, figures);
    }
}
