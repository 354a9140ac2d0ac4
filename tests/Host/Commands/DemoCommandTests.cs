using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class DemoCommandTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_demo_works_with_no_arguments_every_time_and_says_that_it_is_simulated()
    {
        var first = ToolProcess.Run(work.Root, "demo").Succeeded();
        File.Delete(work["covar-demo/measures.csv"]);
        File.WriteAllText(work["covar-demo/input/state.csv"], "spoilt");
        var second = ToolProcess.Run(work.Root, "demo").Succeeded();

        Assert.Equal(first.Output, second.Output);
        Assert.StartsWith("SIMULATED DATA", first.Output);
        Assert.Contains("truth (rank)", first.Output);
        Assert.DoesNotContain("warning", first.Error);
        Assert.True(work.Record("covar-demo").Simulated);
        Assert.Contains("panels/1/imputed.csv", work.Record("covar-demo").Files);
    }

    [Fact]
    public void The_estimates_agree_with_the_stated_truth()
    {
        Demo("--tau", "0.1,0.9", "--model", "static").Succeeded();

        var truths = work.Table("out/truth.csv").ToDictionary(row => (row["institution"], row["tau"]));
        var ranking = work.Table("out/ranking.csv");
        Assert.Equal(16, ranking.Length);
        foreach (var quantity in new[] { "delta_covar", "var", "beta" })
        {
            // Errors in standard errors: their root mean square is near 1 if the truth is right.
            var errors = ranking.Select(row =>
                (row.Number(quantity) - truths[(row["institution"], row["tau"])].Number(quantity))
                * 3.92
                / (row.Number($"{quantity}_adj_upper") - row.Number($"{quantity}_adj_lower"))
            );
            Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.3, 1.7);
        }

        Assert.All(ranking, row => Assert.InRange(row.Number("rank") - truths[(row["institution"], row["tau"])].Number("rank"), -2, 2));
    }

    [Fact]
    public void Both_models_are_shown_beside_a_truth_that_their_intervals_cover()
    {
        var output = Demo().Succeeded().Output;

        Assert.Matches(@"(?s)static model.*truth \(rank\).*volatility model.*truth \(rank\)", output);
        var truths = work.Table("out/truth.csv")
            .ToDictionary(row => row["institution"], row => row.Number("delta_covar"));
        foreach (var model in work.Table("out/ranking.csv").GroupBy(row => row["model"]))
        {
            var covered = model.Count(row =>
                row.Number("delta_covar_adj_lower") < truths[row["institution"]]
                && truths[row["institution"]] < row.Number("delta_covar_adj_upper")
            );
            Assert.InRange(covered, 6, 8);
        }
    }

    [Fact]
    public void The_markets_volatility_clusters_and_is_exactly_that_of_the_state_file()
    {
        Demo("--model", "static", "--draws", "10", "--warmup", "10").Succeeded();

        var state = work.Table("out/input/state.csv");
        var moves = work.Table("out/input/returns.csv")
            .Skip(1)
            .Zip(state, (row, before) => row.Number("MARKET") - 0.1 + (0.2 * before.Number("SPREAD")))
            .ToList();
        var shocks = moves.Zip(state, (move, before) => 10 * move / before.Number("VOLATILITY")).ToList();
        static double Persistence(List<double> values) =>
            MathNet.Numerics.Statistics.Correlation.Pearson(
                values.Skip(1).Select(Math.Abs), values.SkipLast(1).Select(Math.Abs)
            );

        // Over 520 weeks a correlation has a standard error of 0.044, and a variance one of 0.062.
        Assert.InRange(Persistence(moves), 0.13, 1);
        Assert.InRange(Persistence(shocks), -0.13, 0.13);
        Assert.InRange(shocks.Average(shock => shock * shock), 0.81, 1.19);
    }

    [Fact]
    public void Fitting_the_demos_input_files_gives_the_demos_results()
    {
        Demo().Succeeded();
        work.Fit(
                "again",
                "--returns",
                work["out/input/returns.csv"],
                "--state",
                work["out/input/state.csv"],
                "--firm",
                work["out/input/firm.csv"],
                "--system",
                "MARKET",
                "--lag",
                "1",
                "--model",
                "static,volatility"
            )
            .Succeeded();

        Assert.Equal(File.ReadAllText(work["out/ranking.csv"]), File.ReadAllText(work["again/ranking.csv"]));
        Assert.False(ResultFolder.Open(work["again"]).Has(Tables.Truth));
    }

    [Fact]
    public void The_demo_never_replaces_real_results_unasked()
    {
        work.Fit("out").Succeeded();
        var before = work.Files("out");

        Demo().Refused("not a demo's");
        Assert.Equal(before, work.Files("out"));
    }

    [Fact]
    public void The_demo_never_replaces_a_users_input_file()
    {
        work.Write("out/input/state.csv", "mine");

        Demo("--overwrite").Refused("state.csv is in the way");
        Assert.Equal(["input/state.csv"], work.Files("out"));
    }

    private ChildProcess Demo(params string[] options) =>
        Tool.Run(["demo", "--out", work["out"], "--ess", "100", "--backend", "cpu", "--no-report", .. options]);
}
