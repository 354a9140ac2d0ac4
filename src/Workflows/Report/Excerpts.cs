using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>
/// The tables and columns that the page's scripts read. The largest table of a run comes last, and may fill all the room that is left.
/// </summary>
internal static class Excerpts
{
    private const string Estimate = "mean hpd_lower hpd_upper";
    private const string Calibrated = "adj_lower adj_upper";
    private const string Standing = "rank rank_lower rank_upper top top_probability";

    /// <summary>Each date's ranking, of a monitor or of a fit with <c>--as-of</c>.</summary>
    public static Excerpt History { get; } =
        new(
            Tables.History,
            "Rankings by date",
            SlicedBy.SystemAndYear,
            0.45,
            $"institution model tau date status {Estimate} {Standing}",
            $"{Calibrated} change rank_change"
        );

    public static Excerpt Totals { get; } =
        new(
            Tables.Totals,
            "Totals",
            SlicedBy.System,
            0.2,
            "model tau date measure kind institutions value lower upper",
            "group"
        );

    public static Excerpt NextPeriod { get; } =
        new(
            Tables.NextPeriod,
            "Next-period forecasts",
            SlicedBy.Institution,
            0.04,
            $"system model tau date measure {Estimate}",
            Calibrated
        );

    private static Excerpt Ranking { get; } =
        new(
            Tables.Ranking,
            "Rankings",
            SlicedBy.System,
            0.25,
            "institution model tau status delta_covar delta_covar_hpd_lower delta_covar_hpd_upper "
                + "last_date var beta beta_hpd_lower beta_hpd_upper",
            "delta_covar_adj_lower delta_covar_adj_upper beta_adj_lower beta_adj_upper last_rank last_rank_lower last_rank_upper last_top last_top_probability "
                + "last_delta_covar last_delta_covar_hpd_lower last_delta_covar_hpd_upper last_delta_covar_adj_lower last_delta_covar_adj_upper"
        );

    public static Excerpt Fits { get; } =
        new(
            Tables.Fits,
            "Statuses of fits",
            SlicedBy.Institution,
            0.04,
            "model tau equation status",
            "system message observations chains draws hit_rate"
        )
        {
            WherePresent = ["leaning"],
        };

    public static Excerpt Measures { get; } =
        new(Tables.Measures, "Time series", SlicedBy.SystemAndInstitution, 1, $"model tau date measure {Estimate}", Calibrated);

    public static Excerpt Backtest { get; } =
        new(
            Tables.Backtest,
            "Backtest scores",
            SlicedBy.Scenario,
            0.2,
            "institution model tau equation status forecasts",
            "system message hit_rate pinball kupiec_p christoffersen_p dq_p"
        )
        {
            WherePresent = ["distress_forecasts", "distress_hit_rate", "distress_p", "calibration_p"],
        };

    public static Excerpt Forecasts { get; } =
        new(Tables.Forecasts, "Forecasts", SlicedBy.Institution, 1, "model tau date equation forecast realised", "system");

    /// <summary>One column of a panel's returns, which has a column for each series.</summary>
    public static Excerpt Returns { get; } =
        new(new("returns", [new("date", CellType.Date), new("value", CellType.Number)]), "Returns", SlicedBy.Institution, 0.08, "date", "value");

    public static Excerpt Imputed { get; } =
        new(
            new(
                "imputed",
                [
                    new("date", CellType.Date),
                    new("variable", CellType.Text),
                    .. "mean hpd_lower hpd_upper observed".Split(' ').Select(name => new TableColumn(name, CellType.Number)),
                ]
            ),
            "Filled-in firm variables",
            SlicedBy.Institution,
            0.08,
            "date variable",
            $"{Estimate} observed"
        );

    /// <summary>The tables of a fit that need no check against another.</summary>
    public static IReadOnlyList<Excerpt> OfFit { get; } =
    [
        new(
            Tables.Network,
            "Network totals",
            SlicedBy.Scenario,
            0.03,
            "institution model tau",
            "sent received links_sent links_received"
        ),
        new(
            Tables.Parameters,
            "Parameter estimates",
            SlicedBy.Institution,
            0.2,
            $"model tau equation parameter {Estimate}",
            $"system map {Calibrated} rhat ess_bulk ess_tail"
        )
        {
            BothIntervals = true,
        },
        new(
            Tables.RankPlots,
            "Rank plots",
            SlicedBy.Institution,
            0.08,
            $"model tau equation parameter chain {string.Join(' ', Enumerable.Range(1, Tables.RankPlotBins).Select(bin => $"bin_{bin}"))}",
            "system"
        ),
        NextPeriod,
        new(
            Tables.VarComparison,
            "Comparisons with the system's VaR",
            SlicedBy.Institution,
            0.03,
            "system model tau measure",
            "delta0 delta1 delta1_se p_value"
        ),
    ];

    public static Excerpt DieboldMariano { get; } =
        new(
            Tables.DieboldMariano,
            "Diebold-Mariano tests",
            SlicedBy.Scenario,
            0.2,
            "institution model tau equation against",
            "system statistic p_value"
        );

    public static Excerpt FisslerHoga { get; } =
        DieboldMariano with { Table = Tables.FisslerHoga, Title = "Fissler-Hoga tests", Share = 0.05 };

    /// <summary>The demo's truth, which has no scenario.</summary>
    public static Excerpt Truth { get; } = new(Tables.Truth, "True values", SlicedBy.Scenario, 0.02, "system institution tau rank delta_covar");

    /// <summary>The ranking, with the columns of whatever measures the run has.</summary>
    public static Excerpt RankingOf(RunRecord record)
    {
        string[] parts = ["", "_hpd_lower", "_hpd_upper", "_adj_lower", "_adj_upper"];
        var estimates = RankingColumn.Further(record).SelectMany(column => parts.Select(part => column.Name + part));
        var excerpt = Ranking with { WherePresent = ["first_date", "dates", "other_dates", .. estimates] };

        // A series that lacks the further measure that it would be ranked by has a row, but no rank.
        return record.Scenarios.All(scenario => MeasureRecord.Standard.Contains(scenario.RankBy))
            ? excerpt with { Required = $"{excerpt.Required} {Standing}" }
            : excerpt with { Optional = $"{excerpt.Optional} {Standing}" };
    }
}
