using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar fit</c>: one scenario, from options.</summary>
internal static class FitCommand
{
    public static CommandDefinition Definition { get; } =
        new("fit", "Estimate VaR, CoVaR and ΔCoVaR for every institution and level, and rank the institutions.", FitOptions.All, (values, screen) =>
            Execution.Run(Job.Load("fit", [new(values)]), screen)
        );
}
