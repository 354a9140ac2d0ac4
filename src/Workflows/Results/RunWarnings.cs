using System.Globalization;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models.Dynamic;
using CoVaR.Gpu.Workflows.Output;
using static System.FormattableString;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>How one fit, or one backtested equation, ended.</summary>
internal sealed record Verdict(RowKey Key, string Equation, string Status, string Message);

/// <summary>Gathers what needs attention into one warning for each kind of trouble, however many fits have it.</summary>
internal static class RunWarnings
{
    /// <summary>How many institutions' remarks are quoted, where each says something of its own.</summary>
    private const int Several = 3;

    private static readonly OrderedDictionary<string, Trouble> ByStatus = new()
    {
        ["failed"] = new("fits-failed", "failed"),
        ["skipped"] = new("fits-skipped", "skipped"),
        ["unconverged"] = new("fits-unconverged", "not converged"),
    };

    /// <summary>A code that is not here is gathered all the same, under a plain label.</summary>
    private static readonly Dictionary<string, Trouble> ByCode = new()
    {
        [DynamicDesign.HuggingCode] = new("fits-hugging", "hugging the data"),
        [Advice.ThinTailCode] = new("thin-tail", "short of observations in the tail"),
        ["extrapolation"] = new("extrapolation", "resting on regressors far outside those fitted", Several),
        ["impossible-sign"] = new("impossible-sign", "with values of an impossible sign", Several),
    };

    public static IReadOnlyList<Verdict> Verdicts(ResultFolder folder) =>
        [
            .. folder
                .Rows(folder.Record.Kind.Verdicts)
                .Select(row => new Verdict(row.Key(), row.Text("equation"), row.Text("status"), row.Text("message"))),
        ];

    public static IEnumerable<Notice> Of(ResultFolder folder, IReadOnlyList<Verdict> verdicts)
    {
        foreach (var (status, trouble) in ByStatus)
        {
            var affected = verdicts
                .Where(verdict => verdict.Status == status)
                .Select(verdict => new Remark(verdict.Key, verdict.Equation, status, verdict.Message))
                .ToList();
            if (affected.Count > 0)
            {
                yield return Gather(trouble, affected, folder, verdicts.Count);
            }
        }

        foreach (var alike in RemarksBeyondStatus(folder, verdicts).GroupBy(remark => remark.Code))
        {
            var trouble = ByCode.GetValueOrDefault(alike.Key) ?? new Trouble(alike.Key, "with a warning", Several);
            yield return Gather(trouble, [.. alike], folder, verdicts.Count);
        }

        if (Crossings(folder) is { } crossings)
        {
            yield return new Notice(NoticeKind.Warning, "quantiles-cross", crossings);
        }
    }

    /// <summary>A message starts with the reason for its status, which that status's warning has told.</summary>
    private static IEnumerable<Remark> RemarksBeyondStatus(ResultFolder folder, IReadOnlyList<Verdict> verdicts)
    {
        var remarks = folder.Rows(Tables.Notices).Select(Remark.Read).ToList();
        var noticed = remarks.Select(remark => (remark.Key, remark.Equation)).ToHashSet();
        var unnoticed = verdicts.Where(verdict => !noticed.Contains((verdict.Key, verdict.Equation)));
        var explained = verdicts
            .Where(verdict => ByStatus.ContainsKey(verdict.Status))
            .ToLookup(verdict => (verdict.Key, verdict.Equation), verdict => verdict.Message);
        bool IsReason(Remark remark) =>
            explained[(remark.Key, remark.Equation)].Any(
                told => told.StartsWith(remark.Message, StringComparison.Ordinal)
            );

        return unnoticed.SelectMany(ReleasedParts.RemarksIn).Concat(remarks.Where(remark => !IsReason(remark)));
    }

    private static Notice Gather(Trouble trouble, List<Remark> remarks, ResultFolder folder, int verdicts)
    {
        string Quote(Remark remark)
        {
            var what = $"{remark.Key.Model} {remark.Equation}".TrimEnd();
            var scenario = folder.Record.Scenarios.Count > 1 ? $" in '{remark.Key.Scenario}'" : "";
            return Invariant($"{remark.Owner}, {what} at τ = {remark.Key.Tau}{scenario}: {remark.Message}.");
        }

        var kind = folder.Record.Kind;
        var count = remarks.DistinctBy(remark => (remark.Key, remark.Equation)).Count();
        var areOfFits = remarks.TrueForAll(remark => remark.Equation.Length > 0);
        if (kind == RunKind.Monitor)
        {
            // A series has many windows, each with one status. Its other remarks are among the notices alone.
            areOfFits = ByStatus.ContainsValue(trouble);
            count = areOfFits ? remarks.Count : remarks.DistinctBy(remark => remark.Key).Count();
        }

        var among = areOfFits ? $"of {Words.Count(verdicts, kind.Noun)}" : "series";
        var file = folder.FileName(areOfFits ? kind.Verdicts : Tables.Notices);
        var owners = Words.Few(remarks.Select(remark => remark.Owner));
        var quotes = string.Join(' ', remarks.DistinctBy(remark => remark.Owner).Take(trouble.Quoted).Select(Quote));
        var message = Invariant($"{count:N0} {among} {trouble.Label} ({owners}; see {file}). {quotes}");
        return new Notice(NoticeKind.Warning, trouble.Code, message);
    }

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

    /// <summary>A warning's code, its words, and how many institutions' remarks it quotes.</summary>
    private sealed record Trouble(string Code, string Label, int Quoted = 1);
}
