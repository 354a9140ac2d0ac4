using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows a fit's rankings at the date that <c>--as-of</c> picked.</summary>
internal static class AsOfView
{
    public static void Show(StudyResults results, Screen screen)
    {
        if (!results.Tables.ContainsKey("ranking"))
        {
            return;
        }

        var rankings = results
            .Rows("history")
            .Select(RankedRow.OfHistory)
            .GroupBy(row => row.Key with { Institution = "" })
            .Select(rows => rows.ToList());
        foreach (var rows in RankingView.Shown([.. rankings]))
        {
            var key = rows[0].Key;
            var label = results.Measure(rows[0].Measure).Label;
            var number = TextTable.FormatFor(rows.Select(row => row.Value));
            var heading = ResultView.Heading(results, key.Scenario, key.Model, key.Tau);
            screen.Print($"{label} on {key.System} at {rows[0].Cells.Date("date"):O}: {heading}");
            TextTable.Show(
                screen,
                [
                    .. RankedRow.Columns(rows, label, number),
                    new("change", row => number(row.Cells.Value("change"))),
                    new(
                        "rank before", row => Invariant($"{row.Cells.Number("rank") - row.Cells.Number("rank_change")}")
                    ),
                ],
                rows,
                results.FileName("history")
            );
            RankedRow.Explain(rows, screen);
            screen.Print("A past date's figures come from fits of all the dates, so they use later data.");
            screen.Print("'covar monitor' uses only what was known at the time.");
            screen.Print();
        }
    }
}
