using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>Does the work that finishes a folder, then shows the results or says how to resume.</summary>
internal static class Conclusion
{
    /// <summary>Returns an <see cref="ExitCode"/>.</summary>
    public static int Reach(string folder, Screen screen, Func<Action<Notice>, CancellationToken, StudyResults> finish)
    {
        // Warnings, and advice on the tables, wait until those have been shown, which would push them off the screen.
        var warnings = new List<Notice>();
        void Tell(Notice notice)
        {
            if (notice.Kind == NoticeKind.Warning || notice.Code == "ranking-open")
            {
                warnings.Add(notice);
            }
            else
            {
                screen.Tell(notice);
            }
        }

        StudyResults results;
        try
        {
            using var interruption = new Interruption();
            results = finish(Tell, interruption.Token);
        }
        catch (Exception problem) when (CodeOf(problem) is { } code)
        {
            warnings.ForEach(screen.Tell);
            screen.Fail(code, problem is OperationCanceledException ? "Interrupted." : problem.Message);
            screen.Note(
                "resumable",
                $"What was finished is kept in {folder}. The same command, without --overwrite, resumes."
            );
            return ExitCode.Interrupted;
        }

        ResultView.Show(results, warnings, screen);
        if (screen.IsJson)
        {
            screen.Error.WriteLine(JsonEvents.Finished(Path.GetFullPath(results.Folder)));
        }

        var gaps = results.Statuses.GetValueOrDefault("skipped") + results.Statuses.GetValueOrDefault("failed");
        return gaps > 0 ? ExitCode.Incomplete : ExitCode.Success;
    }

    /// <summary>The code of a fault after which the folder resumes; null for any other.</summary>
    private static string? CodeOf(Exception problem) =>
        problem switch
        {
            OperationCanceledException => "interrupted",
            DeviceException => "device-failed",
            IOException or UnauthorizedAccessException => "file-error",
            _ => null,
        };
}
