using System.Globalization;
using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>One scenario of a run.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Axes">The alternative that it takes on each axis.</param>
/// <param name="Panel">The folder, within the result folder, that holds the data as they were fitted.</param>
/// <param name="Regressors">The names of its state variables, then of its firm variables.</param>
/// <param name="Settings">Its settings, by option name.</param>
internal sealed record ScenarioRecord(
    string Name,
    IReadOnlyDictionary<string, string> Axes,
    string Panel,
    IReadOnlyList<string> Regressors,
    JsonObject Settings
)
{
    /// <summary>The name of the measure that it ranks by.</summary>
    [JsonIgnore]
    public string RankBy => Settings[MeasureOptions.RankBy.Name]?.ToString() ?? "delta_covar";
}

/// <summary>A setting that a study varies, with its alternatives in the study's order.</summary>
internal sealed record AxisRecord(string Name, IReadOnlyList<string> Values);

/// <summary>When a run went on. The seconds are those of the command that finished it; after a merge, sampling is summed over the shards.</summary>
internal sealed record Timings(DateTimeOffset Started, DateTimeOffset? Finished, double SamplingSeconds, double WritingSeconds);

/// <summary>run.json: what a result folder holds and how it came about.</summary>
internal sealed record RunRecord
{
    public const int CurrentFormat = 1;

    private const string Uncoded = "uncoded";

    public static string ToolVersion { get; } =
        typeof(RunRecord).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    public required int Format { get; init; }

    public required string Version { get; init; }

    /// <summary>fit, run, demo, backtest or monitor. A merged folder keeps its shards' command.</summary>
    public required string Command { get; init; }

    /// <summary>Whether the tables are all there.</summary>
    public required bool Finished { get; init; }

    /// <summary>Whether the data are the demo's.</summary>
    public required bool Simulated { get; init; }

    /// <summary>The back end that ran, never "auto".</summary>
    public required string Backend { get; init; }

    public required string Device { get; init; }

    public required string BackendReason { get; init; }

    public required Shard? Shard { get; init; }

    /// <summary>The settings of the whole run, by option name.</summary>
    public required JsonObject Settings { get; init; }

    public required IReadOnlyList<InputFile> Inputs { get; init; }

    public required IReadOnlyList<AxisRecord> Axes { get; init; }

    public required IReadOnlyList<ScenarioRecord> Scenarios { get; init; }

    /// <summary>Null in a record that is older than this list.</summary>
    [JsonPropertyName("models")]
    public IReadOnlyList<ModelRecord>? StoredModels { get; init; }

    /// <summary>Null in a record that is older than this list.</summary>
    [JsonPropertyName("measures")]
    public IReadOnlyList<MeasureRecord>? StoredMeasures { get; init; }

    /// <summary>The group of each institution that has one. Null unless groups were given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Groups { get; init; }

    /// <summary>In a monitor that was updated, each scenario's date from which the latest update computed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, DateOnly>? UpdatedFrom { get; init; }

    /// <summary>The institutions of the whole run, in the order of the tables. Parts are numbered by it, from 1.</summary>
    public required IReadOnlyList<string> Institutions { get; init; }

    /// <summary>How many rows of the fits table, or of the backtest table, have each status.</summary>
    public required IReadOnlyDictionary<string, int> Statuses { get; init; }

    public required Timings Timings { get; init; }

    /// <summary>Choices that were made while reading the data.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>Those of the <see cref="Warnings"/> that are about the data or the options, and so were known before any fit.</summary>
    public required IReadOnlyList<string> InputWarnings { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>The files that the run wrote, or until it is finished may write, relative to the folder. Only these are ever deleted.</summary>
    public required IReadOnlyList<string> Files { get; init; }

    /// <summary>The <see cref="Notes"/> and <see cref="Warnings"/> with their codes. Null in a record that is older than codes.</summary>
    [JsonPropertyName("notices")]
    public IReadOnlyList<Notice>? CodedNotices { get; init; }

    [JsonIgnore]
    public IReadOnlyList<Notice> Notices =>
        CodedNotices
        ??
        [
            .. Notes.Select(note => new Notice(NoticeKind.Note, Uncoded, note)),
            .. Warnings.Select(warning => new Notice(NoticeKind.Warning, Uncoded, warning)),
        ];

    /// <summary>The notices that were known before any fit.</summary>
    [JsonIgnore]
    public IReadOnlyList<Notice> InputNotices =>
        [.. Notices.Where(notice => Notes.Contains(notice.Message) || InputWarnings.Contains(notice.Message))];

    /// <summary>All the notices but the notes on reading the data.</summary>
    [JsonIgnore]
    public IEnumerable<Notice> NoticesBeyondReading => Notices.Where(notice => !Notes.Contains(notice.Message));

    /// <summary>The models, in the order of the tables.</summary>
    [JsonIgnore]
    public IReadOnlyList<ModelRecord> Models => StoredModels ?? [.. ModelRecord.Unlisted.Select(ModelRecord.Of)];

    /// <summary>The measures, in the order of the tables.</summary>
    [JsonIgnore]
    public IReadOnlyList<MeasureRecord> Measures => StoredMeasures ?? MeasureRecord.Unlisted;

    /// <summary>The date that <c>--as-of</c> gave.</summary>
    [JsonIgnore]
    public DateOnly? AsOf =>
        DateOnly.TryParse(
            Scenarios[0].Settings[RunOptions.AsOf.Name]?.ToString(), CultureInfo.InvariantCulture, out var date
        )
            ? date
            : null;

    [JsonIgnore]
    public RunKind Kind => RunKind.Of(Command)!;

    [JsonIgnore]
    public TableFormat TableFormat => Settings[RunOptions.Format.Name]?.ToString() == "parquet" ? TableFormat.Parquet : TableFormat.Csv;

    [JsonIgnore]
    public bool LastDateOnly => Settings[RunOptions.Dates.Name]?.ToString() == "last";

    /// <summary>This record with these notices, both with their codes and in the lists of plain messages.</summary>
    public RunRecord Telling(IReadOnlyList<Notice> beforeFits, IReadOnlyList<Notice> afterFits)
    {
        static string[] Messages(IEnumerable<Notice> notices, NoticeKind kind) =>
            [.. notices.Where(notice => notice.Kind == kind).Select(notice => notice.Message)];

        Notice[] all = [.. beforeFits, .. afterFits];
        return this with
        {
            CodedNotices = all,
            Notes = Messages(beforeFits, NoticeKind.Note),
            InputWarnings = Messages(beforeFits, NoticeKind.Warning),
            Warnings = Messages(all, NoticeKind.Warning),
        };
    }

    /// <summary>This unfinished record, once it takes over the work of others. It keeps their warnings, and warns if their versions differ.</summary>
    public RunRecord Continuing(IReadOnlyList<RunRecord> others)
    {
        var inherited = others.SelectMany(other => other.InputNotices).Where(notice => notice.Kind == NoticeKind.Warning);
        List<Notice> notices = [.. InputNotices, .. inherited];
        string[] versions = [.. others.Select(other => other.Version).Append(Version).Distinct()];
        if (versions.Length > 1)
        {
            var message =
                $"Versions {string.Join(" and ", versions)} of covar each computed some of these institutions, "
                + "so a fresh run may give other numbers. --overwrite computes them all again.";
            notices.Add(new Notice(NoticeKind.Warning, "mixed-versions", message));
        }

        return Telling([.. notices.DistinctBy(notice => notice.Message)], []);
    }
}
