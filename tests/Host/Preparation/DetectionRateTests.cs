using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;
using Xunit.Abstractions;

namespace CoVaR.Gpu.Host.Tests.Preparation;

/// <summary>
/// One fault at a random date in each of 1,000 simulated series, whose daily volatility is from 1% to 3%. The
/// thresholds come from real data, not from these. Each bound is what the check must deliver to be worth having.
/// </summary>
public class DetectionRateTests(ITestOutputHelper output)
{
    private const int Trials = 1000;
    private const int Length = 250;

    [Theory]
    [InlineData(1, 1 / 1.5, Length, 0.6)]
    [InlineData(1, 1 / 2.0, Length, 0.85)]
    [InlineData(1, 1 / 10.0, Length, 0.9)]
    [InlineData(1, 10, Length, 0.9)]
    [InlineData(1, 1 / 100.0, 3, 0.99)]
    [InlineData(1, 1.5, 1, 0.6)]
    [InlineData(1, 10, 1, 0.99)]
    [InlineData(5, 1 / 2.0, Length, 0.4)]
    [InlineData(5, 1 / 10.0, Length, 0.9)]
    [InlineData(5, 1 / 100.0, 3, 0.95)]
    public void Most_jumps_are_found_on_their_date(int step, double ratio, int lasting, double least)
    {
        var random = new Random(11);
        var found = Enumerable
            .Range(0, Trials)
            .Count(_ =>
            {
                var at = random.Next(15, Length - 15);
                var clean = Simulate(random, step);
                var faulty = clean with
                {
                    Values = clean.Values.With(at..Math.Min(Length, at + lasting), price => ratio * price),
                };
                return Check(faulty)
                    .Warnings.Any(warning => warning.Contains($"{clean.Dates[at]:O}", StringComparison.Ordinal));
            });

        output.WriteLine($"rate: step {step}, ratio {ratio:G3}, lasting {lasting}: {found} of {Trials}");
        Assert.InRange(found, least * Trials, Trials);
    }

    [Theory]
    [InlineData(1, 5, 0.9)]
    [InlineData(1, 20, 0.999)]
    [InlineData(5, 5, 0.99)]
    public void Padding_is_cut_where_it_starts(int step, int repeats, double least)
    {
        var random = new Random(12);
        var found = Enumerable
            .Range(0, Trials)
            .Count(_ =>
            {
                var clean = Simulate(random, step);
                var padded = clean with { Values = clean.Values.With(^repeats.., _ => clean.Values[^(repeats + 1)]) };
                var kept = Padding.Trim([padded], InputRole.Prices, new Remarks())[0].Observed().Values;
                return kept.Length <= Length - repeats && kept[^1] == padded.Values[^1];
            });

        output.WriteLine($"rate: step {step}, {repeats} repeats: {found} of {Trials}");
        Assert.InRange(found, least * Trials, Trials);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void Sound_series_seldom_raise_an_alarm(int step)
    {
        var random = new Random(13);

        var alarms = Enumerable.Range(0, Trials).Count(_ => Check(Simulate(random, step)).All.Count > 0);

        output.WriteLine($"rate: step {step}, sound: {alarms} of {Trials}");
        Assert.InRange(alarms, 0, 0.005 * Trials);
    }

    /// <summary>Prices in cents, every <paramref name="step"/> trading days.</summary>
    private static DatedSeries Simulate(Random random, int step)
    {
        var prices = Walks.Prices(
            Walks.Clustered(random, step * Length, deviation: 0.01 + (0.02 * random.NextDouble()))
        );
        var rows = Enumerable.Range(0, Length).Select(t => step * t).ToList();
        return new DatedSeries(
            "A",
            "simulated",
            [.. rows.Select(Walks.Weekday)],
            [.. rows.Select(t => Math.Round(prices[t], 2))]
        );
    }

    private static Remarks Check(DatedSeries prices)
    {
        var remarks = new Remarks();
        Padding.Trim([prices], InputRole.Prices, remarks);
        Padding.WarnOfStandstills([prices], InputRole.Prices, _ => true, remarks);
        SuspectJumps.CheckPrices([prices], _ => true, remarks);
        return remarks;
    }
}
