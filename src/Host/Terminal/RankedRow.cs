using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>A row of the ranking or of the history, with the columns that show either.</summary>
internal sealed record RankedRow(TableRow Cells, string Measure, string Mean, string Prefix)
{
    public SeriesKey Key { get; } = Cells.Key();

    /// <summary>Whether its average covers other dates than most.</summary>
    public bool IsMarked { get; init; }

    public double Value => Cells.Value(Mean);

    private bool IsConverged => Cells.Text("status") == "ok";

    private bool IsCalibrated => Cells.Number($"{Prefix}adj_lower") is not null;

    public static RankedRow OfHistory(TableRow row) => new(row, row.Text("measure"), "mean", "");

    /// <summary>The rankings, each by rank.</summary>
    public static List<List<RankedRow>> Rankings(StudyResults results) =>
        [.. results.Rows("ranking").Select(OfRanking).GroupBy(row => row.Key with { Institution = "" }).Select(Marked)];

    /// <summary>The rows of all the rankings, with only one ranking in memory at a time.</summary>
    public static IEnumerable<RankedRow> InPassing(StudyResults results)
    {
        var rivals = new List<RankedRow>();
        using var rows = results.Rows("ranking").Select(OfRanking).GetEnumerator();
        for (var hasMore = rows.MoveNext(); hasMore; rivals.Clear())
        {
            var ranking = rows.Current.Key with { Institution = "" };
            for (; hasMore && rows.Current.Key with { Institution = "" } == ranking; hasMore = rows.MoveNext())
            {
                rivals.Add(rows.Current);
            }

            foreach (var row in Marked(rivals))
            {
                yield return row;
            }
        }
    }

    /// <summary>The columns from the rank to the chance of being at the top.</summary>
    public static List<TextColumn<RankedRow>?> Columns(List<RankedRow> rows, string label, Func<double, string> number)
    {
        string Span(RankedRow row, string kind)
        {
            var interval = row.Cells.Interval(row.Prefix + kind);
            return $"[{number(interval.Lower)}, {number(interval.Upper)}]";
        }

        return
        [
            new("rank", row => Invariant($"{row.Cells.Value("rank")}{(row.IsConverged ? "" : "?")}")),
            Names,
            rows.Exists(row => row.Cells.Text("group").Length > 0)
                ? new("group", row => row.Cells.Text("group"), IsName: true)
                : null,
            new(label, row => number(row.Value)),
            rows.Exists(row => row.IsCalibrated)
                ? new("95% calibrated", row => row.IsCalibrated ? Span(row, "adj") : $"HPD {Span(row, "hpd")}")
                : new("95% HPD", row => Span(row, "hpd")),
            new("95% ranks", row => Invariant($"{row.Cells.Value("rank_lower")}-{row.Cells.Value("rank_upper")}")),
            new(
                Invariant($"P(top {rows[0].Cells.Number("top")})"),
                row => Invariant($"{100 * row.Cells.Value("top_probability"):0}%")
            ),
        ];
    }

    public static TextColumn<RankedRow> Names { get; } =
        new("institution", row => row.Key.Institution, IsName: true) { IsMarked = row => row.IsMarked };

    /// <summary>Explains whatever is unusual in those columns.</summary>
    public static void Explain(List<RankedRow> rows, Screen screen)
    {
        if (rows.Exists(row => !row.IsCalibrated))
        {
            screen.Print("A dynamic fit that estimates its smoothness, or hugs the data, has no calibrated interval.");
            screen.Print("The HPD stands in for it. In the tails it is too narrow, and so is the range of ranks.");
        }

        if (!rows.TrueForAll(row => row.IsConverged))
        {
            screen.Print("? marks a rank that rests on a fit that did not converge.");
        }

        if (rows.Exists(row => row.IsMarked))
        {
            screen.Print(
                "* marks an average over other dates than most institutions', so its rank is not like for like."
            );
        }
    }

    private static RankedRow OfRanking(TableRow row)
    {
        var measure = row.Text("rank_by") is { Length: > 0 } name ? name : "delta_covar";
        return new RankedRow(row, measure, measure, $"{measure}_");
    }

    /// <summary>Where an earlier version wrote some rows, only their last dates can be compared.</summary>
    private static List<RankedRow> Marked(IEnumerable<RankedRow> rows)
    {
        var usualEnd = rows.CountBy(row => row.Cells.Text("last_date")).MaxBy(alike => alike.Value).Key;
        bool IsMarked(TableRow row) =>
            row.Number("other_dates") is { } other ? other > 0 : row.Text("last_date") != usualEnd;
        return [.. rows.Select(row => row with { IsMarked = IsMarked(row.Cells) })];
    }
}
