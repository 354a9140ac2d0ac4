using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows the first scenario's rankings, with the next period's forecasts and the truth where the folder has them.</summary>
internal static class RankingView
{
    public static void Show(StudyResults results, Screen screen)
    {
        var groups = results.Rows("ranking").Select(Read).GroupBy(row => row.Key with { Institution = "" }).ToList();
        if (groups.Count == 0 || (results.Tables.ContainsKey("network") && groups.Select(group => group.Key.System).Distinct().Count() > ResultView.TablesShown))
        {
            return;
        }

        // Of many levels, those nearest the usual 5% are shown.
        var shown = groups
            .Where(group => group.Key.Scenario == groups[0].Key.Scenario)
            .OrderBy(group => Math.Abs(group.Key.Tau - 0.05))
            .Take(ResultView.TablesShown)
            .OrderBy(groups.IndexOf)
            .ToList();
        var wanted = shown.Select(group => group.Key).ToHashSet();
        var forecasts = results
            .Rows("next_period")
            .Select(row => new Forecast(row.Key(), row.Text("measure"), row.Date("date"), row.Value("mean")))
            .Where(forecast => wanted.Contains(forecast.Key with { Institution = "" }))
            .ToLookup(forecast => forecast.Key);
        var truths = results
            .Rows("truth")
            .Select(row => new Truth(row.Text("institution"), row.Value("tau"), row.Value("delta_covar"), row.Value("rank")))
            .ToList();
        foreach (var group in shown)
        {
            Show(results, [.. group], forecasts, truths.Where(truth => truth.Tau == group.Key.Tau).ToDictionary(truth => truth.Institution), screen);
        }

        screen.Print("ΔCoVaR is how far the system's quantile moves when an institution goes from its median to its VaR,");
        screen.Print("in the units of the returns; a loss is negative. Estimates are posterior means.");
        if (groups.Count > shown.Count)
        {
            screen.Print($"{results.FileName("ranking")} has {Wording.Count(groups.Count - shown.Count, "more ranking")}.");
        }

        screen.Print();
    }

    private static void Show(
        StudyResults results,
        List<Row> rows,
        ILookup<SeriesKey, Forecast> forecasts,
        Dictionary<string, Truth> truths,
        Screen screen
    )
    {
        var key = rows[0].Key;
        var calibrated = rows.Count(row => row.Calibrated is not null);
        var number = TextTable.FormatFor(rows.Select(row => row.Mean));
        var next = rows.SelectMany(row => forecasts[row.Key]).FirstOrDefault();
        string Span(Interval interval) => $"[{number(interval.Lower)}, {number(interval.Upper)}]";
        TextColumn<Row>? Next(string heading, string measure) =>
            next is null
                ? null
                : new(heading, row => number(forecasts[row.Key].FirstOrDefault(forecast => forecast.Measure == measure)?.Mean ?? double.NaN));

        screen.Print($"Average ΔCoVaR on {key.System}: {ResultView.Heading(results, key.Scenario, key.Model, key.Tau)}");
        TextTable.Show(
            screen,
            [
                new("rank", row => Invariant($"{row.Rank}{(row.Converged ? "" : "?")}")),
                new("institution", row => row.Key.Institution, IsName: true),
                new("ΔCoVaR", row => number(row.Mean)),
                calibrated == 0
                    ? new("95% HPD", row => Span(row.Hpd))
                    : new("95% calibrated", row => row.Calibrated is { } interval ? Span(interval) : $"HPD {Span(row.Hpd)}"),
                new("95% ranks", row => Invariant($"{row.RankLower}-{row.RankUpper}")),
                new(Invariant($"P(top {rows[0].Top})"), row => Invariant($"{100 * row.TopProbability:0}%")),
                truths.Count == 0
                    ? null
                    : new("truth (rank)", row => Invariant($"{number(truths[row.Key.Institution].DeltaCovar)} ({truths[row.Key.Institution].Rank})")),
                Next("next VaR", "var"),
                truths.Count == 0 ? Next("next CoVaR", "covar") : null,
                Next("next ΔCoVaR", "delta_covar"),
            ],
            rows,
            results.FileName("ranking")
        );
        string?[] remarks =
        [
            calibrated == rows.Count ? null : "A dynamic fit that estimates its smoothness, or hugs the data, has no calibrated interval.",
            calibrated == rows.Count ? null : "The HPD stands in for it. In the tails it is too narrow, and so is the range of ranks.",
            rows.TrueForAll(row => row.Converged) ? null : "? marks a rank that rests on a fit that did not converge.",
            next is null ? null : $"'next' is the forecast for {next.Date:O}.",
            "",
        ];
        foreach (var remark in remarks.OfType<string>())
        {
            screen.Print(remark);
        }
    }

    private static Row Read(TableRow row) =>
        new(
            row.Key(),
            row.Text("status") == "ok",
            row.Value("delta_covar"),
            row.Interval("delta_covar_hpd"),
            row.Number("delta_covar_adj_lower") is null ? null : row.Interval("delta_covar_adj"),
            row.Value("rank"),
            row.Value("rank_lower"),
            row.Value("rank_upper"),
            row.Value("top"),
            row.Value("top_probability")
        );

    private sealed record Row(
        SeriesKey Key,
        bool Converged,
        double Mean,
        Interval Hpd,
        Interval? Calibrated,
        double Rank,
        double RankLower,
        double RankUpper,
        double Top,
        double TopProbability
    );

    private sealed record Forecast(SeriesKey Key, string Measure, DateOnly? Date, double Mean);

    private sealed record Truth(string Institution, double Tau, double DeltaCovar, double Rank);
}
