using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>A monitor's stored data, carried on with a fresh panel.</summary>
/// <param name="Panel">The stored data, then the fresh.</param>
/// <param name="From">The first date whose rows are to be computed.</param>
/// <param name="Notices">How the fresh data differed, and what was made of it.</param>
internal sealed record Continuation(Panel Panel, DateOnly From, IReadOnlyList<Notice> Notices)
{
    /// <exception cref="InputException">Earlier data were revised, or the fresh data do not follow on.</exception>
    public static Continuation Of(KnownData stored, Panel freshPanel)
    {
        var fresh = KnownData.Of(freshPanel);
        FollowingOn.Check(stored, fresh);
        var overlap = new Overlap(stored, fresh);
        var calendars = stored with
        {
            Dates = overlap.Join(stored.Dates, fresh.Dates),
            Days = overlap.Join(stored.Days, fresh.Days),
        };
        var comparisons = Compare(stored, fresh, calendars, overlap);
        List<Change> changes = [.. comparisons.SelectMany(own => own.Changes), .. Inserted(stored, fresh, overlap)];
        ChangeNotices.RefuseRevisions(changes, overlap);

        var before = stored.ToPanel();
        var panel = (calendars with { Columns = [.. comparisons.Select(own => own.Joined)] }).ToPanel();
        FollowingOn.CheckReading(before, panel);
        var from = changes
            .Where(change => change.Kind == ChangeKind.Settled)
            .Select(change => overlap.FirstAffected(change.Column.Kind, change.First))
            .Concat(stored.Dates.Except(panel.Dates))
            .Concat(panel.Dates.Except(stored.Dates))
            .Append(overlap.End.AddDays(1))
            .Min();

        var remarks = new Remarks();
        if (fresh.Dates[0] < stored.Dates[0])
        {
            remarks.Note(
                "earlier-data-unused",
                $"The data before {stored.Dates[0]:O}, where this monitor's begin, are not used. "
                    + "--overwrite computes every date again with them."
            );
        }

        ChangeNotices.Tell(changes, overlap, from, remarks);
        TellOfRegressors(before, panel, remarks);
        return new Continuation(panel, from, remarks.All);
    }

    private static List<SeriesComparison> Compare(
        KnownData stored,
        KnownData fresh,
        KnownData calendars,
        Overlap overlap
    )
    {
        var storedColumns = stored.Columns.ToDictionary(column => column.Identity());
        var freshColumns = fresh.Columns.ToDictionary(column => column.Identity());
        var fromStored = new Alignment(stored, calendars);
        var fromFresh = new Alignment(fresh, calendars);

        // Names keep the spelling that the earlier rows have.
        var spellings = stored.All(ColumnKind.Return).Select(column => column.Name).ToHashSet(Panel.NameComparer);
        string Spelled(string name) => spellings.TryGetValue(name, out var known) ? known : name;
        SeriesComparison ComparisonOf(string identity)
        {
            var old = storedColumns.GetValueOrDefault(identity);
            var now = freshColumns.GetValueOrDefault(identity);
            var column = old ?? now! with { Owner = Spelled(now.Owner) };
            var kind = column.Kind;
            return new(column, calendars.DatesOf(kind), fromStored.Of(old, kind), fromFresh.Of(now, kind), overlap);
        }

        return Interleaved([.. storedColumns.Keys], [.. freshColumns.Keys]).ConvertAll(ComparisonOf);
    }

    /// <summary>The stored series in their order, with each new one where the fresh files have it.</summary>
    private static List<string> Interleaved(List<string> stored, List<string> fresh)
    {
        var place = 0;
        foreach (var identity in fresh)
        {
            if (stored.IndexOf(identity) is >= 0 and var found)
            {
                place = found + 1;
            }
            else
            {
                stored.Insert(place++, identity);
            }
        }

        return stored;
    }

    /// <summary>
    /// Returns of stored series on settled dates that the stored data lack. They would move every window.
    /// </summary>
    private static IEnumerable<Change> Inserted(KnownData stored, KnownData fresh, Overlap overlap)
    {
        var known = stored.Dates.ToHashSet();
        bool IsInserted(DateOnly date) => date > stored.Dates[0] && date < overlap.Unsettled && !known.Contains(date);

        int[] rows = [.. Enumerable.Range(0, fresh.Dates.Length).Where(row => IsInserted(fresh.Dates[row]))];
        var names = stored.All(ColumnKind.Return).Select(column => column.Identity()).ToHashSet();
        foreach (var column in fresh.Columns.Where(column => names.Contains(column.Identity())))
        {
            if (Array.FindAll(rows, row => double.IsFinite(column.Values[row])) is [var first, ..] and [.., var last])
            {
                yield return new Change(ChangeKind.Revised, column, fresh.Dates[first], fresh.Dates[last], double.NaN);
            }
        }
    }

    /// <summary>
    /// Whether an institution can use a regressor is judged on all its dates, so new dates may change it.
    /// </summary>
    private static void TellOfRegressors(Panel before, Panel after, Remarks remarks)
    {
        static IEnumerable<string> Names(Panel panel, Series own) =>
            panel.RegressorsOf(own.Name).Select(one => one.Name);

        var changed = before
            .Returns.Where(own => own.Data.Any(double.IsFinite))
            .Where(own => !Names(before, own).SequenceEqual(Names(after, own)))
            .Select(own => $"{own.Name} ({Words.Few(Names(after, own).DefaultIfEmpty("none"))})");
        remarks.WarnAbout("regressors-changed", changed, listed =>
            $"The new dates are fitted with other regressors than the earlier ones for {listed}. "
            + ChangeNotices.RowsStay
        );
    }

    /// <summary>Puts series on the joined dates.</summary>
    private sealed class Alignment(KnownData source, KnownData target)
    {
        private readonly int[] periods = Array.ConvertAll(target.Dates, date => Array.BinarySearch(source.Dates, date));
        private readonly int[] days = Array.ConvertAll(target.Days, date => Array.BinarySearch(source.Days, date));

        public double[] Of(KnownColumn? column, ColumnKind kind) =>
            Array.ConvertAll(
                kind == ColumnKind.Day ? days : periods,
                row => row >= 0 && column is not null ? column.Values[row] : double.NaN
            );
    }
}
