namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>The dates that decide whether a stored value or a fresh one counts.</summary>
internal sealed class Overlap
{
    // A late file, a holiday at the close of a week or a price that has stopped moving shows itself within this time.
    private const int UnsettledDays = 14;
    private const int UnsettledPeriods = 2;

    private readonly DateOnly[] periods;

    public Overlap(KnownData stored, KnownData fresh)
    {
        periods = stored.Dates;
        End = periods[^1];
        LastPeriod = periods[^2].AddDays(1);
        var lastSettled = periods[Math.Max(0, periods.Length - 1 - UnsettledPeriods)].DayNumber;
        Unsettled = DateOnly.FromDayNumber(Math.Max(0, Math.Min(lastSettled, End.DayNumber - UnsettledDays)) + 1);

        // A later download may start in the middle of its first period.
        ComparedFrom = fresh.Dates[0] > periods[0] ? fresh.Dates[0].AddDays(1) : DateOnly.MinValue;
    }

    /// <summary>The first date on which fresh data can contradict the stored.</summary>
    public DateOnly ComparedFrom { get; }

    /// <summary>The first date on which a value may still appear or go.</summary>
    public DateOnly Unsettled { get; }

    /// <summary>The first day of the last stored period, whose values may still change.</summary>
    public DateOnly LastPeriod { get; }

    /// <summary>The last stored date.</summary>
    public DateOnly End { get; }

    /// <summary>The stored dates while they are settled, so that no window moves, and then the fresh ones.</summary>
    public DateOnly[] Join(DateOnly[] stored, DateOnly[] fresh)
    {
        var cut = Unsettled > ComparedFrom ? Unsettled : ComparedFrom;
        return [.. stored.Where(date => date < cut), .. fresh.Where(date => date >= cut)];
    }

    /// <summary>
    /// The first date whose rows depend on whether this value exists. An institution is measured in the periods that
    /// have its return; all else is first used in the following period.
    /// </summary>
    public DateOnly FirstAffected(ColumnKind kind, DateOnly date) =>
        kind == ColumnKind.Return ? date : Array.Find(periods, label => label >= date).AddDays(1);
}
