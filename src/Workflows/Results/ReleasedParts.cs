using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Models.Dynamic;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Migrates the parts of version 1.0.0, which have neither figures nor notices.</summary>
internal static class ReleasedParts
{
    /// <summary>The two remarks that it made beside a status, each by a phrase of its frozen wording.</summary>
    private static readonly (string Phrase, string Code)[] Phrases =
    [
        ("hugs the data", DynamicDesign.HuggingCode),
        ("expected in the tail", Advice.ThinTailCode),
    ];

    /// <summary>
    /// From a row of <see cref="Tables.Contributions"/>. Only ΔCoVaR's last value is there, or ever read.
    /// </summary>
    public static SeriesFigures FiguresIn(TableReader row)
    {
        var series = new SeriesFigures(row.Key(), row.Text("status"));
        var dates = new DateSpan(default, row.Date("last_date")!.Value, Count: 0);
        series.Add("delta_covar", new Figures(dates, row.Estimate("delta_covar"), row.Estimate("last_delta_covar")));
        series.Add("var", new Figures(dates, row.Estimate("var"), default));
        series.Add("beta", new Figures(dates, row.Estimate("beta"), default));
        return series;
    }

    /// <summary>The remarks in a message that has no rows of <see cref="Tables.Notices"/>.</summary>
    public static IEnumerable<Remark> RemarksIn(Verdict verdict)
    {
        foreach (var (phrase, code) in Phrases)
        {
            var pieces = verdict.Message
                .Split("; ")
                .SkipWhile(piece => !piece.Contains(phrase, StringComparison.Ordinal));
            if (string.Join("; ", pieces) is { Length: > 0 } message)
            {
                yield return new Remark(verdict.Key, verdict.Equation, code, message);
            }
        }
    }
}
