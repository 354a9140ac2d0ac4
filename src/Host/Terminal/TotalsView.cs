using CoVaR.Gpu.Workflows;
using static System.FormattableString;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>A row of a monitor's totals.</summary>
internal sealed record TotalPoint(
    string Group,
    string Measure,
    DateOnly Date,
    double Count,
    double Value,
    Interval Interval
);

/// <summary>
/// Shows how much risk the system and its groups carry at a monitor's leading date, and whether it is rising.
/// </summary>
internal static class TotalsView
{
    private const int DaysInQuarter = 91;
    private const int DaysInYear = 364;

    /// <summary>A total within this share of the one a quarter before is called steady.</summary>
    private const double Steady = 0.05;

    /// <summary>Each ranking's totals up to its date, in the ranked measure and in those that are money.</summary>
    public static ILookup<SeriesKey, TotalPoint> Read(StudyResults results, List<MonitorMoment> moments)
    {
        static SeriesKey KeyOf(TableRow row) =>
            new(row.Text("scenario"), row.Text("system"), "", row.Text("model"), row.Value("tau"));
        static TotalPoint PointOf(TableRow row) =>
            new(
                row.Text("group"),
                row.Text("measure"),
                row.Date("date")!.Value,
                row.Value("institutions"),
                row.Value("value"),
                new Interval(row.Value("lower"), row.Value("upper"))
            );

        var byKey = moments.ToDictionary(moment => moment.Key);
        bool IsWanted(TableRow row) =>
            byKey.TryGetValue(KeyOf(row), out var moment)
            && row.Date("date") <= moment.Date
            && (row.Text("measure") == moment.Measure.Name || row.Text("kind") == "sum");
        return results.Rows("totals").Where(IsWanted).ToLookup(KeyOf, PointOf);
    }

    public static void Show(StudyResults results, MonitorMoment moment, IEnumerable<TotalPoint> points, Screen screen)
    {
        var paths = points
            .GroupBy(point => (point.Measure, point.Group))
            .Select(path => path.ToList())
            .Where(path => path[^1].Date == moment.Date)
            .OrderBy(path => path[0].Measure != moment.Measure.Name)
            .ToList();
        foreach (var path in paths.Where(path => path[0].Group == ""))
        {
            var measure = results.Measures.First(known => known.Name == path[0].Measure);
            ShowTrend(path, measure, MonitorMoment.RiskierIn(measure, moment.Key.Tau), screen);
        }

        var groups = paths.FindAll(path => path[0].Group != "" && path[0].Measure == moment.Measure.Name);
        if (groups.Count > 0)
        {
            ShowGroups(results, moment, [.. groups.OrderBy(path => -moment.Riskier * path[^1].Value)], screen);
        }
    }

    private static void ShowTrend(List<TotalPoint> path, MeasureInfo measure, int riskier, Screen screen)
    {
        var now = path[^1];
        var number = TextTable.FormatFor([now.Value, now.Interval.Lower, now.Interval.Upper]);
        var quarter = Earlier(path, DaysInQuarter);
        var trend = quarter is null ? "" : $": {Trend(now, quarter, riskier)} over the quarter";
        screen.Print(
            $"The system's {(measure.Unit == "money" ? "total" : "mean")} {measure.Label} is {number(now.Value)} "
                + $"[{number(now.Interval.Lower)}, {number(now.Interval.Upper)}]{trend}."
        );
        if (path.Count < 2)
        {
            return;
        }

        string? Was(TotalPoint? then, string when) => then is null ? null : $"{number(then.Value)} {when}";
        string?[] before =
        [
            Was(path[^2], "a period before"),
            Was(quarter, "a quarter before"),
            Was(Earlier(path, DaysInYear), "a year before"),
        ];
        var milder = (double)path.Count(point => riskier * point.Value < riskier * now.Value) / (path.Count - 1);
        screen.Print(
            $"  It was {string.Join(", ", before.OfType<string>())}, "
                + Invariant($"and milder at {Math.Floor(100 * milder)}% of the dates since {path[0].Date:O}.")
        );
    }

    private static void ShowGroups(
        StudyResults results,
        MonitorMoment moment,
        List<List<TotalPoint>> paths,
        Screen screen
    )
    {
        var number = TextTable.FormatFor(paths.Select(path => path[^1].Value));
        TextTable.Show(
            screen,
            [
                new("group", path => path[0].Group, IsName: true),
                new("institutions", path => Invariant($"{path[^1].Count}")),
                new(moment.Measure.Label, path => number(path[^1].Value)),
                new("95%", path => $"[{number(path[^1].Interval.Lower)}, {number(path[^1].Interval.Upper)}]"),
                new("period before", path => number(Earlier(path, 1)?.Value ?? double.NaN)),
                new("quarter before", path => number(Earlier(path, DaysInQuarter)?.Value ?? double.NaN)),
            ],
            paths,
            results.FileName("totals")
        );
    }

    private static string Trend(TotalPoint now, TotalPoint then, int riskier)
    {
        var rise = riskier * (now.Value - then.Value);
        if (Math.Abs(rise) <= Steady * Math.Abs(then.Value))
        {
            return "the risk is steady";
        }

        return rise > 0 ? "the risk is rising" : "the risk is falling";
    }

    /// <summary>
    /// The last point that is at least this many days before the path's last, give or take a short month.
    /// </summary>
    private static TotalPoint? Earlier(List<TotalPoint> path, int days)
    {
        var slack = days < DaysInQuarter ? 0 : 2;
        return path.FindLast(point => path[^1].Date.DayNumber - point.Date.DayNumber >= days - slack);
    }
}
