using System.Text;

namespace CoVaR.Gpu.Host.Tests.Studies;

public sealed class StudyTests : IDisposable
{
    private readonly Workspace work = new(Panels.Simulated(dates: 120, firms: 3));

    public void Dispose() => work.Dispose();

    [Fact]
    public void Each_scenario_gives_what_fit_gives_with_the_same_options()
    {
        Tool.Run(
                "run",
                work.Study(
                    "prior = ['scaled', 'paper']",
                    "use = [['X0', 'X1'], ['X1']]",
                    "[axes.period]",
                    "whole = {}",
                    "late = { from = 2010-06-04, lag = 1 }"
                )
            )
            .Succeeded();
        work.Fit("one", "--prior", "paper", "--use", "X1", "--from", "2010-06-04", "--lag", "1").Succeeded();

        const string Scenario = "prior=paper use=X1 period=late";
        foreach (var table in new[] { "fits", "parameters", "measures", "ranking", "next_period" })
        {
            Assert.Equal(
                File.ReadLines(work[$"one/{table}.csv"]).Skip(1).Select(line => Scenario + line["base".Length..]),
                File.ReadLines(work[$"out/{table}.csv"]).Where(line => line.StartsWith(Scenario + ",", StringComparison.Ordinal))
            );
        }

        var scenario = work.Record("out").Scenarios[^1];
        Assert.Equal((Scenario, 1, "panels/4"), (scenario.Name, (int)scenario.Settings["lag"]!, scenario.Panel));
        Assert.Equal(File.ReadAllText(work["one/panels/1/state.csv"]), File.ReadAllText(work["out/panels/4/state.csv"]));
        Assert.Equal(
            ["prior paper", "use X1", "period late"],
            work.Table("out/scenarios.csv").Where(row => row["scenario"] == Scenario).Select(row => $"{row["axis"]} {row["value"]}")
        );
    }

    [Fact]
    public void A_fit_that_several_scenarios_need_runs_once()
    {
        // The prior of β bears on the covar equation alone: for each firm, one var, one median and three covar fits.
        var study = work.Study("prior-beta-variance = [0.01, 1, 100]", "save-draws = 'csv'");

        Assert.Contains("Fits:         15\n", Tool.Run("run", study, "--dry-run").Succeeded().Output.ReplaceLineEndings("\n"));
        Assert.False(Path.Exists(work["out"]));
        Tool.Run("run", study).Succeeded();

        Assert.Equal(27, work.Table("out/fits.csv").Length);
        Assert.Equal(15, work.Files("out/draws").Length);
    }

    [Fact]
    public void The_dry_run_foretells_the_disk_within_a_factor_of_two()
    {
        var study = work.Study("tau = '0.1:0.5:0.05'", "seed = [1, 2, 3, 4]", "system = 'all'", "warmup = 20", "draws = 10");
        var foretold = Tool.Run("run", study, "--dry-run")
            .Succeeded()
            .Output.Split('\n')
            .Single(line => line.StartsWith("Disk:", StringComparison.Ordinal))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Tool.Run("run", study).Succeeded();

        Assert.Equal("MB,", foretold[2]);
        Assert.InRange(1e6 * int.Parse(foretold[1], null) / work.Files("out").Sum(file => new FileInfo(work[$"out/{file}"]).Length), 0.5, 2);
    }

    [Fact]
    public void Sensitivity_is_the_range_of_the_ranking_along_one_axis_with_the_others_held()
    {
        var run = Tool.Run("run", work.Study("lag = [0, 1, 2]", "tau = [[0.1], [0.25]]", "dates = 'last'")).Succeeded();

        var (ranking, sensitivity) = (work.Table("out/ranking.csv"), work.Table("out/sensitivity.csv"));
        Assert.Equal((3 * 2) + (3 * 3), sensitivity.Length);
        Assert.All(sensitivity, row =>
        {
            var held = row["scenario"].Split(' ').Single(choice => !choice.StartsWith(row["axis"], StringComparison.Ordinal));
            var along = ranking.Where(other => other["institution"] == row["institution"] && other["scenario"].Split(' ').Contains(held)).ToList();
            Assert.Equal((along[0]["scenario"], along.Count), (row["scenario"], (int)row.Number("alternatives")));
            Assert.All(["beta", "delta_covar", "rank"], name =>
                Assert.Equal(
                    (along[0].Number(name), along.Min(other => other.Number(name)), along.Max(other => other.Number(name))),
                    (row.Number(name), row.Number($"{name}_min"), row.Number($"{name}_max"))
                )
            );
        });
        Assert.Contains("Sensitivity over 6 scenarios", run.Output);
    }

