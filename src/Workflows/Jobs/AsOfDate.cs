using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>What <c>--as-of</c> asks of a fit of the whole sample.</summary>
internal static class AsOfDate
{
    /// <exception cref="InputException">The run's measures could not cover the date.</exception>
    public static IEnumerable<Notice> Check(RunSettings run, IReadOnlyList<Scenario> scenarios)
    {
        if (run.AsOf is not { } asOf)
        {
            return [];
        }

        var option = RunOptions.AsOf;
        InputException.Unless(
            !run.LastDateOnly,
            "conflicting-options",
            "--as-of needs the measures at every date. Leave out --dates last.",
            option.Name
        );
        var first = scenarios.Min(scenario => scenario.Panel.Dates[scenario.Settings.Lag]);
        if (asOf < first)
        {
            throw option.BadValue($"--as-of {asOf:O} is before the first date that can be measured, {first:O}.");
        }

        var last = scenarios.Max(scenario => scenario.Panel.Dates[^1]);
        var message =
            $"The figures for {asOf:O} come from fits of all the dates to {last:O}, so they use later data. "
            + "'covar monitor' uses only what was known at each date.";
        return asOf < last ? [new Notice(NoticeKind.Note, "as-of-uses-later-data", message)] : [];
    }
}
