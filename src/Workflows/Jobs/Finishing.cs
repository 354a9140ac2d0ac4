using System.Diagnostics;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Report;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>
/// Turns parts into a finished folder. Every command that writes results ends here, and only the parts decide the
/// tables, so a run that was resumed or merged gives the bytes of a plain one. Each step can be repeated after a kill.
/// </summary>
internal static class Finishing
{
    private delegate void Join(ResultFolder folder, TableSchema table, IReadOnlyList<string> parts, CancellationToken stop);

    /// <summary>Finishes the folder, or for one that is finished does what may have been left undone.</summary>
    /// <param name="claim">The folder.</param>
    /// <param name="parts">The paths of its institutions' parts, in order.</param>
    /// <param name="samplingSeconds">The time to record for sampling.</param>
    /// <param name="settings">Its threads, and whether a report is wanted.</param>
    /// <param name="cancellation">Stops the work, leaving the folder resumable.</param>
    public static void Finish(
        FolderClaim claim,
        IReadOnlyList<string> parts,
        double samplingSeconds,
        RunSettings settings,
        CancellationToken cancellation
    )
    {
        if (!claim.Folder.Record.Finished)
        {
            var clock = Stopwatch.StartNew();
            WriteTables(claim.Folder, parts, new Workers(settings.Threads, cancellation));
            claim.Save(Concluded(claim.Folder, samplingSeconds, clock.Elapsed.TotalSeconds));
        }

        // A shard keeps its parts for the merge, and has no ranking to report.
        if (claim.Folder.Record.Shard is null)
        {
            claim.DeleteParts();
            if (settings.Report && !File.Exists(claim.Folder.PathOf(ResultFolder.Report)))
            {
                ReportPage.Write(claim.Folder, new PageFocus(), ReportPage.MostBytes, cancellation);
            }
        }
    }

    private static void WriteTables(ResultFolder folder, IReadOnlyList<string> parts, Workers workers)
    {
        var kind = folder.Record.Kind;
        var steps = new List<Action>();
        if (kind.WriteDerived is { } writeDerived && folder.Record.Shard is null)
        {
            steps.Add(() => writeDerived(folder, parts, workers));
        }

        var join = folder.Record.UpdatedFrom is null ? JoinedTable.Write : (Join)SplicedTable.Write;
        foreach (var table in kind.Joined)
        {
            steps.Add(() => join(folder, table, parts, workers.Cancellation));
        }

        workers.For(steps.Count, index => steps[index]());
    }

    private static RunRecord Concluded(ResultFolder folder, double samplingSeconds, double writingSeconds)
    {
        var record = folder.Record;
        var verdicts = RunWarnings.Verdicts(folder);
        Notice[] afterFits = [.. RunWarnings.Of(folder, verdicts), .. RankingAdvice.Of(folder)];
        return record.Telling(record.InputNotices, afterFits) with
        {
            Finished = true,
            Statuses = Enum.GetValues<FitStatus>()
                .Select(Words.Of)
                .ToDictionary(status => status, status => verdicts.Count(verdict => verdict.Status == status)),
            Timings = record.Timings with
            {
                Finished = DateTimeOffset.UtcNow,
                SamplingSeconds = Math.Round(samplingSeconds, 3),
                WritingSeconds = Math.Round(writingSeconds, 3),
            },
            Files = [.. record.Files.Where(file => File.Exists(folder.PathOf(file)))],
        };
    }
}
