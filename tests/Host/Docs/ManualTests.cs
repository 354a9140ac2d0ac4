using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CoVaR.Gpu.Host.Commands;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Tests.Docs;

public sealed class ManualTests : IDisposable
{
    private readonly Workspace work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void The_commands_page_has_each_command_and_each_option_with_its_help()
    {
        var page = Page("commands.md").Split('\n');
        static string Cell(string text) => text.Replace("|", "\\|", StringComparison.Ordinal);
        var rows = Application
            .Commands.Where(command => command != PrepareCommand.Definition)
            .SelectMany(command => command.Options)
            .Append(Application.Progress)
            .Except(InputOptions.All)
            .Select(option => $"| `{Cell($"{option.Spelled} {option.ValueLabel}".TrimEnd())}` | {Cell(option.Help)} |")
            .ToList();

        Assert.All(Application.Commands, command =>
            Assert.Contains(page, line => line.StartsWith($"| `covar {command.Name}", StringComparison.Ordinal))
        );
        Assert.Equal("", string.Join('\n', rows.Except(page)));
        Assert.Equal("", string.Join('\n', page.Where(line => line.StartsWith("| `--", StringComparison.Ordinal)).Except(rows)));
    }

    [Fact]
    public void The_results_page_names_each_table_column_and_field()
    {
        var page = Page("results.md");
        string[] common = ["scenario", "system", "institution", "model", "tau", .. Tables.EstimateColumns(null)];
        var tables = typeof(Tables)
            .GetProperties(BindingFlags.Public | BindingFlags.Static)
            .Select(property => property.GetValue(null))
            .OfType<TableSchema>()
            .Except([Tables.Figures, Tables.Contributions]);
        foreach (var table in tables)
        {
            var section = page.Split($"\n### {table.Name}\n")[1].Split("\n#")[0];
            var columns = table
                .Columns.Select(column => column.Name)
                .Except(common)
                .Where(name =>
                    !Regex.IsMatch(name, @"^bin_[2-9]$")
                    && !(table == Tables.Ranking && common.Any(suffix => name.EndsWith("_" + suffix, StringComparison.Ordinal)))
                );
            Assert.All(columns, column => Assert.Contains($"`{column}`", section));
        }

        work.Fit("out").Succeeded();
        Assert.All(JsonNode.Parse(File.ReadAllText(work["out/run.json"]))!.AsObject(), field =>
            Assert.Contains($"`{field.Key}`", page.Split("\n## run.json\n")[1])
        );
    }

    [SkippableFact]
    public void The_python_example_opens_the_tables_and_the_draws_with_named_dimensions()
    {
        var python = Needs.Python("pandas", "xarray", "netCDF4");
        Demo("--save-draws", "netcdf");

        var printed = ChildProcess.Run(python, ["-c", Block("results.md", "python")], work.Root).Succeeded().Output;

        Assert.Contains("INSURER_B", printed);
        Assert.Equal(Beta("mean"), LastNumber(printed, "('chain', 'draw')"), 1e-8);
    }

    [SkippableFact]
    public void The_r_example_opens_the_draws_and_finds_our_effective_sample_size()
    {
        var rscript = Needs.R("posterior");
        Demo("--save-draws", "csv");

        var printed = ChildProcess.Run(rscript, [work.Write("example.R", Block("results.md", "r"))], work.Root).Succeeded().Output;

        Assert.Contains("INSURER_B", printed);
        Assert.Equal(1, LastNumber(printed, "bulk ESS of beta:") / Beta("ess_bulk"), 1e-3);
    }

    [Fact]
    public void The_example_studies_run_on_the_demos_files()
    {
        Demo();
        var studies = Directory
            .GetFiles(Path.Combine(Needs.Checkout, "examples"), "*.toml")
            .Select(path => work.Write($"examples/{Path.GetFileName(path)}", File.ReadAllText(path)))
            .ToList();

        Assert.NotEmpty(studies);
        foreach (var study in studies)
        {
            Assert.Contains(
                "The results are in",
                Tool.Run("run", study, "--chains", "4", "--warmup", "50", "--draws", "50", "--no-report").Succeeded().Output
            );
        }

        Assert.All(work.Table("results/models/sensitivity.csv"), row => Assert.Equal("2", row["alternatives"]));
    }

    [Fact]
    public void The_command_lines_in_the_manual_run_as_written()
    {
        work.Write("study.toml", Block("studies.md", "toml"));
        var lines = (Page("commands.md") + Page("studies.md"))
            .Split('\n')
            .Where(line => line.StartsWith("    covar ", StringComparison.Ordinal))
            .Distinct()
            .ToList();

        Assert.NotEmpty(lines);
        foreach (var words in lines.Select(line => line.Trim().Split(' ')[1..]))
        {
            string[] quick = words[0] switch
            {
                "merge" => [],
                "submit" => ["--dry-run", "--out", "elsewhere"],
                _ => ["--warmup", "20", "--draws", "20"],
            };
            ToolProcess.Run(work.Root, [.. words, .. quick]).Succeeded();
        }

        Assert.Equal(8, work.Record("results/merged").Scenarios.Count);
    }

    private static string Page(string name) => File.ReadAllText(Path.Combine(Needs.Checkout, "docs", name));

    private static string Block(string page, string language) => Page(page).Split($"```{language}\n")[1].Split("```")[0];

    private static double LastNumber(string printed, string after) => double.Parse(printed.Split(after)[1], CultureInfo.InvariantCulture);

    private void Demo(params string[] options) =>
        Tool.Run(["demo", "--out", work["covar-demo"], "--ess", "100", "--no-report", .. options]).Succeeded();

    private double Beta(string column) =>
        work.Table("covar-demo/parameters.csv").Single(row => row["institution"] == "BANK_A" && row["parameter"] == "beta").Number(column);
}
