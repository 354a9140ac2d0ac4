using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>
/// Shows a monitor at its last date, or as of another: the ranking, what has changed, and the totals.
/// </summary>
internal static class MonitorView
{
    private const int MoversShown = 3;

    public static void Show(StudyResults results, Screen screen)
    {
        if (!results.Tables.ContainsKey("windows") || !results.Tables.ContainsKey("history"))
        {
            return;
        }

        // Of many levels, those nearest the usual 5% are shown.
        var all = MonitorMoment.AllOf(results);
        var nearest = all.OrderBy(moment => Math.Abs(moment.Key.Tau - 0.05)).Take(ResultView.TablesShown);
        var shown = all.Intersect(nearest).ToList();
        if (shown.Count == 0)
        {
            screen.Print($"No institution could be measured by that date. {results.FileName("windows")} says why.");
            return;
        }

        var totals = TotalsView.Read(results, shown);
        foreach (var moment in shown)
        {
            ShowRanking(results, moment, screen);
            ShowUnmeasured(results, moment, screen);
            ShowChanges(moment, screen);
            TotalsView.Show(results, moment, totals[moment.Key], screen);
            screen.Print();
        }

        screen.Print("Each period's figures are forecasts from the data before it. Rank 1 is the most systemic.");
        foreach (var measure in shown.Select(moment => moment.Measure).DistinctBy(measure => measure.Name))
        {
            var sign = measure.Unit == "return" ? " A loss is negative." : "";
            screen.Print($"{measure.Label}: {measure.Description}{sign}");
        }

        if (all.Count > shown.Count)
        {
            var more = Wording.Count(all.Count - shown.Count, "more ranking");
            screen.Print($"{results.FileName("history")} has {more}.");
        }

        screen.Print();
    }

    private static void ShowRanking(StudyResults results, MonitorMoment moment, Screen screen)
    {
        var key = moment.Key;
        var rows = moment.Now;
        var hasGroups = rows.Exists(row => row.Text("group") != "");
        var number = TextTable.FormatFor(rows.Select(row => row.Value("mean")));
        string Span(TableRow row)
        {
            var isCalibrated = row.Number("adj_lower") is not null;
            var interval = row.Interval(isCalibrated ? "adj" : "hpd");
            return $"{(isCalibrated ? "" : "HPD ")}[{number(interval.Lower)}, {number(interval.Upper)}]";
        }

        string Next(TableRow row) => number(moment.Next.GetValueOrDefault(row.Text("institution"), double.NaN));

        var heading = ResultView.Heading(results, key.Scenario, key.Model, key.Tau);
        screen.Print($"{moment.Measure.Label} on {key.System} at {moment.Date:O}: {heading}");
        TextTable.Show(
            screen,
            [
                new("rank", row => row.Text("rank") + (row.Text("status") == "ok" ? "" : "?")),
                new("was", row => Invariant($"{RankBefore(row)}")),
                new("institution", row => row.Text("institution"), IsName: true),
                hasGroups ? new("group", row => row.Text("group"), IsName: true) : null,
                new(moment.Measure.Label, row => number(row.Value("mean"))),
                new("95% calibrated", Span),
                new("change", row => (row.Value("change") > 0 ? "+" : "") + number(row.Value("change"))),
                new("95% ranks", row => $"{row.Text("rank_lower")}-{row.Text("rank_upper")}"),
                new($"P(top {rows[0].Text("top")})", row => Invariant($"{100 * row.Value("top_probability"):0}%")),
                moment.Next.Count > 0 ? new("next", Next) : null,
            ],
            rows,
            results.FileName("history")
        );
        if (rows.Exists(row => row.Text("status") != "ok"))
        {
            screen.Print("? marks a rank that rests on a fit that did not converge.");
        }

        if (moment.Next.Count > 0)
        {
            var worstFirst = moment.Next.OrderBy(pair => -moment.Riskier * pair.Value).Select(pair => pair.Key);
            screen.Print(
                $"'next' is the coming period, {moment.NextDate:O}, from the data to {moment.Date:O}. "
                    + $"It is led by {string.Join(", ", worstFirst.Take(MoversShown))}."
            );
        }
    }

    /// <summary>Those whose latest window gave no figure.</summary>
    private static void ShowUnmeasured(StudyResults results, MonitorMoment moment, Screen screen)
    {
        static string Reason(TableRow window) =>
            window.Text("status") == "early" ? "too few data as yet" : $"{window.Text("status")} fit";

        var latest = results
            .Rows("windows")
            .Where(row => row.Key() with { Institution = "" } == moment.Key && row.Date("date") <= moment.Date)
            .GroupBy(row => row.Date("fitted_to"))
            .MaxBy(windows => windows.Key);
        var unmeasured = (latest?.AsEnumerable() ?? [])
            .Where(row => row.Text("status") is not ("ok" or "unconverged"))
            .Select(row => $"{row.Text("institution")} ({Reason(row)})");
        if (Listed("Not measured", unmeasured) is { } line)
        {
            screen.Print($"{line}.");
        }
    }

    private static void ShowChanges(MonitorMoment moment, Screen screen)
    {
        static string Name(TableRow row) => row.Text("institution");
        static IEnumerable<string> Top(List<TableRow> rows) =>
            rows.Where(row => row.Value("rank") <= row.Value("top")).Select(Name);

        if (moment.Before is not [var earlier, ..])
        {
            return;
        }

        var climbers = moment
            .Now.Where(row => row.Value("rank_change") < 0)
            .OrderBy(row => row.Value("rank_change"))
            .Take(MoversShown)
            .Select(row => Invariant($"{Name(row)} ({RankBefore(row)} to {row.Value("rank")})"));
        var riskier = moment.Now.Count(row => moment.Riskier * row.Value("change") > 0);
        var compared = moment.Now.Count(row => row.Number("change") is not null);
        string?[] changes =
        [
            $"the risk rose for {riskier} of {compared}",
            Listed($"into the top {moment.Now[0].Text("top")}", Top(moment.Now).Except(Top(moment.Before))),
            Listed("climbed most", climbers),
            Listed("newly measured", moment.Now.Select(Name).Except(moment.Before.Select(Name))),
            Listed("no longer measured", moment.Before.Select(Name).Except(moment.Now.Select(Name))),
        ];
        screen.Print($"Since {earlier.Date("date"):O}: {string.Join("; ", changes.OfType<string>())}.");
    }

    private static double? RankBefore(TableRow row) => row.Number("rank") - row.Number("rank_change");

    private static string? Listed(string what, IEnumerable<string> names)
    {
        const int Shown = 5;
        var all = names.ToList();
        var rest = all.Count > Shown ? $" and {all.Count - Shown} more" : "";
        return all.Count == 0 ? null : $"{what}: {string.Join(", ", all.Take(Shown))}{rest}";
    }
}
