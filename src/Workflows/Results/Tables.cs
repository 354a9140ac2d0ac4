using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Every table of a result folder. Within a format version, columns may be added but never renamed or removed.</summary>
internal static class Tables
{
    public const int RankPlotBins = 10;

    private static readonly TableColumn[] Key = [.. Texts("scenario", "system", "institution", "model"), .. Numbers("tau")];

    public static TableSchema Fits { get; } =
        new(
            "fits",
            [
                .. Key,
                .. Texts("equation", "status", "message"),
                .. Counts("observations", "chains", "draws", "thin"),
                .. Numbers("hit_rate"),
                .. Texts("draws_file"),
                .. Numbers("leaning"),
            ]
        );

    public static TableSchema Parameters { get; } =
        new("parameters", [.. Key, .. Texts("equation", "parameter"), .. Estimate(), .. Numbers("mcse", "rhat", "ess_bulk", "ess_tail", "geweke_z")]);

    public static TableSchema Measures { get; } = new("measures", [.. Key, Date("date"), .. Texts("measure"), .. Estimate()]);

    public static TableSchema NextPeriod { get; } = Measures with { Name = "next_period" };

    public static TableSchema RankPlots { get; } =
        new(
            "rank_plots",
            [.. Key, .. Texts("equation", "parameter"), .. Counts(["chain", .. Enumerable.Range(1, RankPlotBins).Select(bin => $"bin_{bin}")])]
        );

    public static TableSchema Crossings { get; } =
        new("crossings", [.. Key, .. Numbers("lower_tau"), .. Counts("dates", "var_crossings", "covar_crossings")]);

    public static TableSchema VarComparison { get; } =
        new("var_comparison", [.. Key, .. Texts("measure"), .. Numbers("delta0", "delta1", "delta1_se", "p_value")]);

    /// <summary>Each remark about a fit, or about a series, which has no equation.</summary>
    public static TableSchema Notices { get; } = new("notices", [.. Key, .. Texts("equation", "code", "message")]);

    /// <summary>
    /// What the rankings need of each series: a row for each measure and <see cref="Moment"/>. Only in parts.
    /// </summary>
    public static TableSchema Figures { get; } =
        new(
            "figures",
            [
                .. Key,
                .. Texts("status", "measure", "moment"),
                Date("first_date"),
                Date("date"),
                .. Counts("dates"),
                .. Estimate(),
                .. Numbers("shared_sd"),
            ]
        );

    /// <summary>What the parts of version 1.0.0 have in place of <see cref="Figures"/>.</summary>
    public static TableSchema Contributions { get; } =
        new(
            "contributions",
            [
                .. Key,
                .. Texts("status"),
                .. Estimate("delta_covar"),
                Date("last_date"),
                .. Estimate("last_delta_covar"),
                .. Estimate("var"),
                .. Estimate("beta"),
            ]
        );

    /// <summary>
    /// The columns that every ranking has. <see cref="AsIn"/> adds those of a run's further measures.
    /// </summary>
    public static TableSchema Ranking { get; } =
        new(
            "ranking",
            [
                .. Key,
                .. Texts("status"),
                .. Standing(""),
                .. Estimate("delta_covar"),
                Date("last_date"),
                .. Standing("last_"),
                .. Estimate("last_delta_covar"),
                .. Estimate("var"),
                .. Estimate("beta"),
                Date("first_date"),
                .. Counts("dates", "other_dates"),
                .. Texts("rank_by", "group"),
            ]
        );

    public static TableSchema Network { get; } =
        new(
            "network",
            [.. Texts("scenario", "institution", "model"), .. Numbers("tau", "sent", "received", "net"), .. Counts("links_sent", "links_received")]
        );

    public static TableSchema Scenarios { get; } = new("scenarios", Texts("scenario", "axis", "value"));

