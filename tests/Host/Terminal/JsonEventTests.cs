using System.Text.Json.Nodes;
using CoVaR.Gpu.Host.Commands;

namespace CoVaR.Gpu.Host.Tests.Terminal;

public sealed class JsonEventTests : IDisposable
{
    private readonly Workspace work = new(
        Panels.Simulated(dates: 100, firms: 2).Changed((name, _, value) => name == "F1" ? 0 : value)
    );

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_run_tells_its_progress_and_the_notices_of_its_record_and_prints_the_same_results()
    {
        string[] options = ["--horizon", "52", "--backend", "auto"];

        var run = work.Fit("out", [.. options, "--progress", "json"]);

        Assert.Equal(3, run.ExitCode);
        var events = Events(run);
        var last = events.Last(one => (string?)one["kind"] == "progress");
        Assert.Equal((6, 6), ((int)last["done"]!, (int)last["total"]!));
        Assert.Superset(
            new HashSet<string> { "warning option-without-effect", "note backend-chosen", "warning fits-skipped" },
            events.Select(one => $"{one["kind"]} {one["code"]}").ToHashSet()
        );

        var record = JsonNode.Parse(File.ReadAllText(work["out/run.json"]))!;
        var warnings = record["notices"]!.AsArray().Where(notice => (string?)notice!["kind"] == "warning").ToList();
        Assert.Equal(warnings, events.Where(one => (string?)one["kind"] == "warning"), JsonNode.DeepEquals);
        Assert.Equal(
            record["warnings"]!.AsArray().Select(text => $"{text}"),
            warnings.Select(notice => $"{notice!["message"]}")
        );
        Assert.Equal(run.Output, work.Fit("out", options).Output);
    }

    [Theory]
    [InlineData("fit --lag 1.5", "bad-option-value", "lag")]
    [InlineData("fit --lagg 1", "unknown-option", null)]
    [InlineData("fitt", "unknown-command", null)]
    [InlineData("run", "bad-usage", null)]
    [InlineData("run no\nsuch\u001b.toml", "study-not-found", null)]
    [InlineData("merge nowhere", "cannot-merge", null)]
    [InlineData("report nowhere", "not-a-result-folder", null)]
    public void A_mistake_is_one_error_with_its_code_and_option(string line, string code, string? option)
    {
        var run = Tool.Run([.. line.Split(' '), "--progress=json"]);

        Assert.Equal(2, run.ExitCode);
        var error = Assert.Single(Events(run));
        Assert.Equal(
            ("error", code, option),
            ((string?)error["kind"], (string?)error["code"], (string?)error["option"])
        );
    }

    [Fact]
    public void Every_command_takes_the_option() =>
        Assert.All(
            Application.Commands,
            command => Assert.Contains("--progress <", Tool.Run(command.Name, "--help").Succeeded().Output)
        );

    [Fact]
    public void Another_style_is_refused() =>
        Tool.Run("devices", "--progress", "xml").Refused("--progress takes text or json");

    private static List<JsonNode> Events(ChildProcess run)
    {
        var events = run.Error.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!).ToList();
        Assert.All(events, one => Assert.Matches("^[a-z0-9]+(-[a-z0-9]+)*$", (string?)one["code"]));
        return events;
    }
}
