using System.Text.Json;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>
/// What the page says about the run. Times, threads and hardware stay out, so that equal results give equal pages, and so do
/// the folders of the input files, since a page is sent on.
/// </summary>
internal static class RunDescription
{
    private static readonly Dictionary<string, string> NoGroups = [];

    /// <exception cref="InputException">The record lacks something that the page needs.</exception>
    public static JsonObject Of(ResultFolder folder, IReadOnlyDictionary<string, PanelOutline> panels, PageFocus focus)
    {
        var record = folder.Record;
        Check(folder);
        return new JsonObject
        {
            ["version"] = record.Version,
            ["command"] = record.Command,
            ["simulated"] = record.Simulated,
            ["backend"] = record.Backend,
            ["lastDateOnly"] = record.LastDateOnly,
            ["inputs"] = Array(
                record.Inputs.Select(file => new JsonObject
                {
                    ["role"] = file.Role,
                    ["name"] = FileName(file.Path),
                    ["sha256"] = file.Sha256,
                })
            ),
            ["axes"] = Array(record.Axes.Select(axis => (JsonNode)axis.Name)),
            ["scenarios"] = Array(record.Scenarios.Select(scenario => Of(scenario, record, panels[scenario.Panel]))),
            ["models"] = Array(record.Models.Select(Of)),
            ["measures"] = Array(record.Measures.Select(Of)),
            ["groups"] = Array((record.Groups ?? NoGroups).Select(member => Texts([member.Key, member.Value]))),
            ["chosen"] = focus.Institutions is null ? null : Texts(focus.Institutions),
            ["asOf"] = Text(focus.AsOf ?? record.AsOf),
            ["institutions"] = Array(record.Institutions.Select(name => (JsonNode)name)),
            ["statuses"] = new JsonObject(record.Statuses.Select(status => KeyValuePair.Create(status.Key, (JsonNode?)status.Value))),
            ["notes"] = Texts(record.Notes.Select(note => WithoutFolders(note, record))),
            ["warnings"] = Array(
                WarningWeights.InOrder(record).Select(warning => new JsonObject
                {
                    ["message"] = WithoutFolders(warning.Message, record),
                    ["weight"] = Words.Of(WarningWeights.Of(warning)),
                })
            ),
        };
    }

    private static JsonObject Of(ModelRecord model) =>
        new()
        {
            ["name"] = model.Name,
            ["description"] = model.Description,
            ["movingBeta"] = model.MovingBeta,
        };

    private static JsonObject Of(MeasureRecord measure) =>
        new()
        {
            ["name"] = measure.Name,
            ["label"] = measure.Label,
            ["description"] = measure.Description,
            ["unit"] = measure.Unit,
            ["largestIsWorst"] = measure.LargestIsWorst,
        };

    private static JsonObject Of(ScenarioRecord scenario, RunRecord record, PanelOutline panel) =>
        new()
        {
            ["name"] = scenario.Name,
            ["alternatives"] = Array(record.Axes.Select(axis => (JsonNode)scenario.Axes[axis.Name])),
            ["panel"] = scenario.Panel,
            ["period"] = panel.Period,
            ["dates"] = panel.Dates.Length,
            ["firstDate"] = Text(panel.Dates.FirstOrDefault()),
            ["lastDate"] = Text(panel.Dates.LastOrDefault()),
            ["builtSystems"] = Texts(
                scenario.Settings[ModelOptions.Systems.Name]!.AsArray().Select(name => $"{name}").Where(panel.Builds)
            ),
            ["regressors"] = Array(scenario.Regressors.Select(name => (JsonNode)name)),
            ["fromPrices"] = scenario.Settings[InputOptions.Prices.Name] is JsonArray { Count: > 0 },
            ["settings"] = new JsonObject(
                scenario
                    .Settings.Where(setting =>
                        setting.Value is not null
                        && !FitOptions.All.Any(option => option.IsPath && option.Name == setting.Key)
                    )
                    .Select(setting => KeyValuePair.Create(setting.Key, (JsonNode?)setting.Value!.DeepClone()))
            ),
        };

    private static void Check(ResultFolder folder)
    {
        var record = folder.Record;
        InputException Lacks(string what) => TableReader.Damaged(folder.PathOf(RunRecordFile.Name), $"{what}.");
        IEnumerable<object?> entries = [.. record.Institutions, .. record.Notes, .. record.Warnings, .. record.Inputs, .. record.Axes];
        if (entries.Contains(null))
        {
            throw Lacks("one of its lists has a null");
        }

        (OptionDefinition Option, JsonValueKind Kind)[] lists =
        [
            (ModelOptions.Systems, JsonValueKind.String),
            (ModelOptions.Model, JsonValueKind.String),
            (ModelOptions.Tau, JsonValueKind.Number),
        ];
        foreach (var scenario in record.Scenarios)
        {
            var missing = lists
                .Where(list =>
                    scenario.Settings[list.Option.Name] is not JsonArray { Count: > 0 } values
                    || values.Any(value => value?.GetValueKind() != list.Kind)
                )
                .Select(list => list.Option.Name)
                .Concat(record.Axes.Select(axis => axis.Name).Except(scenario.Axes.Keys))
                .FirstOrDefault();
            if (missing is not null)
            {
                throw Lacks($"the scenario '{scenario.Name}' has no valid '{missing}'");
            }
        }
    }

    private static JsonArray Array(IEnumerable<JsonNode> items) => [.. items];

    private static JsonArray Texts(IEnumerable<string> texts) => Array(texts.Select(text => (JsonNode)text));

    private static string? Text(DateOnly? date) => date is null ? null : $"{date:O}";

    // The run may have been made on a system with the other separator.
    private static string FileName(string path) => path[(path.LastIndexOfAny(['/', '\\']) + 1)..];

    private static string WithoutFolders(string sentence, RunRecord record) =>
        record
            .Inputs.Where(file => file.Path.Length > 0)
            .OrderByDescending(file => file.Path.Length)
            .Aggregate(sentence, (text, file) => text.Replace(file.Path, FileName(file.Path), StringComparison.Ordinal));
}