    public static TableSchema Sensitivity { get; } =
        new(
            "sensitivity",
            [
                .. Key,
                .. Texts("axis"),
                .. Counts("alternatives"),
                .. Numbers("beta", "beta_min", "beta_max", "delta_covar", "delta_covar_min", "delta_covar_max"),
                .. Counts("rank", "rank_min", "rank_max"),
                .. Texts("rank_by"),
                .. Numbers("value", "value_min", "value_max"),
            ]
        );

    public static TableSchema Truth { get; } =
        new("truth", [.. Texts("system", "institution"), .. Numbers("tau"), .. Counts("rank"), .. Numbers("delta_covar", "var", "beta")]);

    public static TableSchema Forecasts { get; } = new("forecasts", [.. Key, Date("date"), .. Texts("equation"), .. Numbers("forecast", "realised")]);

    public static TableSchema Backtest { get; } =
        new(
            "backtest",
            [
                .. Key,
                .. Texts("equation", "status", "message"),
                .. Counts("forecasts"),
                .. Numbers("hit_rate", "pinball", "kupiec_p", "christoffersen_p", "dq_p"),
                .. Counts("distress_forecasts"),
                .. Numbers("distress_hit_rate", "distress_p", "calibration_p"),
            ]
        );

    public static TableSchema DieboldMariano { get; } =
        new("diebold_mariano", [.. Key, .. Texts("equation", "against"), .. Numbers("statistic", "p_value")]);

    public static TableSchema FisslerHoga { get; } = DieboldMariano with { Name = "fissler_hoga" };

    /// <summary>Each date's ranking. Both changes are this date's figure less the previous date's.</summary>
    public static TableSchema History { get; } =
        new(
            "history",
            [
                .. Key,
                Date("date"),
                .. Texts("measure", "group", "status"),
                .. Estimate(),
                .. Standing(""),
                .. Numbers("change"),
                .. Counts("rank_change"),
            ]
        );

    /// <summary>Each date's measures over the whole system, whose group is empty, and over each group.</summary>
    public static TableSchema Totals { get; } =
        new(
            "totals",
            [
                .. Texts("scenario", "system", "model"),
                .. Numbers("tau"),
                Date("date"),
                .. Texts("group", "measure", "kind"),
                .. Counts("institutions"),
                .. Numbers("value", "lower", "upper"),
            ]
        );

    /// <summary>A table with all the columns that it has in this run.</summary>
    public static TableSchema AsIn(this TableSchema table, RunRecord record)
    {
        var further = table == Ranking ? RankingColumn.Further(record) : [];
        return table with { Columns = [.. table.Columns, .. further.SelectMany(column => Estimate(column.Name))] };
    }

    /// <summary>Whether a table is written even when it has no rows, because scripts count on it.</summary>
    public static bool IsAlwaysWritten(TableSchema table) =>
        table.Name == "windows" || table == Fits || table == Parameters || table == Measures || table == Forecasts || table == Backtest;

    /// <summary>The seven columns of an estimate. Under a name, the mean takes that name and the rest have it as a prefix.</summary>
    public static string[] EstimateColumns(string? name) =>
        name is null
            ? ["map", "mean", "sd", "hpd_lower", "hpd_upper", "adj_lower", "adj_upper"]
            : Array.ConvertAll(EstimateColumns(null), column => column == "mean" ? name : $"{name}_{column}");

    private static TableColumn[] Estimate(string? name = null) => Numbers(EstimateColumns(name));

    private static TableColumn[] Standing(string prefix) =>
        [.. Counts($"{prefix}rank", $"{prefix}rank_lower", $"{prefix}rank_upper", $"{prefix}top"), .. Numbers($"{prefix}top_probability")];

    private static TableColumn Date(string name) => new(name, CellType.Date);

    private static TableColumn[] Texts(params string[] names) => Array.ConvertAll(names, name => new TableColumn(name, CellType.Text));

    private static TableColumn[] Numbers(params string[] names) => Array.ConvertAll(names, name => new TableColumn(name, CellType.Number));

    private static TableColumn[] Counts(params string[] names) => Array.ConvertAll(names, name => new TableColumn(name, CellType.Count));
}
