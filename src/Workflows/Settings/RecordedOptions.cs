using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Options;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>What the definitions of the options say about the settings that run.json holds.</summary>
internal static class RecordedOptions
{
    private static readonly OptionDefinition[] All = [.. FitOptions.All, .. WindowOptions.All, .. BenchmarkOptions.All];

    /// <summary>
    /// Whether two runs that differ in this setting must be kept apart. One that a later version added must.
    /// </summary>
    public static bool MustMatch(string name) => Array.Find(All, option => option.Name == name)?.MustMatch ?? true;

    /// <summary>
    /// A setting's value. A record that is older than the option lacks it, and so ran with its default.
    /// </summary>
    public static JsonNode? ValueOf(string name, JsonObject settings) =>
        settings.TryGetPropertyValue(name, out var value) ? value : Defaults()[name];

    private static JsonObject Defaults()
    {
        var run = new RunSettings();
        var defaults = FitOptions.Describe(OptionValues.Empty, FitOptions.Read(OptionValues.Empty, run));
        RunOptions.All.Record(run, defaults);
        WindowOptions.All.Record(new BacktestSettings(), defaults);
        BenchmarkOptions.All.Record(new BacktestSettings(), defaults);
        return defaults;
    }
}
