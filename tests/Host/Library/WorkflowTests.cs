using System.Globalization;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Tests.Library;

/// <summary>Uses only the public types of CoVaR.Gpu.Workflows.</summary>
public sealed class WorkflowTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_study_from_options_writes_the_tools_bytes_whatever_the_callers_culture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.NumberFormat.NumberDecimalSeparator = ",";
        culture.NumberFormat.NumberGroupSeparator = ".";
        culture.NumberFormat.NegativeSign = "\u2212";
        var options = Options();
        options["tau"] = ["0.025,0.1"];
        options["prior_mean"] = ["-0.5"];
        options["save-draws"] = ["csv"];
        var usual = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = culture;
            Study.FromOptions("fit", options).Run().WriteReport();
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }

        var line = work.Line("fit", "tool", "--tau", "0.025,0.1", "--prior-mean", "-0.5", "--save-draws", "csv");
        ToolProcess.Run(work.Root, [.. line.Where(word => word != "--no-report")]).Succeeded();
        work.AssertSameResults("tool", "out");
    }

    [Fact]
    public void A_cancelled_study_resumes_with_a_notice_and_counts_only_the_fits_that_are_left()
    {
        using var many = new Workspace(Panels.Simulated(dates: 100, firms: 24));
        var study = Study.FromFile(many.Study("threads = 1"));
        using var source = new CancellationTokenSource();
        var stopHalfWay = new Watcher(progress => progress.FitsDone == progress.Fits / 2, source.Cancel);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            study.Run(progress: stopHalfWay, cancellation: source.Token)
        );
        Assert.False(study.IsFinished());
        var left = 24 - many.Files("out/parts").Length;
        var notices = new List<Notice>();
        var watcher = new Watcher(_ => false, () => { });

        var results = study.Run(notices.Add, watcher);

        Assert.Contains(notices, notice => notice.Code == "resuming");
        Assert.Equal(new RunProgress(3 * left, 3 * left), watcher.Last);
        Assert.Equal(study.Estimate().Fits, results.Statuses.Values.Sum());
        Assert.True(study.IsFinished());
    }

    [Fact]
    public void A_study_that_is_cancelled_beforehand_overwrites_nothing()
    {
        var study = Study.FromOptions("fit", Options());
        study.Run();

        var again = study.Into(study.Folder, overwrite: true);

        Assert.ThrowsAny<OperationCanceledException>(() =>
            again.Run(cancellation: new CancellationToken(canceled: true))
        );
        Assert.True(study.IsFinished());
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Merged_shards_give_rows_that_can_be_kept_and_that_hold_what_the_engine_estimates(string format)
    {
        var options = Options();
        options["format"] = [format];
        var study = Study.FromOptions("fit", options);
        string[] shards = [study.Into(work["a"], "1/2").Run().Folder, study.Into(work["b"], "2/2").Run().Folder];

        var merged = StudyResults.Merge(
            shards,
            new Dictionary<string, string[]> { ["out"] = [work["merged"]], ["no-report"] = [] }
        );

        var settings = new FitSettings { Systems = ["SYS"], Ess = 100 };
        var expected = Estimator
            .Fit(PreparedData.Read(options).Panel, settings, new() { Backend = Backend.Cpu })
            .Ranking;
        var rows = merged.Rows("ranking").ToList();
        Assert.Equal(expected.Select(entry => entry.Institution), rows.Select(row => row.Text("institution")));
        Assert.Equal(expected[0].Average.DeltaCovar.Mean, rows[0].Number("delta_covar")!.Value, 1e-7);
        Assert.Equal((1, work.Panel.Dates[^1]), (rows[0].Number("rank"), rows[0].Date("last_date")));
        Assert.Empty(merged.Rows("forecasts"));
        Assert.Null(merged.Report);
        Assert.Equal("unknown-table", Assert.Throws<InputException>(() => merged.Rows("rankings")).Code);
        Assert.Equal("unknown-column", Assert.Throws<InputException>(() => rows[0].Number("delta")).Code);
        Assert.Equal("unreadable-cell", Assert.Throws<InputException>(() => rows[0].Number("institution")).Code);
        File.Delete(merged.Tables["ranking"]);
        Assert.Equal("result-file-gone", Assert.Throws<InputException>(() => merged.Rows("ranking")).Code);
    }

    [Theory]
    [InlineData("lagg", "1", "unknown-option", null)]
    [InlineData("refit", "2", "unknown-option", null)]
    [InlineData("lag", null, "bad-option-value", "lag")]
    [InlineData("lag", "500", "bad-option-value", "lag")]
    [InlineData("no_report", "true", "repeated-option", "no-report")]
    [InlineData("dry-run", null, "dry-run", "dry-run")]
    public void A_bad_option_is_refused_with_its_code_and_name(string name, string? value, string code, string? setting)
    {
        var options = Options();
        options[name] = value is null ? [] : [value];

        var refusal = Assert.Throws<InputException>(() => Study.FromOptions("fit", options).Run());

        Assert.Equal((code, setting), (refusal.Code, refusal.Setting));
        Assert.False(Path.Exists(work["out"]));
    }

    [Theory]
    [InlineData("max-sweeps = 99", "max-sweeps")]
    [InlineData("lag = 500", "lag")]
    [InlineData("institutions = ['F0', 'G1']", "institutions")]
    [InlineData("firm = 'missing.csv'", "firm")]
    [InlineData("use = 'X9'", "use")]
    [InlineData("derive = 'Y=X0+'", "derive")]
    public void An_error_in_a_study_is_placed_on_the_line_of_its_setting(string line, string setting)
    {
        var study = work.Study("seed = [1, 2]", line);

        var refusal = Assert.Throws<InputException>(() => Study.FromFile(study));

        Assert.Equal(setting, refusal.Setting);
        Assert.StartsWith($"{study}, line 2: ", refusal.Message);
    }

    private Dictionary<string, string[]> Options() =>
        new()
        {
            ["returns"] = [work["returns.csv"]],
            ["state"] = [work["state.csv"]],
            ["system"] = ["SYS"],
            ["ess"] = ["100"],
            ["backend"] = ["cpu"],
            ["no-report"] = [],
            ["out"] = [work["out"]],
        };

    /// <summary>Keeps the last progress, and acts when a condition holds.</summary>
    private sealed class Watcher(Func<RunProgress, bool> condition, Action act) : IProgress<RunProgress>
    {
        public RunProgress Last { get; private set; }

        public void Report(RunProgress value)
        {
            Last = value;
            if (condition(value))
            {
                act();
            }
        }
    }
}
