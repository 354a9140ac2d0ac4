using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The options that set the windows of a backtest or a monitor.</summary>
internal static class WindowOptions
{
    public static OptionTable<BacktestSettings> All { get; } = new();

    public static OptionDefinition Start { get; } = All.Add(
        new(
            "start",
            "DATE",
            "The first date to forecast. Default: the first after --window periods, or else half-way through the data; "
                + "in a monitor, after two years."
        ),
        apply: (settings, given) => settings with { Start = given.Date() },
        record: settings => settings.Start is { } start ? $"{start:O}" : null
    );

    public static OptionDefinition Window { get; } = All.Add(
        new("window", "N", "Periods in a rolling window. Default: an expanding window."),
        apply: (settings, given) => settings with { Window = given.WholeNumber(least: 1) },
        record: settings => settings.Window
    );

    public static OptionDefinition Refit { get; } = All.Add(
        new("refit", "N", "Periods between fits. Default: 1; four weeks' worth in a monitor."),
        apply: (settings, given) => settings with { Refit = given.WholeNumber(least: 1) },
        record: settings => settings.Refit
    );
}
