using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar backtest</c>: forecasts each period from earlier ones alone, and tests the forecasts.</summary>
internal static class BacktestCommand
{
    /// <summary>Accepted, so that a fit's command line can be reused, though a backtest has nothing for them to act on.</summary>
    private static readonly OptionDefinition[] Idle = [ModelOptions.CompareVar, ModelOptions.Rearrange, RunOptions.SaveDraws, RunOptions.Dates];

    public static CommandDefinition Definition { get; } =
        new("backtest", "Forecast each period from earlier ones alone, and test the forecasts.", [.. WindowOptions.All, .. FitOptions.All], Run);

    private static int Run(OptionValues values, Screen screen)
    {
        var job = Job.Load(Definition.Name, [new(OptionValues.Empty.With(ModelOptions.Lag, "1").With(values))], WindowOptions.Read(values));
        foreach (var option in Idle.Where(values.Has))
        {
            screen.Warn($"{option.Spelled} has no effect in a backtest.");
        }

        return Execution.Run(job, screen);
    }
}
