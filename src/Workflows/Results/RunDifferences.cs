using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>
/// Says why two runs' results must not be mixed. Each option's definition says whether it may differ. The version of
/// covar may: an upgrade must not cost a user a half-done run.
/// </summary>
internal static class RunDifferences
{
    private const int Shown = 4;

    /// <summary>The first few differences in words, or null if there are none.</summary>
    public static string? Between(RunRecord there, RunRecord here)
    {
        var differences = Each(there, here).Distinct().ToList();
        if (differences.Count == 0)
        {
            return null;
        }

        var rest = differences.Count > Shown ? $"; and {differences.Count - Shown} more" : "";
        return string.Join("; ", differences.Take(Shown)) + rest;
    }

    private static List<string> Each(RunRecord there, RunRecord here)
    {
        if (there.Kind != here.Kind || there.Simulated != here.Simulated)
        {
            return [$"it comes from 'covar {there.Command}', not 'covar {here.Command}'"];
        }

        List<string> found =
        [
            .. Differ("the back end used", there.Backend, here.Backend),
            .. Differ("the shard", there.Shard?.ToString() ?? "none", here.Shard?.ToString() ?? "none"),
            .. InSettings(there.Settings, here.Settings),
            .. here.Kind.RestsOnAsOf ? Differ("--as-of", Brief(there.AsOf), Brief(here.AsOf)) : [],
            .. InScenarios(there, here),
            .. InInputs(there, here),
        ];

        // A file's name can be a series' name, so equal bytes do not prove equal names.
        return found.Count > 0 || HaveSameSeries(there, here) ? found : ["its series have other names"];
    }

    private static IEnumerable<string> InScenarios(RunRecord there, RunRecord here)
    {
        static IEnumerable<string> Names(RunRecord record) => record.Scenarios.Select(scenario => $"'{scenario.Name}'");

        return Names(there).SequenceEqual(Names(here))
            ? there
                .Scenarios.Zip(here.Scenarios)
                .SelectMany(pair => InSettings(pair.First.Settings, pair.Second.Settings))
            : [$"its scenarios are {Words.Few(Names(there), 3)}, not {Words.Few(Names(here), 3)}"];
    }

    private static IEnumerable<string> InInputs(RunRecord there, RunRecord here)
    {
        if (there.Inputs.Count != here.Inputs.Count)
        {
            yield return $"the number of input files is {there.Inputs.Count} there and {here.Inputs.Count} here";
            yield break;
        }

        foreach (var (earlier, file) in there.Inputs.Zip(here.Inputs))
        {
            if (earlier.Role != file.Role || earlier.Sha256 != file.Sha256)
            {
                yield return earlier.Path == file.Path
                    ? $"{file.Path} has changed"
                    : $"{file.Path} is not the {earlier.Path} that it read";
            }
            else if (earlier.Part != file.Part)
            {
                yield return $"it read another sheet or table of {file.Path}";
            }
        }
    }

    private static IEnumerable<string> InSettings(JsonObject there, JsonObject here)
    {
        foreach (var name in there.Concat(here).Select(setting => setting.Key).Distinct())
        {
            var valueThere = RecordedOptions.ValueOf(name, there);
            var valueHere = RecordedOptions.ValueOf(name, here);
            if (Text(valueThere) != Text(valueHere) && RecordedOptions.MustMatch(name))
            {
                yield return $"its --{name} is {Brief(valueThere)}, not {Brief(valueHere)}";
            }
        }
    }

    private static bool HaveSameSeries(RunRecord there, RunRecord here) =>
        there.Institutions.SequenceEqual(here.Institutions)
        && there.Scenarios.Zip(here.Scenarios).All(pair => pair.First.Regressors.SequenceEqual(pair.Second.Regressors));

    private static string? Text(JsonNode? value) =>
        value is JsonArray items ? string.Join('\0', items.Select(Text)) : value?.ToString();

    private static string Brief(DateOnly? date) => date is null ? "unset" : $"{date:O}";

    private static string Brief(JsonNode? value) =>
        value is JsonArray items ? $"[{Words.Few(items.Select(Brief), 6)}]" : value?.ToString() ?? "unset";

    private static IEnumerable<string> Differ(string what, string there, string here) =>
        there == here ? [] : [$"{what} is {there} there and {here} here"];
}
