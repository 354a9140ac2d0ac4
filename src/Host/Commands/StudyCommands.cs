using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary>The commands that plan a study, run it into a folder and show its results.</summary>
internal static class StudyCommands
{
    public static OptionDefinition StudyFile { get; } =
        new(
            "study",
            "STUDY.toml",
            "The study. Its keys are the options of 'covar fit', and an option given here replaces the study's."
        );

    public static CommandDefinition Demo { get; } =
        FromOptions("demo", "Simulate a market with known truth, fit it, and show the ranking beside the truth.");

    public static CommandDefinition Fit { get; } =
        FromOptions(
            "fit",
            "Estimate VaR, CoVaR and ΔCoVaR for every institution and level, and rank the institutions."
        );

    public static CommandDefinition Backtest { get; } =
        FromOptions("backtest", "Forecast each period from earlier ones alone, and test the forecasts.");

    public static CommandDefinition Monitor { get; } =
        FromOptions("monitor", "Measure and rank at every date from the data before it. Run again, it adds new dates.");

    public static CommandDefinition Run { get; } =
        new(
            "run",
            "Fit every scenario of a study file, and show how the results move along each axis.",
            Study.OptionsOf("run"),
            (arguments, screen) => Execute(Load(arguments, Study.OptionsOf("run"), screen), screen)
        )
        {
            Argument = StudyFile,
        };

    /// <summary>
    /// Reads the study that the command line names, with those of <paramref name="options"/> that it gives.
    /// </summary>
    public static Study Load(Arguments arguments, IEnumerable<OptionDefinition> options, Screen screen) =>
        Study.FromFile(arguments.Text(StudyFile)!, arguments.For(options), screen.Tell);

    private static CommandDefinition FromOptions(string name, string help)
    {
        var options = Study.OptionsOf(name);
        return new CommandDefinition(
            name,
            help,
            options,
            (arguments, screen) => Execute(Study.FromOptions(name, arguments.For(options), screen.Tell), screen)
        );
    }

    private static int Execute(Study study, Screen screen)
    {
        if (study.Settings.ContainsKey("dry-run"))
        {
            EstimateView.Show(study, screen);
            return ExitCode.Success;
        }

        return Conclusion.Reach(
            study.Folder,
            screen,
            (notify, cancellation) =>
            {
                using var progress = new ProgressLine(screen);
                return study.Run(notify, progress, cancellation);
            }
        );
    }
}
