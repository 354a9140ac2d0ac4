using System.Globalization;
using CoVaR.Gpu.Host.Output;

namespace CoVaR.Gpu.Host.Results;

/// <summary>How one fit, or one backtested equation, ended.</summary>
internal sealed record Verdict(RowKey Key, string Equation, string Status, string Message)
{
    public string Owner => Key.Institution.Length > 0 ? Key.Institution : Key.System;
}

/// <summary>Gathers what needs attention into one warning for each kind of trouble, however many fits have it.</summary>
internal static class RunWarnings
{
    private static readonly Trouble[] Troubles =
    [
        new("failed", verdict => verdict.Status == "failed"),
        new("skipped", verdict => verdict.Status == "skipped"),
        new("not converged", verdict => verdict.Status == "unconverged"),
        new("hugging the data", verdict => verdict.Message.Contains("hugs the data", StringComparison.Ordinal)),
        new("short of observations in the tail", verdict => verdict.Message.Contains("expected in the tail", StringComparison.Ordinal)),
    ];

    public static IReadOnlyList<Verdict> Verdicts(ResultFolder folder) =>
        [.. folder.Rows(Source(folder)).Select(row => new Verdict(row.Key(), row.Text("equation"), row.Text("status"), row.Text("message")))];

    public static IEnumerable<string> Of(ResultFolder folder, IReadOnlyList<Verdict> verdicts)
    {
        foreach (var (label, applies) in Troubles)
        {
            if (verdicts.Where(applies).ToList() is [var first, ..] affected)
            {
                var scenario = folder.Record.Scenarios.Count > 1 ? $" in '{first.Key.Scenario}'" : "";
                yield return string.Create(
                    CultureInfo.InvariantCulture,
                    $"{affected.Count:N0} of {Words.Count(verdicts.Count, folder.Record.IsBacktest ? "backtest" : "fit")} {label} ({Words.Few(affected.Select(verdict => verdict.Owner))}; see {folder.FileName(Source(folder))}). "
                    + $"{first.Owner}, {first.Key.Model} {first.Equation} at τ = {first.Key.Tau}{scenario}: {first.Message}.");
            }
        }

        if (Crossings(folder) is { } crossings)
        {
            yield return crossings;
        }
    }

    private static TableSchema Source(ResultFolder folder) => folder.Record.IsBacktest ? Tables.Backtest : Tables.Fits;

    private static string? Crossings(ResultFolder folder)
    {
        var rearranged = folder.Record.Scenarios.Where(scenario => scenario.Settings["rearrange"]?.ToString() == "true").Select(scenario => scenario.Name).ToHashSet();
        var (crossed, compared, institutions) = (0.0, 0.0, new List<string>());
        foreach (var row in folder.Rows(Tables.Crossings).Where(row => !rearranged.Contains(row.Text("scenario"))))
        {
            var count = row.Value("var_crossings") + row.Value("covar_crossings");
            (crossed, compared) = (crossed + count, compared + (2 * row.Value("dates")));
            institutions.AddRange(count > 0 ? [row.Text("institution")] : []);
        }

        return crossed == 0 ? null : string.Create(
            CultureInfo.InvariantCulture,
            $"Quantiles cross: {crossed:N0} of {compared:N0} values of VaR and CoVaR lie below those of the next lower τ ({Words.Few(institutions)}; see {folder.FileName(Tables.Crossings)}). --rearrange sorts them.");
    }

    private sealed record Trouble(string Label, Func<Verdict, bool> Applies);
}
