namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>How a fresh series differs from the stored one.</summary>
internal enum ChangeKind
{
    /// <summary>Values differ by rounding. The stored ones stay.</summary>
    Rounded,

    /// <summary>Values differ by more. Nothing may be done.</summary>
    Revised,

    /// <summary>A firm's figures for recent months have arrived. They count from the new dates.</summary>
    Reported,

    /// <summary>The last period's return is another.</summary>
    Completed,

    /// <summary>A recent value has appeared or gone. The dates from there are redone.</summary>
    Settled,

    /// <summary>Older values have appeared. They count from the new dates.</summary>
    Filled,

    /// <summary>Older values have gone. The stored ones stay.</summary>
    Emptied,

    /// <summary>The series was still running, and the files no longer have it.</summary>
    Dropped,
}

/// <summary>A change in one series, with its first and last date and the largest difference.</summary>
internal sealed record Change(ChangeKind Kind, KnownColumn Column, DateOnly First, DateOnly Last, double Gap);

/// <summary>Joins one stored series with its fresh version, and notes how they differ.</summary>
internal sealed class SeriesComparison
{
    /// <summary>How long after the date that it carries a firm's report may arrive.</summary>
    private const int DaysToReport = 190;

    private readonly KnownColumn column;
    private readonly DateOnly[] dates;
    private readonly double[] stored;
    private readonly double[] fresh;
    private readonly Overlap overlap;
    private readonly Dictionary<ChangeKind, Change> changes = [];

    /// <summary>Takes the two on the joined dates, with NaN throughout for one that is absent.</summary>
    public SeriesComparison(KnownColumn column, DateOnly[] dates, double[] stored, double[] fresh, Overlap overlap)
    {
        this.column = column;
        this.dates = dates;
        this.stored = stored;
        this.fresh = fresh;
        this.overlap = overlap;
        Joined = column with { Values = [.. stored] };
        Compare();
    }

    public KnownColumn Joined { get; }

    public IEnumerable<Change> Changes => changes.Values;

    private Rounding Rounding => field ??= new Rounding(stored, fresh, column.IsReturn());

    private void Compare()
    {
        var first = Array.FindIndex(fresh, double.IsFinite);
        if (first < 0)
        {
            if (Array.FindLastIndex(stored, double.IsFinite) is >= 0 and var last && dates[last] >= overlap.LastPeriod)
            {
                Note(ChangeKind.Dropped, last);
            }

            return;
        }

        // Where its file starts later than before, the first return may cover part of a period.
        var startsLater = stored.AsSpan(0, first).ContainsAnyExcept(double.NaN) && double.IsFinite(stored[first]);
        for (var row = startsLater ? first + 1 : first; row < dates.Length; row++)
        {
            if (!stored[row].Equals(fresh[row]) && TakesFresh(row))
            {
                Joined.Values[row] = fresh[row];
            }
        }

        // A series that arrives with a history joins at the new dates, and disturbs none of the recent ones.
        if (changes.ContainsKey(ChangeKind.Filled))
        {
            changes.Remove(ChangeKind.Settled);
        }
    }

    private bool TakesFresh(int row)
    {
        var date = dates[row];
        if (date > overlap.End)
        {
            return true;
        }

        if (double.IsNaN(stored[row]))
        {
            Note(date >= overlap.Unsettled ? ChangeKind.Settled : ChangeKind.Filled, row);
            return true;
        }

        if (date < overlap.ComparedFrom)
        {
            return false;
        }

        var kind = KindAt(row);
        Note(kind, row);
        return date >= overlap.LastPeriod || kind is ChangeKind.Settled or ChangeKind.Reported;
    }

    /// <summary>What it means that a stored value is not in the fresh series.</summary>
    private ChangeKind KindAt(int row)
    {
        var date = dates[row];
        if (double.IsNaN(fresh[row]))
        {
            return date >= overlap.Unsettled ? ChangeKind.Settled : ChangeKind.Emptied;
        }

        if (Rounding.Explains(row))
        {
            return ChangeKind.Rounded;
        }

        if (date >= overlap.LastPeriod)
        {
            return ChangeKind.Completed;
        }

        var mayBeReport = column.Owner.Length > 0 && overlap.End.DayNumber - date.DayNumber <= DaysToReport;
        return mayBeReport ? ChangeKind.Reported : ChangeKind.Revised;
    }

    private void Note(ChangeKind kind, int row)
    {
        var gap = Math.Abs(fresh[row] - stored[row]);
        changes[kind] = changes.TryGetValue(kind, out var earlier)
            ? earlier with { Last = dates[row], Gap = Math.Max(earlier.Gap, gap) }
            : new Change(kind, column, dates[row], dates[row], gap);
    }
}
