using System.Globalization;
using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Host.Tests.Input;

/// <summary>Real prices with their headings taken away, so that only their behaviour is left.</summary>
public class RealQuoteTests
{
    [SkippableTheory]
    [InlineData("ariva_semicolon_SAP.csv", 1, ';')]
    [InlineData("cboe_VIX_History.csv", 1, ',')]
    [InlineData("investing_SP500.csv", 1, ',')]
    [InlineData("stooq_tsm_us_d.csv", 1, ',')]
    [InlineData("yahoo_null_GDAXI.csv", 1, ',')]
    [InlineData("yfinance_3row_GDAXI.csv", 3, ',')]
    public void A_providers_close_is_found_without_its_headings(string name, int headingRows, char separator)
    {
        var path = Needs.Shared($"data/providers/{name}");
        var lines = File.ReadAllLines(path);
        var heading = string.Join(separator, lines[0].Split(separator).Select((_, column) => $"x{column}"));
        var expected = Assert.Single(DataFile.Read(path, InputRole.Prices, new()).Series).Values;

        foreach (var role in new[] { InputRole.Prices, InputRole.State })
        {
            var file = Sample.Read(string.Join('\n', lines[headingRows..].Prepend(heading)), role);

            Assert.Equal(expected, Assert.Single(file.Series).Values);
            Assert.Empty(file.Remarks.Warnings);
        }
    }

    [SkippableTheory]
    [InlineData("banks/europe.csv")]
    [InlineData("banks/us_2023.csv")]
    [InlineData("financials/prices_daily.csv")]
    public void Real_banks_rebased_to_100_stay_separate(string name)
    {
        const int Days = 250;
        var random = new Random(1);
        var all = DataFile.Read(Needs.Shared($"data/{name}"), InputRole.Prices, new()).Series;
        for (var trial = 0; trial < 100; trial++)
        {
            var start = random.Next(all[0].Values.Length - Days);
            double[][] banks =
            [
                .. all.Select(series => series.Values[start..(start + Days)]).Where(prices => prices[0] > 0),
            ];
            random.Shuffle(banks);
            banks = banks[..Math.Min(banks.Length, 4 + random.Next(5))];
            var heading = string.Concat(
                banks.Select((_, bank) => string.Create(CultureInfo.InvariantCulture, $",bank {bank}"))
            );
            var text = SimulatedQuotes.Text($"date{heading}", Days, day =>
                banks.Select(prices => Math.Round(100 * prices[day] / prices[0], 2))
            );

            Assert.True(banks.Length == Sample.Read(text, InputRole.Prices).Series.Count, $"Trial {trial}");
        }
    }
}
