using CoVaR.Gpu.Host.Cluster;
using CoVaR.Gpu.Host.Terminal;

namespace CoVaR.Gpu.Host.Tests.Terminal;

public sealed class TerminalTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_ranking_shows_the_calibrated_interval_the_ranks_and_the_forecast()
    {
        var output = work.Fit("out", "--lag", "1", "--tau", "0.1").Succeeded().Output;

        var first = work.Table("out/ranking.csv")[0];
        var next = work.Table("out/next_period.csv").Where(row => row["institution"] == first["institution"]).ToList();
        var line = output
            .Split('\n')
            .Single(row => row.TrimStart().StartsWith("1 ", StringComparison.Ordinal))
            .Split([' ', '[', ']', ',', '\r'], StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((first["institution"], $"{first["rank_lower"]}-{first["rank_upper"]}"), (line[1], line[5]));
        Assert.Equal(
            [
                first.Number("delta_covar"),
                first.Number("delta_covar_adj_lower"),
                first.Number("delta_covar_adj_upper"),
                .. next.Select(row => row.Number("mean")),
            ],
            line[2..5].Concat(line[7..]).Select(cell => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture)),
            (exact, shown) => Math.Abs(exact - shown) <= 0.005
        );
        Assert.Contains("95% calibrated", output);
        Assert.Contains($"forecast for {work.Panel.Dates[^1].AddDays(7):O}", output);
    }

    [Fact]
    public void A_fit_that_hugs_the_data_is_warned_of_and_shows_its_hpd_labelled()
    {
        var run = work.Fit("out", "--model", "dynamic", "--horizon", "2", "--tau", "0.1", "--institutions", "F0", "--draws", "200").Succeeded();

        Assert.Contains("95% HPD", run.Output);
        Assert.Contains("has no calibrated interval", run.Output);
        Assert.Matches(@"fits hugging the data \(F0; see fits.csv\)\. [^:]*: the fit hugs the data", run.Error);
        Assert.Equal(["var", "covar", "delta_covar", "beta"], work.Table("out/measures.csv").Take(4).Select(row => row["measure"]));
    }

    [Fact]
    public void Among_calibrated_intervals_an_hpd_is_labelled_in_its_own_row()
    {
        work.Fit("out").Succeeded();
        var lines = File.ReadAllLines(work["out/ranking.csv"]);
        var (header, cells) = (lines[0].Split(','), lines[2].Split(','));
        lines[2] = string.Join(
            ',',
            cells.Select((cell, column) => header[column].StartsWith("delta_covar_adj", StringComparison.Ordinal) ? "" : cell)
        );
        File.WriteAllLines(work["out/ranking.csv"], lines);

        var output = work.Fit("out").Succeeded().Output;

        Assert.Contains("95% calibrated", output);
        Assert.Contains(cells[2], Assert.Single(output.Split('\n'), line => line.Contains("HPD [", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_horizon_without_the_dynamic_model_is_warned_of() =>
        Assert.Contains("--horizon has no effect", work.Fit("out", "--horizon", "52", "--dry-run").Succeeded().Error);

    [Fact]
    public void Output_and_warnings_stay_short_for_hundreds_of_firms()
    {
        using var many = new Workspace(Panels.Simulated(dates: 40, firms: 200).Changed((name, _, value) => name.EndsWith('7') ? 0 : value));

        var run = many.Fit("out", "--tau", "0.02,0.03,0.04,0.05,0.06", "--chains", "2", "--warmup", "20", "--draws", "20");

        Assert.Equal(3, run.ExitCode);
        var warnings = run
            .Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Where(line => line.Contains("see ", StringComparison.Ordinal))
            .ToList();
        Assert.Collection(
            warnings,
            line => Assert.Contains("220 of 2,200 fits skipped (F7, F17, F27, F37, F47 and 15 more", line),
            line => Assert.Contains("fits not converged", line),
            line => Assert.Contains("1,800 of 2,200 fits short of observations in the tail", line),
            line => Assert.Contains("series with values of an impossible sign", line),
            line => Assert.Contains("Quantiles cross", line)
        );
        Assert.All(warnings, line => Assert.InRange(line.Length, 1, 800));
        Assert.InRange(run.Output.Split('\n').Length, 1, 140);
        Assert.Contains("and 155 more in ranking.csv", run.Output);
        Assert.Contains("? marks a rank", run.Output);
    }

    [Fact]
    public void Rearranged_quantiles_raise_no_warning_of_crossing()
    {
        Assert.Contains("Quantiles cross", work.Fit("raw", "--tau", "0.1,0.11").Succeeded().Error);
        Assert.DoesNotContain("Quantiles cross", work.Fit("sorted", "--tau", "0.1,0.11", "--rearrange").Succeeded().Error);
    }

    [Fact]
    public void Returns_in_decimals_are_shown_with_as_many_digits() =>
        Assert.Equal(
            ("-2.68", "-0.0268", "-268"),
            (TextTable.FormatFor([-2.684, 0.1])(-2.684), TextTable.FormatFor([-0.02684])(-0.02684), TextTable.FormatFor([-268.4])(-268.4))
        );

    [Fact]
    public void Progress_gives_the_time_left_at_the_pace_so_far() =>
        Assert.Equal("[######..................] 25 of 100 fits, 3 min left", ProgressLine.Describe(new RunProgress(25, 100), seconds: 60));

    [Fact]
    public void Piped_it_says_only_which_back_end_auto_chose()
    {
        var error = ToolProcess
            .Run(work.Root, work.Line("fit", "out", "--backend", "auto", "--lag", "1"))
            .Succeeded().Error;

        Assert.Matches(@"\Anote: Running on cpu \(CPU[^\r\n\e]*\r?\n\z", error);
    }

    [SkippableTheory]
    [InlineData("", true)]
    [InlineData("1", false)]
    public void On_a_terminal_it_shows_progress_and_colour_unless_told_not_to(string noColour, bool coloured)
    {
        Needs.That(OperatingSystem.IsLinux(), "util-linux's script");
        var command = ShellWords.Join(["dotnet", ToolProcess.Assembly, .. work.Line("fit", "out", "--tau", "0.01")]) + " </dev/null";
        var environment = new Dictionary<string, string>
        {
            ["TERM"] = "xterm",
            ["NO_COLOR"] = noColour,
            ["SHELL"] = "/bin/sh",
        };

        var shown = ChildProcess
            .Run(
                "sh",
                ["-c", "exec \"$@\" </dev/null", "sh", Needs.Program("script"), "--quiet", "--return", "--command", command, "/dev/null"],
                work.Root,
                environment
            )
            .Succeeded()
            .Output;

        Assert.Matches(@"\r\[[#.]+\] \d+ of 12 fits", shown);
        Assert.Contains("warning:", shown);
        Assert.Equal(coloured, shown.Contains("\e[33m", StringComparison.Ordinal));
    }
}
