using CoVaR.Gpu.Data;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Preparation;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows;

/// <summary>
/// Input files, read and aligned into exactly the panel that a study with the same options would fit.
/// </summary>
public sealed class PreparedData
{
    private static readonly Dictionary<OptionDefinition, string> OwnHelp = new()
    {
        [ModelOptions.Systems] = "The series that summary.csv's correlations are taken with; of several, the first.",
        [RunOptions.Out] = "The folder to write. Default: prepared.",
        [RunOptions.Overwrite] = "Replace prepared files that are in the folder already.",
        [RunOptions.DryRun] = "Check everything, show the summary, and write nothing.",
    };

    private readonly RunSettings run;
    private readonly PreparedPanel prepared;
    private readonly List<SeriesSummary> summaries;

    private PreparedData(OptionValues values, Observer observer)
    {
        run = RunOptions.All.Apply(new RunSettings { Folder = "prepared" }, values);
        var settings = FitOptions.Read(values, run);
        var input = InputOptions.Read(values).Naming(FitOptions.SeriesNamed(values));
        prepared =
            PanelLoader.Load(input with { UsesDays = ModelChoices.UseDays(settings) }, threads: run.Compute.Threads);
        observer.Tell(prepared.Notices.OrderBy(notice => notice.Kind));
        var given = values.Has(ModelOptions.Systems) ? values : values.With(ModelOptions.Systems, "all");
        var named = FitOptions.Name(settings, given, Panel);
        summaries = SeriesSummary.Of(Panel, SystemsOf(named, given, Panel));
        if (run.Groups is { } groups)
        {
            var series = Panel.Returns.Select(own => own.Name).Except(named.Systems is [var only] ? [only] : []);
            var institutions = named.Institutions ?? [.. series];
            observer.Tell(RunOptions.Groups.AnswerFor(() => GroupFile.Read(groups, input.Hints, institutions)).Notices);
        }
    }

    /// <summary>Returns and regressors on common dates, as <see cref="Estimator"/> takes them.</summary>
    public Panel Panel => prepared.Panel;

    /// <summary>The rows of summary.csv: the dates and statistics of each series of returns.</summary>
    public IReadOnlyList<TableRow> Summary =>
        TableRow.Of(
            PreparedFiles.Summary,
            ["series", "observations", "first_date", "last_date", "mean", "min", "max", "sd", "corr", "q01"],
            summaries.Select(CellsOf)
        );

    /// <summary>The folder that <see cref="Write"/> writes.</summary>
    public string Folder => run.Folder;

    /// <summary>Every option of a fit, so that one can swap the verb.</summary>
    internal static IReadOnlyList<OptionDefinition> Options { get; } =
    [.. FitOptions.All.Select(option => OwnHelp.TryGetValue(option, out var help) ? option.WithHelp(help) : option)];

    /// <summary>Reads the files, and writes nothing.</summary>
    /// <param name="options">The options of <c>prepare</c>, by name, as for a <see cref="Study"/>.</param>
    /// <param name="notify">Told the choices that were made while reading, and any doubts about the data.</param>
    /// <exception cref="InputException">An option or a file is unusable.</exception>
    public static PreparedData Read(IReadOnlyDictionary<string, string[]> options, Action<Notice>? notify = null) =>
        new(OptionValues.Of(options, "prepare", Options), new Observer(notify, null, default));

    /// <summary>
    /// Writes the panel and its summary into <see cref="Folder"/>. Returns the files' names: none under <c>dry-run</c>.
    /// </summary>
    /// <exception cref="InputException">
    /// An input, or without <c>overwrite</c> other prepared files, would be replaced.
    /// </exception>
    public IReadOnlyList<string> Write() =>
        run.DryRun ? [] : PreparedFolder.Write(Folder, prepared, summaries, run.Overwrite);

    /// <summary>The first system named, for each series that it is paired with. None with every pair.</summary>
    private static Func<Series, Series?> SystemsOf(FitSettings named, OptionValues given, Panel panel)
    {
        var systems = named.Systems;
        if (BuiltSystems.NameIn(systems[0], panel) is not null)
        {
            var plain = new FitSettings { Systems = systems, Institutions = named.Institutions };
            var pairs = new Scenario("", panel, plain)
                .Pairs()
                .ToDictionary(pair => pair.Institution, pair => pair.Systems);
            return series => pairs.GetValueOrDefault(series)?.FirstOrDefault(system => system.Name == systems[0]);
        }

        var isEveryPair = given.List(ModelOptions.Systems) is [var only] && (only == "all" || systems.Count > 1);
        return _ => isEveryPair ? null : panel.Find(systems[0], "system");
    }

    private static object?[] CellsOf(SeriesSummary series) =>
        [
            series.Name,
            (long)series.Observations,
            series.First,
            series.Last,
            series.Mean,
            series.Minimum,
            series.Maximum,
            series.StandardDeviation,
            series.Correlation,
            series.FirstPercentile,
        ];
}
