using System.Text.Json.Nodes;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The options that set a backtest's windows.</summary>
internal static class WindowOptions
{
    private static readonly OptionDefinition Start = new(
        "start",
        "DATE",
        "The first date to forecast. Default: the first after --window periods, or else half-way through the data."
    );
    private static readonly OptionDefinition Window = new("window", "N", "Periods in a rolling window. Default: an expanding window.");
    private static readonly OptionDefinition Refit = new("refit", "N", "Periods between fits. Default: 1.");

    public static IReadOnlyList<OptionDefinition> All { get; } = [Start, Window, Refit];

    public static BacktestSettings Read(OptionValues values) =>
        new()
        {
            Start = values.Date(Start),
            Window = values.WholeNumber(Window, least: 1),
            Refit = values.WholeNumber(Refit, least: 1) ?? 1,
        };

    public static void Describe(BacktestSettings windows, JsonObject record)
    {
        record[Start.Name] = windows.Start is { } start ? $"{start:O}" : null;
        record[Window.Name] = windows.Window;
        record[Refit.Name] = windows.Refit;
    }
}
