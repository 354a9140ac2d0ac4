namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class DistressBacktestTests : IDisposable
{
    private readonly Workspace work = new(Panels.Simulated(dates: 300, firms: 2));

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_rates_in_distress_follow_from_the_forecasts_for_every_forecaster()
    {
        const string Options =
            "--model static,volatility --benchmark garch --measures covar_exceedance --tau 0.125 --refit 75";

        var output = Tool.Run(work.Line("backtest", "out", Options.Split(' '))).Succeeded().Output;

        var hits = work.Table("out/forecasts.csv")
            .ToLookup(
                row => (row["institution"], row["model"], row["equation"]),
                row => row.Number("realised") < row.Number("forecast")
            );
        var scores = work.Table("out/backtest.csv").Where(row => row["equation"] != "var").ToList();
        Assert.Equal(["static", "volatility", "garch", "historical"], scores.Select(row => row["model"]).Distinct());
        foreach (var row in scores)
        {
            var inDistress = hits[(row["institution"], row["model"], row["equation"])]
                .Zip(hits[(row["institution"], row["model"], "var")])
                .Where(date => date.Second)
                .ToList();
            Assert.Equal(inDistress.Count, row.Number("distress_forecasts"));
            Assert.Equal(inDistress.Average(date => date.First ? 1.0 : 0), row.Number("distress_hit_rate"), 1e-8);
            Assert.InRange(row.Number("distress_p"), 0, 1);
            Assert.Equal(row["equation"] == "covar_exceedance", row["calibration_p"] != "");
        }

        Assert.DoesNotContain(work.Table("out/diebold_mariano.csv"), row => row["equation"] == "covar_exceedance");
        Assert.Equal(2 * 3 * 2, work.Table("out/fissler_hoga.csv").Length);
        var pooled = scores.FindAll(row => (row["model"], row["equation"]) == ("garch", "covar"));
        var rate = pooled.Sum(row => row.Number("distress_hit_rate") * row.Number("distress_forecasts"))
            / pooled.Sum(row => row.Number("distress_forecasts"));
        Assert.Matches(FormattableString.Invariant($@"covar +0.125 +garch +300 +\S+% +{100 * rate:0.0}%"), output);
        Assert.Contains("beats garch", output);
        Assert.All(output.Split('\n').SkipLast(2), line => Assert.InRange(line.Length, 0, 120));
    }

    [Fact]
    public void A_backtest_without_the_benchmark_is_not_taken_for_one_with_it()
    {
        Tool.Run(work.Line("backtest", "out", "--refit", "150")).Succeeded();

        Tool.Run(work.Line("backtest", "out", "--refit", "150", "--benchmark", "garch"))
            .Refused("its --benchmark is none, not garch");
    }
}
