using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Studies;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar run</c>: the scenarios of a study file.</summary>
internal static class RunCommand
{
    public static readonly OptionDefinition StudyPath = new(
        "study",
        "STUDY.toml",
        "The study. Its keys are the options of 'covar fit', and an option given here replaces the study's."
    )
    {
        IsPath = true,
    };

    public static CommandDefinition Definition { get; } =
        new("run", "Fit every scenario of a study file, and show how the results move along each axis.", FitOptions.All, (values, screen) =>
            Execution.Run(Load(values, screen), screen)
        )
        {
            Argument = StudyPath,
        };

    public static Job Load(OptionValues values, Screen screen)
    {
        var remarks = new Remarks();
        var study = StudyFile.Read(values.Text(StudyPath)!, remarks);
        remarks.All.ForEach(notice => screen.Warn(notice.Message));
        return Job.Load(Definition.Name, study.Scenarios(values));
    }
}
