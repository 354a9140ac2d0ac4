using System.Globalization;
using System.Security.Cryptography;
using CoVaR.Gpu.Host.Commands;
using CoVaR.Gpu.Host.Tests.Preparation;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Tests.Commands;

public sealed class PrepareCommandTests : IDisposable
{
    private readonly SampleFiles files = new();

    private string Out => files.Folder["out"];

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("=cmd|x")]
    [InlineData("\"a,\"\"b\"\"\"")]
    [InlineData("7203")]
    [InlineData("NA")]
    [InlineData("Close")]
    [InlineData("a;b\u001b[0m")]
    public void Prepared_files_give_back_the_same_panel_whatever_the_names(string name)
    {
        var settings = new InputSettings
        {
            Prices =
            [
                files.Write($"{name},SYSTEM", "2020-12-01", 1, 400, t => $"{(t < 60 ? null : 50 + Math.Sin(t / 9.0))},{90 + Math.Cos(t / 7.0)}"),
            ],
            State = [files.Write("+rate", "2020-12-01", 1, 400, t => $"{Math.Sin(t)}")],
            Firm = [files.Write("institution,@LEV", "2020-12-31", 91, 3, t => $"{name},{t * t}")],
            Frequency = Frequency.Weekly,
        };

        var run = Tool.Run(
                "prepare",
                "--prices",
                settings.Prices[0],
                "--state",
                settings.State[0],
                "--firm",
                settings.Firm[0],
                "--frequency",
                "weekly",
                "--out",
                Out
            )
            .Succeeded();

        var again = PanelLoader.Load(
            new()
            {
                Returns = [Path.Combine(Out, "returns.csv")],
                State = [Path.Combine(Out, "state.csv")],
                Firm = [Path.Combine(Out, "firm.csv")],
            }
        );
        SampleFiles.AssertSame(PanelLoader.Load(settings).Panel, again.Panel, tolerance: 0);
        Assert.Empty(again.Imputed);
        Assert.Equal("date,'+rate", File.ReadLines(Path.Combine(Out, "state.csv")).First());
        Assert.Equal("date,institution,variable,mean,hpd_lower,hpd_upper,observed", File.ReadLines(Path.Combine(Out, "imputed.csv")).First());
        Assert.DoesNotContain('\u001b', run.Output + run.Error);
    }

    [Fact]
    public void The_summary_has_each_series_statistics_over_its_own_dates()
    {
        // A is 1 to 100 after a missing week: sd √(100·101/12), and Hazen's 1% quantile halfway between the two lowest.
        var returns = files.Write("A,K", "2021-01-01", 7, 101, t => $"{(t == 0 ? null : t)},{-2 * t}");

        Tool.Run("prepare", "--returns", returns, "--system", "k", "--out", Out).Succeeded();

        Assert.Equal(
            [
                "series,observations,first_date,last_date,mean,min,max,sd,corr,q01",
                string.Create(CultureInfo.InvariantCulture, $"A,100,2021-01-08,2022-12-02,50.5,1,100,{Math.Sqrt(100 * 101 / 12.0):G9},-1,1.5"),
            ],
            File.ReadLines(Path.Combine(Out, "summary.csv")).Take(2)
        );
    }

    [Fact]
    public void A_fits_command_line_prepares_the_panel_that_it_fits()
    {
        using var work = new Workspace();
        var institution = work.Panel.Returns.First(one => one.Name != "SYS").Name;
        string[] options = ["--tau", "0.05,0.1", "--lag", "1", "--institutions", institution];

        Tool.Run(work.Line("prepare", "prepared", options)).Succeeded();
        work.Fit("fitted", options).Succeeded();

        Assert.Equal(
            Application.Commands.Single(command => command.Name == "fit").Options.Select(option => option.Name),
            PrepareCommand.Definition.Options.Select(option => option.Name)
        );
        Assert.Equal(File.ReadAllText(work["fitted/panels/1/returns.csv"]), File.ReadAllText(work["prepared/returns.csv"]));
    }

    [Fact]
    public void A_fits_options_are_checked_and_a_dry_run_writes_nothing()
    {
        string[] line = ["prepare", "--returns", files.Year().Returns[0], "--out", Out];

        Tool.Run([.. line, "--tau", "5"]).Refused("--tau");
        Tool.Run([.. line, "--institutions", "SYSTME"]).Refused("Did you mean 'SYSTEM'?");
        Tool.Run([.. line, "--dry-run"]).Succeeded();

        Assert.False(Path.Exists(Out));
    }

    [Fact]
    public void Bad_input_writes_nothing()
    {
        var run = Tool.Run("prepare", "--returns", files.Year().Returns[0], "--system", "SYSTME", "--out", Out);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("Did you mean 'SYSTEM'?", run.Error);
        Assert.False(Path.Exists(Out));
    }

    [Fact]
    public void Earlier_results_are_replaced_only_on_request_and_inputs_never()
    {
        string[] plain = ["prepare", "--returns", files.Year().Returns[0], "--out", Out];
        string[] withState = [.. plain, "--state", files.Write("V", "2021-01-01", 7, 53, t => $"{t}")];
        Tool.Run(withState).Succeeded();
        Tool.Run(withState).Succeeded();

        Assert.Contains("--overwrite", Tool.Run(plain).Error);
        Assert.Contains(
            "is an input",
            Tool.Run("prepare", "--returns", Path.Combine(Out, "returns.csv"), "--from", "2021-06-01", "--out", Out, "--overwrite").Error
        );
        Tool.Run([.. plain, "--overwrite"]).Succeeded();
        Assert.Equal(["returns.csv", "summary.csv"], Directory.GetFileSystemEntries(Out).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void A_cache_reads_each_file_once_and_keeps_its_hash()
    {
        var (settings, cache) = (files.Year(), new InputCache());
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(settings.Returns[0])));
        PanelLoader.Load(settings, cache: cache);
        File.Delete(settings.Returns[0]);

        var prepared = PanelLoader.Load(settings with { Frequency = Frequency.Monthly }, cache: cache);

        Assert.Equal(12, prepared.Panel.Dates.Count);
        Assert.Equal(new InputFile("returns", settings.Returns[0], hash), Assert.Single(prepared.Files));
    }
}
