using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Weekly and monthly downloads often end with an extra row for the day of the download. It is not a period of its own.
/// </summary>
internal static class RepeatedLastRow
{
    private const int FewestRows = 4;

    // A holiday shortens a week to 6 days.
    private const double ShortStep = 0.75;

    /// <summary>The series of one file, with such a row merged into the one before it.</summary>
    public static List<DatedSeries> Merge(List<DatedSeries> file, InputRole role, Remarks remarks)
    {
        var extra = file.GroupBy(series => series.Dates)
            .Where(sharing => IsExtra(sharing.Key, [.. sharing], role))
            .Select(sharing => sharing.Key)
            .ToHashSet();
        remarks.NoteAbout("last-row-merged", extra.Select(dates => $"{dates[^1]:O} into that of {dates[^2]:O}"), rows =>
            $"{file[0].Source}: merged the last row, which repeats or completes the period before it: {rows}."
        );
        var shortened = extra.ToDictionary(dates => dates, dates => dates[..^1]);
        return file.ConvertAll(series =>
            shortened.TryGetValue(series.Dates, out var dates) ? Merged(series, dates, role) : series
        );
    }

    private static bool IsExtra(DateOnly[] dates, List<DatedSeries> series, InputRole role)
    {
        if (dates.Length < FewestRows || Spacing.Of(dates[..^1]) is not { } step || Spacing.IsDaily(step))
        {
            return false;
        }

        var filled = series.FindAll(one => !double.IsNaN(one.Values[^1]));
        var repeats = filled.Count > 0 && filled.TrueForAll(one => Repeats(one, role));
        var isShort = dates[^1].DayNumber - dates[^2].DayNumber < ShortStep * step;

        // One price may stand still for a whole period, but hardly all of several.
        var isCopy = repeats && (isShort || (role == InputRole.Prices && filled.Count > 1));
        return isCopy || CompletesBar(dates, step);
    }

    private static bool Repeats(DatedSeries series, InputRole role) =>
        series.Values[^1] == series.Values[^2] || (role == InputRole.Returns && series.Values[^1] == 0);

    /// <summary>
    /// Whether rows are labelled by their period's first day, and the last lies in the period of the one before it.
    /// </summary>
    private static bool CompletesBar(DateOnly[] dates, int step)
    {
        var bars = dates[..^1];
        if (step == 7)
        {
            var day = bars[0].DayOfWeek;
            var isInWeek = dates[^1].DayNumber - bars[^1].DayNumber < 6;
            return day is DayOfWeek.Sunday or DayOfWeek.Monday
                && isInWeek
                && Array.TrueForAll(bars, date => date.DayOfWeek == day);
        }

        return Spacing.IsMonthly(step)
            && Array.TrueForAll(bars, date => date.Day == 1)
            && dates[^1] < bars[^1].AddMonths(1);
    }

    private static DatedSeries Merged(DatedSeries series, DateOnly[] dates, InputRole role)
    {
        var values = series.Values[..^1];
        var extra = series.Values[^1];
        if (!double.IsNaN(extra) && !Repeats(series, role))
        {
            values[^1] = role == InputRole.Prices ? extra : values[^1] + extra;
        }

        return series with
        {
            Dates = dates,
            Values = values,
        };
    }
}
