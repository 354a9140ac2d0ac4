using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Says why two runs' results must not be mixed. Threads, memory and where the input files lie change no result, so they may differ.
/// So may the version of covar: an upgrade must not cost a user a half-done run.
/// </summary>
internal static class RunDifferences
{
    private static readonly HashSet<string> Harmless =
    [
        RunOptions.Backend.Name,
        RunOptions.Threads.Name,
        RunOptions.DeviceMemory.Name,
        RunOptions.NoReport.Name,
        .. FitOptions.All.Where(option => option.IsPath).Select(option => option.Name),
    ];

    /// <summary>The first few differences in words, or null if there are none.</summary>
    public static string? Between(RunRecord there, RunRecord here)
    {
        var differences = Each(there, here).Distinct().ToList();
        return differences.Count == 0
            ? null
            : string.Join("; ", differences.Take(4)) + (differences.Count > 4 ? $"; and {differences.Count - 4} more" : "");
    }

    private static List<string> Each(RunRecord there, RunRecord here)
    {
        if (there.IsBacktest != here.IsBacktest || there.Simulated != here.Simulated)
        {
            return [$"it comes from 'covar {there.Command}', not 'covar {here.Command}'"];
        }

        var sameScenarios = there.Scenarios.Select(scenario => scenario.Name).SequenceEqual(here.Scenarios.Select(scenario => scenario.Name));
        var scenarios = sameScenarios ? there.Scenarios.Zip(here.Scenarios).ToList() : [];
        List<string> found =
        [
            .. Differ("the back end used", there.Backend, here.Backend),
            .. Differ("the shard", there.Shard?.ToString() ?? "none", here.Shard?.ToString() ?? "none"),
            .. Settings(there.Settings, here.Settings),
            .. sameScenarios ? [] : new[] { $"its scenarios are {Names(there)}, not {Names(here)}" },
            .. scenarios.SelectMany(pair => Settings(pair.First.Settings, pair.Second.Settings)),
            .. Differ("the number of input files", $"{there.Inputs.Count}", $"{here.Inputs.Count}"),
            .. there
                .Inputs.Zip(here.Inputs)
                .Where(pair =>
                    there.Inputs.Count == here.Inputs.Count && (pair.First.Role, pair.First.Sha256) != (pair.Second.Role, pair.Second.Sha256)
                )
                .Select(pair =>
                    pair.First.Path == pair.Second.Path
                        ? $"{pair.First.Path} has changed"
                        : $"{pair.Second.Path} is not the {pair.First.Path} that it read"
                ),
        ];

        // A file's name can be a series' name, so equal bytes do not prove equal names.
        return
            found.Count == 0
            && (
                scenarios.Exists(pair => !pair.First.Regressors.SequenceEqual(pair.Second.Regressors))
                || !there.Institutions.SequenceEqual(here.Institutions)
            )
            ? ["its series have other names"]
            : found;
    }

    private static string Names(RunRecord record) => Words.Few(record.Scenarios.Select(scenario => $"'{scenario.Name}'"), 3);

    private static IEnumerable<string> Settings(JsonObject there, JsonObject here) =>
        there
            .Where(setting => !Harmless.Contains(setting.Key) && Text(setting.Value) != Text(here[setting.Key]))
            .Select(setting => $"its --{setting.Key} is {Brief(setting.Value)}, not {Brief(here[setting.Key])}");

    private static string? Text(JsonNode? value) => value is JsonArray items ? string.Join('\0', items.Select(Text)) : value?.ToString();

    private static string Brief(JsonNode? value) =>
        value is JsonArray items ? $"[{Words.Few(items.Select(Brief), 6)}]" : value?.ToString() ?? "unset";

    private static IEnumerable<string> Differ(string what, string there, string here) =>
        there == here ? [] : [$"{what} is {there} there and {here} here"];
}
