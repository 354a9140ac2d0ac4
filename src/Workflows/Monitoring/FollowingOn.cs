using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>Refuses fresh data that cannot continue a monitor's stored data, whatever their values.</summary>
internal static class FollowingOn
{
    public const string StartAgain = "Use another --out, or --overwrite to compute every date again from these files.";

    public static void Check(KnownData stored, KnownData fresh)
    {
        Unless(
            stored.Days.Length > 0 == fresh.Days.Length > 0 && stored.IsKnownPerCent == fresh.IsKnownPerCent,
            $"The monitor was computed from {Describe(stored)}, and the files hold {Describe(fresh)}."
        );
        static string[] State(KnownData data) => [.. data.All(ColumnKind.State).Select(column => column.Name)];
        Unless(
            State(stored).ToHashSet(Panel.NameComparer).SetEquals(State(fresh)),
            $"The monitor's state variables are [{Words.Few(State(stored))}], not [{Words.Few(State(fresh))}]."
        );
        var storedEnd = stored.Days is [.., var storedDay] ? storedDay : stored.Dates[^1];
        var freshEnd = fresh.Days is [.., var freshDay] ? freshDay : fresh.Dates[^1];
        InputException.Unless(
            freshEnd >= storedEnd,
            "data-end-earlier",
            $"The data end on {freshEnd:O}, and the monitor's reach {storedEnd:O}. Give newer files. "
                + "For the ranking at an earlier date, give --as-of."
        );
        InputException.Unless(
            fresh.Dates[0] < stored.Dates[^1],
            "data-do-not-overlap",
            $"The returns start on {fresh.Dates[0]:O}, and the monitor's end on {stored.Dates[^1]:O}. "
                + $"Give files whose returns start by {stored.Dates[^2]:O}, so that the two can be joined."
        );
        var names = stored.All(ColumnKind.Return).Select(column => column.Name).ToList();
        Unless(
            fresh.All(ColumnKind.Return).Select(column => column.Name).Intersect(names, Panel.NameComparer).Any(),
            $"The files have none of the monitor's series: {Words.Few(names)}."
        );
    }

    /// <summary>Refuses new dates that change what is inferred from the data as a whole.</summary>
    public static void CheckReading(Panel before, Panel after)
    {
        var periodsBefore = Frequency.PeriodsPerYear(before.Dates);
        var periodsAfter = Frequency.PeriodsPerYear(after.Dates);
        Unless(
            periodsBefore == periodsAfter,
            $"With the new dates the data have {periodsAfter} periods a year, and the monitor's had {periodsBefore}."
        );
        Unless(
            before.WholeReturn == after.WholeReturn,
            $"The returns now look like {(after.WholeReturn == 1 ? "fractions" : "per cent")}, "
                + "and the monitor's did not."
        );
    }

    private static string Describe(KnownData data) =>
        $"{(data.IsKnownPerCent ? "prices" : "returns")} "
        + $"{(data.Days.Length > 0 ? "finer than" : "as long as")} its periods";

    private static void Unless(bool holds, string fault) =>
        InputException.Unless(holds, "data-of-another-kind", $"{fault} {StartAgain}");
}
