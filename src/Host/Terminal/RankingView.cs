using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows the first scenario's rankings, with the next period's forecasts and the truth where the folder has them.</summary>
internal static class RankingView
{
    private const string DeltaCovar = "delta_covar";

    /// <summary>The measures of every run, which the ranking's own columns serve.</summary>
    private static readonly string[] Standard = ["var", "covar", DeltaCovar, "beta"];

    public static void Show(StudyResults results, List<List<RankedRow>> rankings, Screen screen)
    {
        var shown = Shown(rankings);
        if (shown.Count == 0)
        {
            return;
        }

        var wanted = shown.SelectMany(rows => rows).Select(row => row.Key).ToHashSet();
        var forecasts = results.Rows("next_period").Where(row => wanted.Contains(row.Key())).ToLookup(row => row.Key());
        var truths = results.Rows("truth").ToDictionary(row => (row.Text("institution"), row.Value("tau")));
        var described = new List<MeasureInfo>();
        foreach (var rows in shown)
        {
            ShowRanking(results, rows, forecasts, truths, screen);
            described.Add(results.Measure(rows[0].Measure));
            described.AddRange(ShowFurther(results, rows, screen));
        }

        Describe([.. described.DistinctBy(measure => measure.Name)], screen);
        if (rankings.Count > shown.Count)
        {
            screen.Print(
                $"{results.FileName("ranking")} has {Wording.Count(rankings.Count - shown.Count, "more ranking")}."
            );
        }

        screen.Print();
    }

    /// <summary>The first scenario's, and of many levels those nearest the usual 5%.</summary>
    public static List<List<RankedRow>> Shown(List<List<RankedRow>> rankings) =>
        [
            .. rankings
                .Where(rows => rows[0].Key.Scenario == rankings[0][0].Key.Scenario)
                .OrderBy(rows => Math.Abs(rows[0].Key.Tau - 0.05))
                .Take(ResultView.TablesShown)
                .OrderBy(rankings.IndexOf),
        ];

    private static void ShowRanking(
        StudyResults results,
        List<RankedRow> rows,
        ILookup<SeriesKey, TableRow> forecasts,
        Dictionary<(string Institution, double Tau), TableRow> truths,
        Screen screen
    )
    {
        var key = rows[0].Key;
        var measure = results.Measure(rows[0].Measure);
        var number = TextTable.FormatFor(rows.Select(row => row.Value));
        var columns = RankedRow.Columns(rows, measure.Label, number);
        string Truth(RankedRow row)
        {
            var truth = truths[(row.Key.Institution, key.Tau)];
            return Invariant($"{number(truth.Value(measure.Name))} ({truth.Value("rank")})");
        }

        TextColumn<RankedRow> Next(string name) =>
            new($"next {results.Measure(name).Label}", row =>
                number(
                    forecasts[row.Key].FirstOrDefault(next => next.Text("measure") == name)?.Value("mean") ?? double.NaN
                )
            );

        // The truth or the groups take the room of the next CoVaR.
        var isCrowded = truths.Count > 0 || rows.Exists(row => row.Cells.Text("group").Length > 0);
        string[] besideDeltaCovar = isCrowded ? ["var", DeltaCovar] : ["var", "covar", DeltaCovar];
        var ahead = rows.SelectMany(row => forecasts[row.Key]).ToList();
        var forecast = (measure.Name == DeltaCovar ? besideDeltaCovar : [measure.Name])
            .Where(name => ahead.Exists(next => next.Text("measure") == name))
            .ToList();
        columns.Add(truths.Count > 0 ? new("truth (rank)", Truth) : null);
        columns.AddRange(forecast.Select(Next));

        var heading = ResultView.Heading(results, key.Scenario, key.Model, key.Tau);
        screen.Print($"Average {measure.Label} on {key.System}: {heading}");
        TextTable.Show(screen, columns, rows, results.FileName("ranking"));
        RankedRow.Explain(rows, screen);
        if (forecast.Count > 0)
        {
            screen.Print($"'next' is the forecast for {ahead[0].Date("date"):O}.");
        }

        screen.Print();
    }

    /// <summary>
    /// Shows the averages of the measures that were asked for and not ranked by, and returns those measures.
    /// </summary>
    private static List<MeasureInfo> ShowFurther(StudyResults results, List<RankedRow> rows, Screen screen)
    {
        TextColumn<RankedRow> Column(MeasureInfo measure)
        {
            var number = TextTable.FormatFor(rows.Select(row => row.Cells.Value(measure.Name)));
            return new(measure.Label, row => number(row.Cells.Value(measure.Name)));
        }

        var further = results
            .Measures.Where(measure => !Standard.Contains(measure.Name) && measure.Name != rows[0].Measure)
            .Where(measure => rows.Exists(row => row.Cells.Number(measure.Name) is not null))
            .ToList();
        if (further.Count > 0)
        {
            screen.Print("Further measures, averaged likewise");
            TextTable.Show(screen, [RankedRow.Names, .. further.Select(Column)], rows, results.FileName("ranking"));
            screen.Print();
        }

        return further;
    }

    private static void Describe(List<MeasureInfo> measures, Screen screen)
    {
        if (measures is [{ Name: DeltaCovar }])
        {
            screen.Print(
                "ΔCoVaR is how far the system's quantile moves when an institution goes from its median to its VaR,"
            );
            screen.Print("in the units of the returns; a loss is negative. Estimates are posterior means.");
            return;
        }

        measures.ForEach(measure => screen.Print($"{measure.Label}: {measure.Description}"));
        screen.Print(
            "In returns a loss is negative, and money is in the units of --size. Estimates are posterior means."
        );
    }
}
