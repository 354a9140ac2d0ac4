using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Puts the state variables on the returns' calendar, derives new ones, and only then cuts the range.</summary>
internal static class StateVariables
{
    public static List<Series> Build(List<DatedSeries> given, VariablePlan plan, Calendar returnsCalendar, Range range, Remarks remarks)
    {
        var calendar = returnsCalendar.StartingEarlier(
            plan.Derivations.Sum(derivation => derivation.Formula.Differences),
            given.DistinctBy(series => series.Dates)
        );
        InputLimits.Check(
            "The state variables joined by date",
            (long)calendar.Dates.Length * (given.Count + plan.Derivations.Count),
            InputLimits.Cells,
            "values"
        );
        var lead = calendar.Dates.Length - returnsCalendar.Dates.Length;
        var dates = returnsCalendar.Dates[range];
        var columns = given.ToDictionary(series => series.Name, calendar.LastValues, Panel.NameComparer);
        foreach (var derivation in plan.Derivations)
        {
            var negative = SignChanges.In(derivation.Formula, columns, calendar.Dates, dates[0], dates[^1]);
            derivation.WarnOfUndefined(derivation.AddTo(columns, calendar.Dates).Intersect(dates).Select(date => $"{date:O}"), remarks);
            derivation.WarnOfSignChanges(negative is null ? [] : [$"on {negative}"], remarks);
        }

        var kept = plan.Kept.Select(name => new Series(name, columns[name][lead..][range])).ToList();
        if (kept.Find(series => Missing(series) == dates.Length)?.Name is { } empty)
        {
            var known = given.Find(series => series.Name == empty)?.Observed() is { Dates: [var first, ..] } observed
                ? $": {observed.Source} has it from {first:O} to {observed.Dates[^1]:O}"
                : "";
            throw new InputException(
                "state-variable-empty",
                $"The state variable '{empty}' has no value from {dates[0]:O} to {dates[^1]:O}{known}. "
                    + "To leave it out, list the other regressors with --use, or give --use none."
            )
            {
                Setting = "use",
            };
        }

        remarks.WarnAbout(
            "state-values-missing",
            kept.Where(series => Missing(series) > 0).OrderByDescending(Missing).Select(series => $"{series.Name} on {Missing(series)}"),
            counts => $"State variables are missing on some of the {dates.Length} dates, which the fits leave out: {counts}."
        );
        if (kept.Count > 0)
        {
            remarks.NoteAbout(
                "state-values-carried",
                given
                    .DistinctBy(series => series.Dates)
                    .Where(series => Array.Exists(series.Dates, date => date >= dates[0] && date <= dates[^1] && Array.BinarySearch(dates, date) < 0))
                    .Select(series => series.Source)
                    .Distinct(),
                files => $"{files}: each date of the returns takes the last value since the date before it."
            );
        }

        return kept;
    }

    private static int Missing(Series series) => series.Data.AsSpan().Count(double.NaN);
}
