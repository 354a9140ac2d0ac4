using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Report;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows;

/// <summary>A finished result folder, written by this version or any earlier one.</summary>
public sealed class StudyResults
{
    private readonly ResultFolder folder;

    internal StudyResults(ResultFolder folder) => this.folder = folder;

    /// <summary>The folder's path.</summary>
    public string Folder => folder.Root;

    /// <summary>Whether the data are the demo's.</summary>
    public bool IsSimulated => folder.Record.Simulated;

    /// <summary>The part of a run that the folder holds, such as "2/8"; null for a whole run.</summary>
    public string? Shard => folder.Record.Shard?.ToString();

    /// <summary>The names of the scenarios.</summary>
    public IReadOnlyList<string> Scenarios => [.. folder.Record.Scenarios.Select(scenario => scenario.Name)];

    /// <summary>The date that <c>as-of</c> gave, whose ranking leads.</summary>
    public DateOnly? AsOf => folder.Record.AsOf;

    /// <summary>The measures, in the order of the tables.</summary>
    public IReadOnlyList<MeasureInfo> Measures => [.. folder.Record.Measures.Select(known => new MeasureInfo(known))];

    /// <summary>How many fits, or backtested equations, are ok, unconverged, skipped and failed.</summary>
    public IReadOnlyDictionary<string, int> Statuses => folder.Record.Statuses;

    /// <summary>The notes and warnings about the data, the options and the results.</summary>
    public IReadOnlyList<Notice> Notices => folder.Record.Notices;

    /// <summary>The tables that the run wrote, by name, each with the path of its file.</summary>
    public IReadOnlyDictionary<string, string> Tables =>
        KnownTables
            .Where(table => folder.Record.Files.Contains(folder.FileName(table)))
            .ToDictionary(table => table.Name, table => folder.PathOf(folder.FileName(table)));

    /// <summary>The path of report.html; null if the folder has none.</summary>
    public string? Report =>
        File.Exists(folder.PathOf(ResultFolder.Report)) ? folder.PathOf(ResultFolder.Report) : null;

    private static IEnumerable<TableSchema> KnownTables =>
        RunKind.All.SelectMany(kind => kind.AllTables).Append(Results.Tables.Truth).DistinctBy(table => table.Name);

    /// <summary>Opens a finished folder, which may be a shard's.</summary>
    /// <exception cref="InputException">The folder holds no finished run.</exception>
    public static StudyResults Open(string folder) => new(ResultFolder.Open(folder));

    /// <summary>
    /// Joins a run's shards into the folder that the plain run would have written. It resumes as a run does.
    /// </summary>
    /// <param name="shards">The folders of all the shards, in any order. They are only read.</param>
    /// <param name="options">The options of <c>merge</c>, such as <c>out</c>.</param>
    /// <param name="notify">Told the notes and warnings.</param>
    /// <param name="cancellation">Stops the merge.</param>
    /// <exception cref="InputException">Shards are missing, repeated, unfinished or from different runs.</exception>
    public static StudyResults Merge(
        IEnumerable<string> shards,
        IReadOnlyDictionary<string, string[]>? options = null,
        Action<Notice>? notify = null,
        CancellationToken cancellation = default
    )
    {
        var settings = RunOptions.Read(CommandOptions.Read("merge", options));
        return new StudyResults(Execution.Merge([.. shards], settings, new Observer(notify, null, cancellation)));
    }

    /// <summary>Deletes the files that a run wrote in a folder, finished or not. Other files are kept.</summary>
    /// <exception cref="InputException">A run is writing the folder.</exception>
    public static void Delete(string folder) => FolderClaim.Clear(folder);

    /// <summary>
    /// Reads a table's rows one at a time; none if this run has no such table. A column that was added after the
    /// folder was written is empty.
    /// </summary>
    /// <param name="table">The name without its extension, such as "ranking".</param>
    /// <exception cref="InputException">No run has a table of this name, or its file is gone or damaged.</exception>
    public IEnumerable<TableRow> Rows(string table)
    {
        if (KnownTables.FirstOrDefault(known => known.Name == table) is not { } schema)
        {
            var hint = Spelling.Hint(table, KnownTables.Select(known => known.Name));
            throw new InputException("unknown-table", $"There is no table '{table}'.{hint}");
        }

        return TableRow.Of(folder.Rows(schema), folder.PathOfKept(folder.FileName(schema)));
    }

    /// <summary>Writes report.html from the tables, replacing any earlier page.</summary>
    /// <param name="options">The options of <c>report</c>.</param>
    /// <param name="notify">Told what the page has no room for.</param>
    /// <param name="cancellation">Stops the work, leaving the folder as it was.</param>
    /// <exception cref="InputException">The folder is a shard's, is damaged, or is being written.</exception>
    public void WriteReport(
        IReadOnlyDictionary<string, string[]>? options = null,
        Action<Notice>? notify = null,
        CancellationToken cancellation = default
    )
    {
        var notices = ReportRequest.Run(Folder, CommandOptions.Read("report", options), cancellation);
        new Observer(notify, null, cancellation).Tell(notices);
    }
}
