using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Chooses the periods of the returns, and checks that every file can fill them.</summary>
internal static class ReturnCalendar
{
    public static Calendar Of(List<DatedSeries> series, DateOnly[] dates, InputSettings settings, Remarks remarks)
    {
        var calendar = Calendar.Covering(dates, settings.Frequency);
        InputLimits.Check(
            "The files joined by date",
            (long)calendar.Dates.Length * series.Count,
            InputLimits.Cells,
            "values"
        );
        RefuseCoarserFiles(series, calendar, settings.Frequency);

        // Good Friday ends a week one day early, and a long weekend a month by three.
        var isResampled =
            Spacing.IsDaily(Spacing.Of(dates) ?? 1) && settings.Frequency is Frequency.Weekly or Frequency.Monthly;
        var last = calendar.Dates[^1];
        if (
            isResampled
            && !(settings.To < last)
            && last.DayNumber - dates[^1].DayNumber > (settings.Frequency == Frequency.Weekly ? 1 : 3)
        )
        {
            remarks.Note(
                "last-period-incomplete",
                $"The last period, {last:O}, has data only to {dates[^1]:O}. --to {dates[^1]:O} leaves it out."
            );
        }

        return calendar;
    }

    private static void RefuseCoarserFiles(List<DatedSeries> series, Calendar calendar, Frequency? frequency)
    {
        // A long file's series may be a few scattered rows, so each file is judged whole.
        var (source, step) = series
            .GroupBy(one => one.Source)
            .Select(file => (Source: file.Key, Step: Spacing.Of(SeriesJoin.AllDates(file, withValue: false))))
            .MaxBy(file => file.Step ?? 0);
        if (!Spacing.IsCoarser(step, calendar.Step))
        {
            return;
        }

        var fault = frequency is null
            ? $"{source} has {Spacing.Describe(step)} dates that do not line up with those of the other files."
            : $"{source} has {Spacing.Describe(step)} dates, too few for --frequency "
                + $"{Spacing.Describe(calendar.Step)}.";
        var advice = step switch
        {
            _ when !Spacing.IsCoarser(step, 7) => "Give --frequency weekly.",
            _ when !Spacing.IsCoarser(step, Calendar.DaysInMonth) => "Give --frequency monthly.",
            _ => "Give only files that have those dates, and no --frequency.",
        };
        throw new InputException("frequency-mismatch", $"{fault} {advice}") { Setting = "frequency" };
    }
}
