using System.Diagnostics;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>
/// Takes a job, or a set of shards, to a finished folder, doing only what the folder still lacks. A file that fails
/// before the folder is claimed is bad input, so an <see cref="IOException"/> from here always leaves a folder that
/// resumes.
/// </summary>
internal static class Execution
{
    public static ResultFolder Run(Job job, Observer observer)
    {
        using var runner = Runner.Open(job.Settings.Compute, job.Work.Fits, job.Settings.Shard is not null, BegunOn(job.Settings));
        return Run(job, runner, observer);
    }

    /// <summary>Runs the job on a back end that is already open.</summary>
    public static ResultFolder Run(Job job, Runner runner, Observer observer)
    {
        var record = job.Record(runner.Choice);
        if (job.Update is { } update)
        {
            observer.Cancellation.ThrowIfCancellationRequested();
            record = BeforeWriting(() => update.Begin(record));
        }

        using var claim = Claim(record, job.Settings, observer);
        var folder = claim.Folder;
        var units = job.Units;
        var clock = Stopwatch.StartNew();
        if (!folder.Record.Finished)
        {
            Sample(job, units, runner, folder, observer);
        }

        string[] parts = [.. units.Select(unit => folder.PathOf(Part.FileName(unit)))];
        Finishing.Finish(claim, parts, clock.Elapsed.TotalSeconds, job.Settings, observer.Cancellation);

        // The job's own notices were told when it was loaded.
        var told = job.Notices.Select(notice => notice.Message).ToHashSet();
        observer.Tell(claim.Folder.Record.NoticesBeyondReading.Where(notice => !told.Contains(notice.Message)));
        return claim.Folder;
    }

    /// <summary>Joins shards into the folder that the plain run would have written. The shards are only read.</summary>
    public static ResultFolder Merge(IReadOnlyList<string> shards, RunSettings settings, Observer observer)
    {
        var set = BeforeWriting(() => ShardSet.Open(shards));
        InputException.Unless(
            BeforeWriting(() => RunRecordFile.Read(settings.Folder))?.Shard is null,
            "folder-holds-shard",
            $"{settings.Folder} holds a shard, which a merge never replaces. Use another --out.",
            RunOptions.Out.Name
        );
        using var claim = Claim(set.Record(settings.Report), settings, observer);
        if (!claim.Folder.Record.Finished)
        {
            foreach (var (file, source) in set.Copies)
            {
                observer.Cancellation.ThrowIfCancellationRequested();
                using var bytes = File.OpenRead(source);
                WholeFile.Write(claim.Folder.PathOf(file), bytes.CopyTo);
            }
        }

        var samplingSeconds = set.Shards.Sum(shard => shard.Record.Timings.SamplingSeconds);
        Finishing.Finish(claim, set.Parts, samplingSeconds, settings, observer.Cancellation);
        observer.Tell(claim.Folder.Record.NoticesBeyondReading);
        return claim.Folder;
    }

    /// <summary>The back end that the folder's results came from, unless they are to be replaced.</summary>
    private static Backend? BegunOn(RunSettings settings)
    {
        var earlier = settings.Overwrite || settings.Compute.Backend != Backend.Auto ? null : BeforeWriting(() => RunRecordFile.Read(settings.Folder));
        return Enum.TryParse<Backend>(earlier?.Backend, ignoreCase: true, out var backend) ? backend : null;
    }

    private static FolderClaim Claim(RunRecord record, RunSettings settings, Observer observer)
    {
        // Claiming may delete earlier results, which someone who has cancelled would not expect.
        observer.Cancellation.ThrowIfCancellationRequested();
        var claim = BeforeWriting(() => FolderClaim.Take(settings.Folder, record, settings.Overwrite));
        try
        {
            if (claim.Folder.Record.Finished)
            {
                observer.Note(
                    "already-finished",
                    $"{settings.Folder} already holds these results. --overwrite would compute them again."
                );
            }

            return claim;
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    private static T BeforeWriting<T>(Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new InputException("file-error", problem.Message, problem);
        }
    }

    private static void Sample(Job job, IReadOnlyList<int> units, Runner runner, ResultFolder folder, Observer observer)
    {
        if (job.Settings.Compute.Backend == Backend.Auto)
        {
            var choice = runner.Choice;
            var reason = choice.Reason.Length > 0 ? $": {choice.Reason.TrimEnd('.')}" : "";
            observer.Note("backend-chosen", $"Running on {Words.Of(choice.Backend)} ({choice.Device}){reason}.");
        }

        int[] pending = [.. units.Where(unit => !Part.IsWhole(folder.PathOf(Part.FileName(unit))))];
        if (pending.Length < units.Count)
        {
            var done = units.Count - pending.Length;
            observer.Note("resuming", $"Resuming: {done} of {Words.Count(units.Count, "institution")} done already.");
        }

        foreach (var attachment in job.Attachments)
        {
            attachment.Write(folder.Root);
        }

        job.Work.Run(runner, pending, folder, observer.Progress, observer.Cancellation);
    }
}
