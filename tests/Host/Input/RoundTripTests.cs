using CoVaR.Gpu.Host.Tests.Preparation;

namespace CoVaR.Gpu.Host.Tests.Input;

public class RoundTripTests
{
    [Theory]
    [InlineData(0, "a file a stock")]
    [InlineData(1, "wide")]
    [InlineData(2, "long")]
    [InlineData(3, "side by side")]
    [InlineData(4, "dates across")]
    [InlineData(5, "above another table")]
    public void A_known_panel_comes_back_from_any_layout_language_and_format(int layout, string description)
    {
        for (var seed = 0; seed < 40; seed++)
        {
            using var scratch = new ScratchFolder();
            var writer = new PanelWriter(new Random((1000 * layout) + seed));
            var files = writer.Write(scratch, layout);

            var problem = Record.Exception(() => AssertSame(writer.Closes, Loaded.From(["--prices", .. files])));

            if (problem is not null)
            {
                var start = files[0].EndsWith(".csv", StringComparison.Ordinal)
                    ? File.ReadLines(files[0]).Take(6)
                    : files;
                Assert.Fail($"{description}, seed {seed}:\n{string.Join('\n', start)}\n{problem}");
            }
        }
    }

    private static void AssertSame(Dictionary<string, double[]> closes, Loaded loaded)
    {
        Assert.Equal(closes.Keys.Order(), loaded.Names.Order());
        Assert.Equal(
            Enumerable.Range(1, closes.First().Value.Length - 1).Select(SimulatedQuotes.Day),
            loaded.Panel.Dates
        );
        foreach (var (name, prices) in closes)
        {
            SampleFiles.AssertClose(
                prices.Zip(prices.Skip(1), (before, after) => 100 * Math.Log(after / before)),
                loaded.Returns(name)
            );
        }
    }
}