    [Theory]
    [InlineData("tau = [0.05, 0.1]", "")]
    [InlineData("use = ['X0', 'X1']", "")]
    [InlineData("model = 'static,dynamic'", "")]
    [InlineData("seed = [7]", "")]
    [InlineData("max_sweeps = 1_000_000", "")]
    [InlineData("state = ['st*.csv']", "")]
    [InlineData("model = ['static', 'dynamic']", "model=static|model=dynamic")]
    [InlineData("tau = [[0.05, 0.1], 0.2]", "tau=0.05+0.1|tau=0.2")]
    [InlineData("use = ['X0,X1', 'X0']", "use=X0+X1|use=X0")]
    [InlineData("use = ['all', 'none']", "use=all|use=none")]
    [InlineData("use = [[], ['X0']]", "use=none|use=X0")]
    [InlineData("state = [[], ['state.csv']]", "state=none|state=state.csv")]
    [InlineData("horizon = ['default', 'estimate', 52]", "horizon=default|horizon=estimate|horizon=52")]
    [InlineData("from = [2010-01-01, '2010-06-01']", "from=2010-01-01|from=2010-06-01")]
    [InlineData("prior-variance = [1e2, inf]", "prior-variance=1e2|prior-variance=inf")]
    [InlineData("rearrange = [false, true]", "rearrange=false|rearrange=true")]
    [InlineData("[axes.m.a]\n[axes.m.'b c']\nmodel = ['static', 'dynamic']", "m=a|m=b c")]
    [InlineData("axes.p.a.lag = 1\naxes.p.b.lag = 2\nseed = [1, 2]", "p=a seed=1|p=a seed=2|p=b seed=1|p=b seed=2")]
    public void Lists_of_alternatives_become_scenarios_and_other_lists_do_not(string lines, string expected) =>
        Assert.Equal(expected, Scenarios(work.Study(lines.Split('\n'))));

    [Fact]
    public void The_command_line_replaces_a_value_or_an_axis()
    {
        var study = work.Study("lag = [0, 1]", "seed = [1, 2]", "[axes.period]", "whole = {}", "late = { from = 2010-06-04 }");

        Assert.Equal("seed=1 period=whole|seed=1 period=late|seed=2 period=whole|seed=2 period=late", Scenarios(study, "--lag", "3"));
        Tool.Run("run", study, "--from", "2010-02-05").Refused("the axis 'period' sets from");
    }

