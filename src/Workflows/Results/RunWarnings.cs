using System.Globalization;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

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
        new("fits-failed", "failed", Status: "failed"),
        new("fits-skipped", "skipped", Status: "skipped"),
        new("fits-unconverged", "not converged", Status: "unconverged"),
        new("fits-hugging", "hugging the data", Phrase: "hugs the data"),
        new("thin-tail", "short of observations in the tail", Phrase: "expected in the tail"),
    ];

    public static IReadOnlyList<Verdict> Verdicts(ResultFolder folder) =>
        [.. folder.Rows(Source(folder)).Select(row => new Verdict(row.Key(), row.Text("equation"), row.Text("status"), row.Text("message")))];

    public static IEnumerable<Notice> Of(ResultFolder folder, IReadOnlyList<Verdict> verdicts)
    {
        foreach (var trouble in Troubles)
        {
            if (verdicts.Where(trouble.Applies).ToList() is [var first, ..] affected)
            {
                var scenario = folder.Record.Scenarios.Count > 1 ? $" in '{first.Key.Scenario}'" : "";
                var message = string.Create(
                    CultureInfo.InvariantCulture,
                    $"{affected.Count:N0} of {Words.Count(verdicts.Count, folder.Record.Kind.Noun)} {trouble.Label} ({Words.Few(affected.Select(verdict => verdict.Owner))}; see {folder.FileName(Source(folder))}). "
                        + $"{first.Owner}, {first.Key.Model} {first.Equation} at τ = {first.Key.Tau}{scenario}: {trouble.Quote(first)}."
                );
                yield return new Notice(NoticeKind.Warning, trouble.Code, message);
            }
        }

        if (Crossings(folder) is { } crossings)
        {
            yield return new Notice(NoticeKind.Warning, "quantiles-cross", crossings);
        }
    }

    private static TableSchema Source(ResultFolder folder) => folder.Record.Kind.Verdicts;

    private static string? Crossings(ResultFolder folder)
    {
        var rearranged = folder
            .Record.Scenarios.Where(scenario => scenario.Settings["rearrange"]?.ToString() == "true")
            .Select(scenario => scenario.Name)
            .ToHashSet();
        var (crossed, compared, institutions) = (0.0, 0.0, new List<string>());
        foreach (var row in folder.Rows(Tables.Crossings).Where(row => !rearranged.Contains(row.Text("scenario"))))
        {
            var count = row.Value("var_crossings") + row.Value("covar_crossings");
            (crossed, compared) = (crossed + count, compared + (2 * row.Value("dates")));
            institutions.AddRange(count > 0 ? [row.Text("institution")] : []);
        }

        return crossed == 0
            ? null
            : string.Create(
                CultureInfo.InvariantCulture,
                $"Quantiles cross: {crossed:N0} of {compared:N0} values of VaR and CoVaR lie below those of the next lower τ ({Words.Few(institutions)}; see {folder.FileName(Tables.Crossings)}). --rearrange sorts them."
            );
    }

    /// <summary>Known by a fit's status, or by a phrase in its message, which is remarks joined by semicolons.</summary>
    private sealed record Trouble(string Code, string Label, string? Status = null, string Phrase = "")
    {
        public bool Applies(Verdict verdict) =>
            (Status is null || verdict.Status == Status) && verdict.Message.Contains(Phrase, StringComparison.Ordinal);

        /// <summary>The message from this trouble's remark on.</summary>
        public string Quote(Verdict verdict) =>
            string.Join("; ", verdict.Message.Split("; ").SkipWhile(remark => !remark.Contains(Phrase, StringComparison.Ordinal)));
    }
}
