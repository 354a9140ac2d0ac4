using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;
using static System.FormattableString;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>Says how fresh data differ from a monitor's stored data, and what was made of it.</summary>
internal static class ChangeNotices
{
    public const string RowsStay = "Earlier rows stay as they were; --overwrite computes them again.";

    private const int RevisionsShown = 10;

    /// <exception cref="InputException">A series was revised.</exception>
    public static void RefuseRevisions(List<Change> changes, Overlap overlap)
    {
        static string Describe(Change change) =>
            double.IsNaN(change.Gap)
                ? $"{change.Column.Label()} from {change.First:O} (a date that the monitor lacks)"
                : Invariant($"{change.Column.Label()} from {change.First:O} (by up to {change.Gap:G3})");

        var revised = changes.FindAll(change => change.Kind == ChangeKind.Revised);
        if (revised.Count == 0)
        {
            return;
        }

        var last = revised.Max(change => change.Last);
        var carryOn = last < overlap.Unsettled
            ? $"To keep the rows and carry on from the data as they were, give --from {last.AddDays(1):O}."
            : "To keep the rows, restore the earlier values.";
        throw new InputException(
            "data-revised",
            $"Earlier data were revised: {Words.Few(BySeries(revised).Select(Describe), RevisionsShown)}. "
                + $"Nothing was changed. {FollowingOn.StartAgain} {carryOn}"
        );
    }

    public static void Tell(List<Change> changes, Overlap overlap, DateOnly from, Remarks remarks)
    {
        IEnumerable<Change> Of(ChangeKind kind) => BySeries(changes.Where(change => change.Kind == kind));
        IEnumerable<string> Since(ChangeKind kind) =>
            Of(kind).Select(change => $"{change.Column.Label()} from {change.First:O}");

        var rounded = Of(ChangeKind.Rounded)
            .Where(change => change.First < overlap.LastPeriod)
            .Select(change => Invariant($"{change.Column.Label()} (by up to {change.Gap:G2})"));
        remarks.NoteAbout("stored-data-kept", rounded, listed =>
            $"Earlier values differ a little, as when prices are adjusted and rounded again: {listed}. "
            + "The monitor carries on from the values that it has."
        );
        var completed = Of(ChangeKind.Completed).Select(change => change.Column.Label());
        remarks.NoteAbout("last-period-redone", completed, listed =>
            $"The last period, {overlap.End:O}, has other values than before for {listed}, as when it was incomplete. "
            + "What rests on it is computed again."
        );
        var settled = from <= overlap.End ? Since(ChangeKind.Settled) : [];
        remarks.NoteAbout("recent-dates-redone", settled, listed =>
            $"Recent values have arrived or gone, as with a late file or a delisting: {listed}. "
            + $"The rows from {from:O} are computed again."
        );
        remarks.NoteAbout("late-report", Since(ChangeKind.Reported), listed =>
            $"Firm figures have arrived for dates that are computed already: {listed}. They count from the new dates. "
            + "A fresh run would use them from the dates that they carry, unless --publication-delay holds them back."
        );
        remarks.WarnAbout("earlier-data-added", Since(ChangeKind.Filled), listed =>
            $"The files have earlier values that the monitor lacked: {listed}. The new dates use them. {RowsStay}"
        );
        remarks.WarnAbout("earlier-data-gone", Since(ChangeKind.Emptied), listed =>
            $"The files lack earlier values that the monitor has, and goes on using: {listed}. {RowsStay}"
        );
        var dropped = Of(ChangeKind.Dropped).Select(change => change.Column.Label());
        remarks.WarnAbout("series-dropped", dropped, listed =>
            $"The files no longer have {listed}. The earlier values are kept, "
            + $"and those after {overlap.End:O} are missing."
        );
    }

    /// <summary>
    /// One change for each series, earliest first. Its days tell a date more closely than its periods.
    /// </summary>
    private static IEnumerable<Change> BySeries(IEnumerable<Change> changes) =>
        changes.OrderBy(change => change.First).DistinctBy(change => change.Column.Label());
}
