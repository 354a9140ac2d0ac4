using System.Globalization;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>
/// Dates that are a day early because a local midnight was written in UTC: Monday in Hong Kong is Sunday at 16:00.
/// The days of the week give it away, since a market that is open from Monday to Friday then has no Fridays.
/// </summary>
/// <param name="Entries">The rows of data with such a time.</param>
/// <param name="Time">The first of those times.</param>
/// <param name="IsUtc">Whether they all say that they are in UTC.</param>
/// <param name="Evidence">The days of the week, in words.</param>
/// <param name="IsCertain">Whether nothing else explains them.</param>
internal sealed record LateStamps(List<int> Entries, TimeSpan Time, bool IsUtc, string Evidence, bool IsCertain)
{
    // Midnight in New Zealand's summer.
    private static readonly TimeSpan EarliestMidnight = new(11, 0, 0);

    // Markets that trade from Sunday to Thursday close by 15:30 UTC, and on the hour only before 13:00.
    private static readonly TimeSpan AfterSundayMarkets = new(13, 0, 0);
    private static readonly TimeSpan MidnightInIndia = new(18, 30, 0);

    /// <summary>Whether it is midnight somewhere east of Greenwich at this time in UTC.</summary>
    public static bool CouldBeMidnight(TimeSpan time) =>
        time >= EarliestMidnight && time.Ticks % (15 * TimeSpan.TicksPerMinute) == 0;

    /// <summary>Null unless the dates look early. Where that is certain, they are moved to the next day.</summary>
    public static LateStamps? Mend(Table table, DateOnly[] dates)
    {
        var entries = new List<int>();
        var days = new int[7];
        var first = TimeSpan.Zero;
        var isUtc = true;
        var couldBeCloses = false;
        for (var entry = 0; entry < dates.Length; entry++)
        {
            if (StampOf(table.Grid[table.Rows[entry], table.DateColumn]) is { } stamp && CouldBeMidnight(stamp.Time))
            {
                first = entries.Count == 0 ? stamp.Time : first;
                entries.Add(entry);
                days[(int)dates[entry].DayOfWeek]++;
                isUtc &= stamp.IsUtc;
                couldBeCloses |=
                    stamp.Time < AfterSundayMarkets || (stamp.Time.Minutes != 0 && stamp.Time != MidnightInIndia);
            }
        }

        bool Has(DayOfWeek day) => days[(int)day] > 0;
        var sundayToThursday = Has(DayOfWeek.Sunday) && !Has(DayOfWeek.Friday) && !Has(DayOfWeek.Saturday);
        var saturdayToWednesday = Has(DayOfWeek.Saturday) && !Has(DayOfWeek.Thursday) && !Has(DayOfWeek.Friday);
        if (sundayToThursday || saturdayToWednesday)
        {
            var evidence = sundayToThursday ? "Sundays and no Fridays" : "Saturdays and no Thursdays";
            var isCertain = isUtc && !couldBeCloses;
            if (isCertain)
            {
                entries.ForEach(entry => dates[entry] = dates[entry].AddDays(1));
            }

            return new LateStamps(entries, first, isUtc, evidence, isCertain);
        }

        // Weekly and monthly dates cannot prove it, but a market's own close is on no weekend and not only on
        // Thursdays.
        var hasWeekends = Has(DayOfWeek.Saturday) || Has(DayOfWeek.Sunday);
        var onlyThursdays = entries.Count > 1 && days[(int)DayOfWeek.Thursday] == entries.Count;
        return isUtc && (hasWeekends || onlyThursdays)
            ? new LateStamps(
                entries,
                first,
                isUtc,
                hasWeekends ? "dates on weekends" : "only Thursdays",
                IsCertain: false
            )
            : null;
    }

    public void Warn(string source, string names, Remarks remarks)
    {
        var found = $"{source}: {names} has {Evidence}, with times of {Time:hh\\:mm}{(IsUtc ? " UTC" : "")}";
        remarks.Warn(
            IsCertain ? "dates-moved" : "time-zone",
            IsCertain
                ? $"{found}. Those are local midnights, whose dates are a day early in UTC, so each was moved to "
                    + "the next day."
                : $"{found}. If those are local midnights in UTC, its dates are a day early: write the local "
                    + "dates instead."
        );
    }

    /// <summary>The time of day of a Unix time, or of a date with a time that is in UTC or names no zone.</summary>
    private static Stamp? StampOf(ReadOnlySpan<char> cell)
    {
        if (cell.Length is 9 or 10 or 12 or 13 && !cell.ContainsAnyExceptInRange('0', '9'))
        {
            var milliseconds = long.Parse(cell, CultureInfo.InvariantCulture) * (cell.Length <= 10 ? 1000 : 1);
            return new Stamp(TimeSpan.FromMilliseconds(milliseconds % TimeSpan.MillisecondsPerDay), IsUtc: true);
        }

        var colon = cell.IndexOf(':');
        if (colon < 3 || colon + 3 > cell.Length || cell[colon - 3] is not (' ' or 'T'))
        {
            return null;
        }

        var zone = cell[(colon + 3)..].TrimStart(":.0").Trim();
        var isUtc = zone is "Z" or "UTC" or "GMT" or "+00:00" or "+0000" or "+00";
        var clock = cell[(colon - 2)..(colon + 3)];
        return
            (isUtc || zone.IsEmpty)
            && TimeSpan.TryParseExact(clock, "hh\\:mm", CultureInfo.InvariantCulture, out var time)
            ? new Stamp(time, isUtc)
            : null;
    }

    private readonly record struct Stamp(TimeSpan Time, bool IsUtc);
}
