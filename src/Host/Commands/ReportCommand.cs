using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar report</c>: rebuilds a folder's page from its tables.</summary>
internal static class ReportCommand
{
    private static readonly OptionDefinition Folder = new("result-folder", "DIR", "A finished result folder.");

    public static CommandDefinition Definition { get; } =
        new("report", "Rebuild report.html from a result folder.", Study.OptionsOf("report"), Run)
        {
            Argument = Folder,
        };

    private static int Run(Arguments arguments, Screen screen)
    {
        if (arguments.All(Folder) is not [{ Length: > 0 } folder])
        {
            throw new UsageException("bad-usage", "Name a result folder, as in 'covar report results'.");
        }

        var results = StudyResults.Open(folder);
        try
        {
            using var interruption = new Interruption();
            results.WriteReport(arguments.For(Definition.Options), screen.Tell, interruption.Token);
        }
        catch (OperationCanceledException)
        {
            screen.Fail("interrupted", "Interrupted. The folder is as it was.");
            return ExitCode.Interrupted;
        }

        screen.Print($"Open {results.Report} for the charts.");
        return ExitCode.Success;
    }
}