    [Theory]
    [InlineData("horizn = 52", "line 1: 'horizn' is not an option of 'covar fit'. Did you mean 'horizon'?")]
    [InlineData("\nlag = [0, -1]", "line 2: --lag takes a whole number")]
    [InlineData("lag = 1.5", "line 1: --lag takes a whole number")]
    [InlineData("prior = ['scaled', 'papre']", "line 1: --prior cannot be 'papre'. Did you mean 'paper'?")]
    [InlineData("system = 'SYSS'", "line 1: The system 'SYSS'")]
    [InlineData("state = 'missing.csv'", "line 1: ")]
    [InlineData("state = 'none*.csv'", "line 1: No file matches")]
    [InlineData("state = \"data\\new.csv\"", "'single quotes'")]
    [InlineData("state = \"C:\\data\\x.csv\"", "'single quotes'")]
    [InlineData("prior = paper", "Text needs quotes")]
    [InlineData("prior = “paper”", "curly quotes")]
    [InlineData("tau = 0,05", "line 1, column")]
    [InlineData("lag = 1\nlag = 2", "line 2")]
    [InlineData("max-sweeps = 200\nmax_sweeps = 300", "line 2: max-sweeps is set twice")]
    [InlineData("lag = []", "line 1: lag has an empty list")]
    [InlineData("lag = [[0, 1], [2]]", "line 1: lag takes one value here")]
    [InlineData("lag = [1, 1]", "line 1: lag lists '1' twice")]
    [InlineData("rearrange = 'yes'", "true or false")]
    [InlineData("format = ['csv', 'parquet']", "format holds for the whole run")]
    [InlineData("[prior]\nvariance = 1", "prior takes one value here, not a table")]
    [InlineData("[axes]\nlag = [0, 1]", "Write an axis as [axes.NAME]")]
    [InlineData("[[scenario]]\nlag = 1", "no [[...]] tables")]
    [InlineData("[axes.p]\na = { fromm = 2010-01-01 }", "Did you mean 'from'?")]
    [InlineData("lag = [0, 1]\n[axes.p]\na = { lag = 2 }", "both set lag")]
    [InlineData("from = [2010-01-01, 2012-01-01]\nto = 2011-01-01", "--from 2012-01-01 is after --to")]
    public void A_mistake_is_named_with_its_place_and_nothing_is_written(string lines, string expected)
    {
        Tool.Run("run", work.Study(lines.Split('\n'))).Refused("study.toml", expected);

        Assert.False(Path.Exists(work["out"]));
    }

    [Fact]
    public void A_study_too_large_or_too_deep_is_refused()
    {
        var many = $"[{string.Join(", ", Enumerable.Range(1, 101))}]";

        Tool.Run("run", work.Study($"seed = {many}", $"thin = {many}")).Refused("10201 scenarios");
        Tool.Run("run", work.Study($"seed = {new string('[', 100_000)}{new string(']', 100_000)}")).Refused("study.toml");
    }

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    public void A_study_reads_the_same_however_an_editor_saved_it(string encoding, string lineEnd)
    {
        var study = work.Study("# τ and ΔCoVaR", "[axes.'période']", "a = {}", "b = { lag = 1 }");
        File.WriteAllText(study, File.ReadAllText(study).Replace("\n", lineEnd, StringComparison.Ordinal), Encoding.GetEncoding(encoding));

        Assert.Equal("période=a|période=b", Scenarios(study));
    }

    [Fact]
    public void A_stray_byte_in_a_comment_does_no_harm()
    {
        var study = work.Study("# τ and ΔCoVaR", "lag = [0, 1]");
        File.WriteAllBytes(study, [(byte)'#', 0xE9, .. File.ReadAllBytes(study)]);

        Assert.Equal("lag=0|lag=1", Scenarios(study));
    }

    [Fact]
    public void A_damaged_study_gives_a_plan_or_a_clear_error_and_never_a_crash()
    {
        var study = work.Study("lag = [0, 1]", "use = [['X0'], 'all']", "[axes.p]", "a = {}", "b = { from = 2010-06-04, prior-mean = 1e-1 }");
        var (text, random) = (File.ReadAllText(study), new Random(1));
        const string Marks = "[]{}=.,'\"\\\n#-_0x";

        var exitCodes = Enumerable
            .Range(0, 400)
            .Select(_ =>
            {
                var place = random.Next(text.Length - 3);
                File.WriteAllText(
                    study,
                    text.Remove(place, random.Next(3)).Insert(place, random.Next(3) == 0 ? "" : $"{Marks[random.Next(Marks.Length)]}")
                );
                return Tool.Run("run", study, "--dry-run").ExitCode;
            });

        Assert.Equal([0, 2], exitCodes.Distinct().Order());
    }

    private static string Scenarios(string study, params string[] options) =>
        string.Join(
            '|',
            Tool.Run(["run", study, "--dry-run", .. options])
                .Succeeded()
                .Output.Split('\n')
                .Where(line => line.StartsWith("  ", StringComparison.Ordinal))
                .Select(line => line.Trim())
        );
}
