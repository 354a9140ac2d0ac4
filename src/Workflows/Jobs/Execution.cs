using System.Diagnostics;
using CoVaR.Gpu.Host.Commands;
using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>Takes a job to a finished folder, doing only what the folder still lacks.</summary>
internal static class Execution
{
    /// <summary>Runs the job and shows its results. Returns an <see cref="ExitCode"/>.</summary>
    public static int Run(Job job, Screen screen)
    {
        job.Tell(screen);
        if (job.Settings.DryRun)
        {
            DryRun.Show(job, screen);
            return ExitCode.Success;
        }

        using var runner = Runner.Open(job.Settings.Compute, job.Work.Fits);
        return Run(job, runner, screen);
    }

    /// <summary>As <see cref="Run(Job, Screen)"/>, on a back end that is already open.</summary>
    public static int Run(Job job, Runner runner, Screen screen)
    {
        var record = job.Record(runner.Choice);
        using var claim = FolderClaim.Take(job.Settings.Folder, record, job.Settings.Overwrite);
        foreach (var inherited in claim.Folder.Record.InputWarnings.Except(record.InputWarnings))
        {
            screen.Warn(inherited);
        }

        return Conclude(claim, screen, cancellation =>
        {
            var (folder, units, clock) = (claim.Folder, job.Units, Stopwatch.StartNew());
            if (!folder.Record.Finished)
            {
                Sample(job, units, runner, folder, screen, cancellation);
            }

            Finishing.Finish(
                claim,
                [.. units.Select(unit => folder.PathOf(Part.FileName(unit)))],
                clock.Elapsed.TotalSeconds,
                job.Settings,
                cancellation
            );
        });
    }

    /// <summary>Does the work that finishes a claimed folder, then shows the results or says how to resume.</summary>
    public static int Conclude(FolderClaim claim, Screen screen, Action<CancellationToken> finish)
    {
        if (claim.Folder.Record.Finished)
        {
            screen.Note($"{claim.Folder.Root} already holds these results. --overwrite would compute them again.");
        }

        try
        {
            using var interruption = new Interruption();
            finish(interruption.Token);
        }
        catch (Exception problem) when (problem is OperationCanceledException or DeviceException or IOException or UnauthorizedAccessException)
        {
            screen.Fail(problem is OperationCanceledException ? "Interrupted." : problem.Message);
            screen.Note($"What was finished is kept in {claim.Folder.Root}. The same command, without --overwrite, resumes.");
            return ExitCode.Interrupted;
        }

        ResultView.Show(claim.Folder, screen);
        return claim.Folder.Record.HasGaps ? ExitCode.Incomplete : ExitCode.Success;
    }

    private static void Sample(Job job, IReadOnlyList<int> units, Runner runner, ResultFolder folder, Screen screen, CancellationToken cancellation)
    {
        if (job.Settings.Compute.Backend == Backend.Auto)
        {
            screen.Note(
                $"Running on {Words.Of(runner.Choice.Backend)} ({runner.Choice.Device}){(runner.Choice.Reason.Length > 0 ? ": " : "")}{runner.Choice.Reason.TrimEnd('.')}."
            );
        }

        int[] pending = [.. units.Where(unit => !Part.IsWhole(folder.PathOf(Part.FileName(unit))))];
        if (pending.Length < units.Count)
        {
            screen.Note($"Resuming: {units.Count - pending.Length} of {Words.Count(units.Count, "institution")} done already.");
        }

        foreach (var attachment in job.Attachments)
        {
            attachment.Write(folder.Root);
        }

        using var progress = new ProgressLine(screen);
        job.Work.Run(runner, pending, folder, progress, cancellation);
    }
}
