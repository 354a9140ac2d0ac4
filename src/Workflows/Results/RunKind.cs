using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>What one kind of run stores, and how its folder is finished. Only runs of one kind resume or merge.</summary>
internal sealed class RunKind
{
    public static RunKind Fit { get; } = new()
    {
        Commands = ["fit", "run", "demo"],
        Joined =
        [
            Tables.Fits,
            Tables.Parameters,
            Tables.Measures,
            Tables.NextPeriod,
            Tables.RankPlots,
            Tables.Crossings,
            Tables.VarComparison,
            Tables.Notices,
        ],
        Verdicts = Tables.Fits,
        Noun = "fit",
        Derived = [Tables.Ranking, Tables.History, Tables.Network, Tables.Scenarios, Tables.Sensitivity],
        WriteDerived = Comparisons.Write,
        RestsOnAsOf = true,
    };

    public static RunKind Backtest { get; } = new()
    {
        Commands = ["backtest"],
        Joined = [Tables.Forecasts, Tables.Backtest, Tables.DieboldMariano, Tables.FisslerHoga, Tables.Notices],
        Verdicts = Tables.Backtest,
        Noun = "backtest",
    };

    public static RunKind Monitor { get; } = new()
    {
        Commands = ["monitor"],
        Joined = [Tables.Measures, Tables.NextPeriod, MonitorTables.Windows, MonitorTables.Notices],
        Verdicts = MonitorTables.Windows,
        Noun = "window",
        Derived = [Tables.History, Tables.Totals, Tables.Scenarios],
        WriteDerived = DateComparisons.Write,
    };

    public static IReadOnlyList<RunKind> All { get; } = [Fit, Backtest, Monitor];

    /// <summary>The values of <c>command</c> in run.json that mean this kind.</summary>
    public required IReadOnlyList<string> Commands { get; init; }

    /// <summary>The tables that are the institutions' parts end to end.</summary>
    public required IReadOnlyList<TableSchema> Joined { get; init; }

    /// <summary>The joined table that has a status and a message for each piece of work.</summary>
    public required TableSchema Verdicts { get; init; }

    /// <summary>What a row of <see cref="Verdicts"/> is called.</summary>
    public required string Noun { get; init; }

    /// <summary>The tables that need every institution, and that a shard therefore lacks.</summary>
    public IReadOnlyList<TableSchema> Derived { get; init; } = [];

    /// <summary>Writes the <see cref="Derived"/> tables from the paths of the parts, while the others are being joined.</summary>
    public Action<ResultFolder, IReadOnlyList<string>, Workers>? WriteDerived { get; init; }

    /// <summary>
    /// Whether its tables depend on <c>--as-of</c>, so that a run must match in it to resume or merge.
    /// </summary>
    public bool RestsOnAsOf { get; init; }

    /// <summary>All the tables that finishing a run may write.</summary>
    public IEnumerable<TableSchema> AllTables => Joined.Concat(Derived);

    /// <summary>The kind that a command writes; null for a command that this version does not know.</summary>
    public static RunKind? Of(string command) => All.FirstOrDefault(kind => kind.Commands.Contains(command));

    /// <summary>The tables that a run may write. Any other file, such as a user's own history, is left alone.</summary>
    public IEnumerable<string> FileNames(TableFormat format, DateOnly? asOf) =>
        AllTables.Except(RestsOnAsOf && asOf is null ? [Tables.History] : []).Select(table => table.FileName(format));
}
