using CoVaR.Gpu.Workflows;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class MeasureOptionTests : IDisposable
{
    private static readonly string[] Further =
        ["covar_exceedance", "coes", "mes", "lrmes", "srisk", "delta_covar_money"];

    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void Every_measure_reaches_the_tables_the_record_and_the_terminal()
    {
        var output = work.Fit(
            "out", [.. work.Sizes(), .. work.Groups(), "--model", "static,volatility", "--measures", "all"]
        )
            .Succeeded()
            .Output;

        string[] all = ["var", "covar", "delta_covar", "beta", .. Further];
        IEnumerable<string> In(string table, string model) =>
            work.Table($"out/{table}.csv").Where(row => row["model"] == model).Select(row => row["measure"]).Distinct();
        Assert.Equal(all.Order(), In("measures", "volatility").Order());
        Assert.Equal(["var", "covar", "delta_covar", "delta_covar_money"], In("measures", "static"));
        Assert.Contains(work.Table("out/fits.csv"), row => row["equation"] == "covar_exceedance");
        var record = work.Record("out");
        Assert.Equal(all, record.Measures.Select(measure => measure.Name));
        Assert.Equal(["volatility"], record.Measures[3].DatedIn);
        Assert.Equal(
            [("static", false), ("volatility", true)], record.Models.Select(model => (model.Name, model.MovingBeta))
        );
        Assert.All(
            record.Measures.Skip(4), measure => Assert.Contains($"{measure.Label}: {measure.Description}", output)
        );
        Assert.All(output.Split('\n').Where(line => !line.Contains(work.Root, StringComparison.Ordinal)), line =>
            Assert.InRange(line.Length, 0, 120)
        );

        // The ranking holds each measure's mean over its dates, and its last value.
        var dated = work.Table("out/measures.csv").ToLookup(row => (row["institution"], row["model"], row["measure"]));
        foreach (var row in work.Table("out/ranking.csv").Where(row => row["model"] == "volatility"))
        {
            Assert.All(Further, measure =>
            {
                var own = dated[(row["institution"], "volatility", measure)];
                Assert.Equal(1, own.Average(date => date.Number("mean")) / row.Number(measure), 1e-4);
                Assert.Equal(own.Last()["adj_lower"], row[$"last_{measure}_adj_lower"]);
            });
        }
    }

    [Fact]
    public void Srisk_follows_from_lrmes_the_period_befores_size_and_the_capital_ratio_and_ranks_the_largest_first()
    {
        string[] options =
            ["--model", "volatility", "--measures", "lrmes", "--rank-by", "SRISK", "--capital-ratio", "0.1"];
        var output = work.Fit("out", [.. work.Sizes(), .. options, "--use", "none"]).Succeeded().Output;

        var ranking = work.Table("out/ranking.csv");
        Assert.Equal(["F0", "F1", "F2", "F3"], ranking.Select(row => row["institution"]));
        foreach (var (firm, row) in ranking.Index())
        {
            var kept = SizedMarket.Size(firm, work.Panel.Dates.Count - 2) * (1 - row.Number("last_lrmes"));
            Assert.Equal((0.1 * SizedMarket.Liabilities(firm)) - (0.9 * kept), row.Number("last_srisk"), 1e-2);
            Assert.Equal(("srisk", $"{firm + 1}"), (row["rank_by"], row["rank"]));
        }

        Assert.StartsWith("Average SRISK on SYS", output);
        Assert.Contains(work.Table("out/next_period.csv"), row => row["measure"] == "srisk");
    }

    [Fact]
    public void The_market_fall_enters_lrmes_as_a_power()
    {
        double Kept(string fall)
        {
            work.Fit(
                fall, "--model", "volatility", "--measures", "lrmes", "--market-fall", fall, "--institutions", "F0"
            )
                .Succeeded();
            return 1 - work.Table($"{fall}/ranking.csv")[0].Number("last_lrmes_map");
        }

        Assert.Equal(Math.Log(0.8) / Math.Log(0.5), Math.Log(Kept("0.2")) / Math.Log(Kept("0.5")), 1e-6);
    }

    [Theory]
    [InlineData("covar", "covar", "last_covar")]
    [InlineData("var", "var", "last_var")]
    public void A_standard_measure_that_is_ranked_by_gains_the_columns_that_it_lacked(
        string measure, string average, string last
    )
    {
        work.Fit("out", "--rank-by", measure).Succeeded();

        var ranking = work.Table("out/ranking.csv");
        Assert.Equal(ranking.Select(row => row.Number(average)).Order(), ranking.Select(row => row.Number(average)));
        Assert.Equal(ranking.OrderBy(row => row.Number(last)), ranking.OrderBy(row => row.Number("last_rank")));
        Assert.Equal(ranking[0].Header.Distinct(), ranking[0].Header);
    }

    [Fact]
    public void A_firm_without_the_ranked_measure_is_left_out_of_the_ranking_and_named()
    {
        var run = work.Fit("out", [.. work.Sizes(firms: 3), "--rank-by", "delta_covar_money", "--use", "none"])
            .Succeeded();
        Tool.Run("report", work["out"]).Succeeded();

        Assert.Equal(["F0", "F1", "F2"], work.Table("out/ranking.csv").Select(row => row["institution"]).Order());
        Assert.Contains(work.Table("out/measures.csv"), row => row["institution"] == "F3");
        Assert.Contains("F3, static at τ = 0.05: it has no delta_covar_money", run.Error);
        Assert.Contains("1 series with warnings", run.Output);
    }

    [Fact]
    public void The_systems_level_moves_its_own_fit_alone()
    {
        work.Fit("out", "--tau", "0.1", "--tau-system", "0.25", "--institutions", "F0").Succeeded();

        Assert.Equal(
            ["var 0.1", "median 0.5", "covar 0.25"],
            work.Table("out/fits.csv").Select(row => $"{row["equation"]} {row["tau"]}")
        );
    }

    [Theory]
    [InlineData("--model volatilty", "Did you mean 'volatility'?")]
    [InlineData("--measures sirsk", "Did you mean 'srisk'?")]
    [InlineData("--measures mes", "Use --model volatility")]
    [InlineData("--rank-by srisk --model volatility", "--size and --liabilities")]
    [InlineData("--market-fall 40", "--market-fall takes a number strictly between 0 and 1")]
    [InlineData("--pool yes", "Choose from: none, levels")]
    [InlineData("--size X0", "--size names 'X0', which is not a firm variable")]
    [InlineData("--as-of 2009-12-31", "before the first date that can be measured, 2010-01-01")]
    [InlineData("--as-of 2011-01-01 --dates last", "Leave out --dates last")]
    public void An_option_that_cannot_be_met_is_refused_with_the_reason(string options, string reason) =>
        work.Fit("out", options.Split(' ')).Refused(reason);

    [Theory]
    [InlineData("--model volatility --prior paper", "--prior has no effect without --model static or dynamic.")]
    [InlineData("--model volatility --horizon 52", "--horizon has no effect without --model dynamic.")]
    [InlineData("--model dynamic --prior-beta-mean 1", "--prior-beta-mean has no effect without --model static.")]
    [InlineData("--market-fall 0.3", "--market-fall has no effect without --measures lrmes or srisk.")]
    [InlineData("--model static,volatility --prior paper --measures lrmes --market-fall 0.3", null)]
    public void An_option_that_no_model_or_measure_uses_is_warned_of(string options, string? warning)
    {
        var error = work.Fit("out", [.. options.Split(' '), "--dry-run"]).Succeeded().Error;

        var warnings = error.Split('\n').Where(line => line.StartsWith("warning:", StringComparison.Ordinal));
        Assert.Equal(warning is null ? [] : [$"warning: {warning}"], warnings.Select(line => line.TrimEnd()));
    }

    [Fact]
    public void The_new_options_are_axes_and_sensitivity_follows_the_ranked_measure()
    {
        work.Sizes();
        var study = work.Study(
            "firm = 'balance.csv'",
            "size = 'CAP'",
            "use = 'none'",
            "rank-by = 'delta_covar_money'",
            "pool = ['none', 'levels']",
            "tau-system = [0.1, 0.2]"
        );

        var run = Tool.Run("run", study).Succeeded();

        Assert.Equal(["pool", "tau-system"], work.Record("out").Axes.Select(axis => axis.Name));
        var money = work.Table("out/ranking.csv")
            .Where(
                row => row["institution"] == "F0" && row["scenario"].StartsWith("pool=none", StringComparison.Ordinal)
            )
            .Select(row => row.Number("delta_covar_money"));
        var moves = work.Table("out/sensitivity.csv")
            .First(row => row["institution"] == "F0" && row["axis"] == "tau-system");
        Assert.Equal((money.Min(), money.Max()), (moves.Number("value_min"), moves.Number("value_max")));
        Assert.Contains("ΔCoVaR in money moves most for", run.Output);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Shards_and_a_resumed_run_give_the_plain_runs_bytes_with_further_measures(string format)
    {
        string[] options =
        [
            .. work.Sizes(),
            .. work.Groups(),
            .. "--model volatility --system others --measures all --rank-by mes --as-of 2011-06-01".Split(' '),
            "--format",
            format,
            "--institutions",
            "F0,F1,F2",
        ];
        work.Fit("plain", options).Succeeded();
        work.Fit("1", [.. options, "--shard", "1/2"]).Succeeded();
        work.Fit("2", [.. options, "--shard", "2/2"]).Succeeded();
        Tool.Run("merge", work["1"], work["2"], "--out", work["merged"], "--no-report").Succeeded();

        // A shard's parts are those of a whole run that was stopped there.
        RunRecordFile.Write(work["1"], work.Record("1") with { Shard = null, Finished = false });
        Assert.Contains("Resuming:", work.Fit("1", options).Succeeded().Error);

        work.AssertSameResults("plain", "merged");
        work.AssertSameResults("plain", "1");
        Assert.All(
            StudyResults.Open(work["merged"]).Rows("ranking"), row => Assert.NotNull(row.Number("last_srisk_sd"))
        );
    }

    [Fact]
    public void Ranks_from_parts_are_the_librarys_with_the_shared_error_left_out()
    {
        work.Fit("out", "--model", "volatility", "--rank-by", "covar", "--ess", "100").Succeeded();
        var settings = new FitSettings
        {
            Systems = ["SYS"],
            Models = [QuantileModel.Volatility],
            RankBy = "covar",
            Ess = 100,
        };

        var expected = Estimator.Fit(work.Panel, settings, new ComputeOptions { Backend = Backend.Cpu }).Ranking;

        Assert.All(expected, entry => Assert.True(entry.Last!.Value.SharedSd > 0));
        Assert.Equal(
            expected.Select(entry => entry.Last!.TopProbability),
            work.Table("out/ranking.csv").Select(row => row.Number("last_top_probability")),
            (first, second) => Math.Abs(first - second) < 1e-3
        );
    }

    [Fact]
    public void The_estimate_of_disk_follows_the_measures()
    {
        string[] line = work.Line("fit", "out", [.. work.Sizes(), "--model", "volatility", "--measures", "all"]);
        Tool.Run(line).Succeeded();
        var options = new Dictionary<string, string[]>();
        foreach (var (index, word) in line.Index().Where(word => word.Item.StartsWith("--", StringComparison.Ordinal)))
        {
            options[word[2..]] = word == "--no-report" ? [] : [line[index + 1]];
        }

        var estimate = Study.FromOptions("fit", options).Estimate();

        Assert.InRange(
            estimate.DiskBytes / work.Files("out").Sum(file => new FileInfo(work[$"out/{file}"]).Length), 0.75, 1.35
        );
        Assert.Equal(work.Table("out/fits.csv").Length, estimate.Fits);
    }
}
