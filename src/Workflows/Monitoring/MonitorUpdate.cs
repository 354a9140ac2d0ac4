using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>
/// Adds dates to a stored monitor. The record first says from which date the rows are to be replaced; only then are the
/// data stored and the tables replaced, each whole. So after a kill the rows before that date are all still there.
/// </summary>
internal sealed class MonitorUpdate : IUpdate
{
    private readonly ResultFolder earlier;
    private readonly Dictionary<string, DateOnly> from;
    private readonly bool isDone;

    private MonitorUpdate(ResultFolder earlier, Job job, IReadOnlyList<Watch> watches)
    {
        this.earlier = earlier;
        from = watches.ToDictionary(watch => watch.Scenario.Name, watch => watch.From!.Value);
        isDone = earlier.Record.Finished && HasSameInputs(earlier.Record, job.Record(new BackendChoice()));
    }

    /// <summary>The job as an update of the folder, with what there is to say about that.</summary>
    public static Job Attach(Job job, ResultFolder earlier, IReadOnlyList<Watch> watches)
    {
        var update = new MonitorUpdate(earlier, job, watches);
        var remarks = new Remarks();
        if (!update.isDone)
        {
            remarks.Note("updating", Describe(earlier.Root, watches));
            TellOfGroups(earlier.Record, job, remarks);
        }

        return job with { Update = update, Notices = [.. job.Notices.Concat(remarks.All).OrderBy(one => one.Kind)] };
    }

    public DateOnly? FirstDate() => isDone ? null : from.Values.Min();

    public RunRecord Begin(RunRecord wanted)
    {
        using var claim = FolderClaim.TakeAsItIs(earlier.Root);
        var there = claim.Folder.Record;
        wanted = wanted with { UpdatedFrom = from };
        if (there.Finished && HasSameInputs(there, wanted))
        {
            // Only the date that leads can differ.
            if (there.AsOf != wanted.AsOf)
            {
                File.Delete(earlier.PathOf(ResultFolder.Report));
                claim.Save(there with { Scenarios = wanted.Scenarios });
            }

            return claim.Folder.Record;
        }

        var isUnderWay = there is { Finished: false, UpdatedFrom: { } pending } && pending.SequenceEqual(from);
        if (isUnderWay && RunDifferences.Between(there, wanted) is null)
        {
            return wanted;
        }

        InputException.Unless(
            there.Timings == earlier.Record.Timings && HasSameInputs(there, earlier.Record),
            "folder-changed",
            $"Another run has written {earlier.Root} since this one read it. Give the command again.",
            RunOptions.Out.Name
        );
        wanted = there.Finished ? WithVersionNote(wanted, there) : wanted.Continuing([there]);
        claim.Reopen(wanted);
        return wanted;
    }

    /// <summary>A few new dates may well run on another back end than all the earlier ones did.</summary>
    private static bool HasSameInputs(RunRecord there, RunRecord here) =>
        RunDifferences.Between(there, here with { Backend = there.Backend }) is null;

    private static RunRecord WithVersionNote(RunRecord wanted, RunRecord there)
    {
        var message =
            $"Version {there.Version} of covar computed the earlier dates and {wanted.Version} the new ones, "
            + $"so the figures may jump between them. {ChangeNotices.RowsStay}";
        return there.Version == wanted.Version
            ? wanted
            : wanted.Telling([.. wanted.InputNotices, new Notice(NoticeKind.Warning, "mixed-versions", message)], []);
    }

    private static string Describe(string root, IReadOnlyList<Watch> watches)
    {
        var dates = watches
            .SelectMany(watch => watch.Scenario.Panel.Dates.Where(date => date >= watch.From))
            .ToHashSet();
        return dates.Count == 0
            ? $"Updating {root}: there is no new date, so only the coming period is computed again."
            : $"Updating {root}: {Words.Count(dates.Count, "date")} from {dates.Min():O}. "
                + "Earlier rows stay as they were.";
    }

    private static void TellOfGroups(RunRecord earlier, Job job, Remarks remarks)
    {
        var moved = earlier.Institutions.Where(name =>
            earlier.Groups?.GetValueOrDefault(name) != job.Groups?.ByInstitution.GetValueOrDefault(name)
        );
        remarks.WarnAbout("groups-changed", moved, listed =>
            $"At the new dates, another group than before is given for {listed}. {ChangeNotices.RowsStay}"
        );
    }
}

/// <summary>
/// An update that cannot be made. Like any refusal of a folder, it is raised when the folder is wanted.
/// </summary>
internal sealed class RefusedUpdate(InputException refusal) : IUpdate
{
    public DateOnly? FirstDate() => throw refusal;

    public RunRecord Begin(RunRecord wanted) => throw refusal;
}
