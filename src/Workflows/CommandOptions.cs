using CoVaR.Gpu.Data;
using CoVaR.Gpu.Workflows.Demo;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Monitoring;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Report;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows;

/// <summary>The commands that the library carries out, and the options that each takes.</summary>
internal static class CommandOptions
{
    /// <summary>The commands that plan a study from options alone.</summary>
    private static readonly JobKind[] Jobs = [JobKind.Fit, JobKind.Backtest, MonitorJob.Kind, DemoJob.Kind];

    public static JobKind JobOf(string command)
    {
        if (Array.Find(Jobs, kind => kind.Command == command) is { } found)
        {
            return found;
        }

        var hint = Spelling.Hint(command, Jobs.Select(kind => kind.Command));
        throw new InputException("unknown-command", $"There is no study of the kind '{command}'.{hint}");
    }

    public static IReadOnlyList<OptionDefinition> Of(string command) =>
        command switch
        {
            "prepare" => PreparedData.Options,
            "run" => JobKind.Run.Options,
            "merge" => [RunOptions.Out, RunOptions.Overwrite, RunOptions.NoReport, RunOptions.Threads],
            "report" => ReportRequest.Options,
            _ => JobOf(command).Options,
        };

    /// <exception cref="InputException">The command does not take one of the options.</exception>
    public static OptionValues Read(string command, IReadOnlyDictionary<string, string[]>? options) =>
        OptionValues.Of(options, command, Of(command));
}
