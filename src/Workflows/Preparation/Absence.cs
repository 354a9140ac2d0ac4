namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Consecutive days on which some series has a value and this one has none.</summary>
/// <param name="Days">Those days.</param>
/// <param name="Previous">The series' last date before them; null before it starts.</param>
/// <param name="Next">Its first date after them; null after it ends.</param>
internal sealed record Absence(DateOnly[] Days, DateOnly? Previous, DateOnly? Next)
{
    // Half of the share that a day has in a week of seven.
    private const double ShareOfRegularDay = 1.0 / 14;

    public bool IsInside => Previous is not null && Next is not null;

    /// <summary>
    /// The absences of a series that has values on these dates, about every <paramref name="step"/> days.
    /// </summary>
    public static List<Absence> Of(DateOnly[] dates, int step, DateOnly[] tradingDays)
    {
        var byWeekday = new int[7];
        foreach (var date in dates)
        {
            byWeekday[(int)date.DayOfWeek]++;
        }

        bool IsExpected(DateOnly date) =>
            date.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)
            || byWeekday[(int)date.DayOfWeek] >= ShareOfRegularDay * dates.Length;

        // A weekly value stands for the days around it, since files label their weeks differently.
        var reach = Spacing.IsDaily(step) ? 0 : step - 1;
        var absences = new List<Absence>();
        var day = 0;
        for (var t = 0; t <= dates.Length; t++)
        {
            DateOnly? previous = t > 0 ? dates[t - 1] : null;
            DateOnly? next = t < dates.Length ? dates[t] : null;
            while (day < tradingDays.Length && tradingDays[day].DayNumber <= previous?.DayNumber + reach)
            {
                day++;
            }

            var first = day;
            while (day < tradingDays.Length && !(tradingDays[day].DayNumber >= next?.DayNumber - reach))
            {
                day++;
            }

            if (day > first && Array.FindAll(tradingDays[first..day], IsExpected) is [_, ..] missed)
            {
                absences.Add(new Absence(missed, previous, next));
            }
        }

        return absences;
    }
}
