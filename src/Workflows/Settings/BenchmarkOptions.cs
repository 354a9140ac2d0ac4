using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The options that say what a backtest compares its models with, beside historical simulation.</summary>
internal static class BenchmarkOptions
{
    private enum Rival
    {
        Garch,
        None,
    }

    public static OptionTable<BacktestSettings> All { get; } = new();

    public static OptionDefinition Benchmark { get; } = All.Add(
        new("benchmark", "garch|none", "One more forecaster: GJR-GARCH with DCC and Student's t. Default: none."),
        apply: (settings, given) => settings with { WithGarch = given.Choice<Rival>() == Rival.Garch },
        record: settings => Words.Of(settings.WithGarch ? Rival.Garch : Rival.None)
    );
}
