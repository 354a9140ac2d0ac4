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
        Demo("--tau", "0.1,0.9").Succeeded();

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
                "1"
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
