using CoVaR.Gpu.Models;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Settings;
using static System.FormattableString;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Says where a fit's rankings answer less than was asked.</summary>
internal static class RankingAdvice
{
    /// <summary>Among fewer institutions, two neighbours that cannot be told apart are half the field.</summary>
    private const int FewestRanked = 5;

    public static IEnumerable<Notice> Of(ResultFolder folder)
    {
        if (!folder.Has(Tables.Ranking))
        {
            yield break;
        }

        if (folder.Record.AsOf is { } asOf && !folder.Rows(Tables.History).Any())
        {
            var message = $"No institution has a value to rank at the last date on or before {asOf:O}.";
            yield return new Notice(NoticeKind.Warning, "nothing-as-of", message);
        }

        if (OpenRanking(folder) is { } open)
        {
            yield return new Notice(NoticeKind.Note, "ranking-open", open);
        }
    }

    /// <summary>
    /// About the first ranking that pooling could narrow, and whose median interval spans over half the field.
    /// </summary>
    private static string? OpenRanking(ResultFolder folder)
    {
        // Whoever has set it in any scenario knows of it.
        var pools = folder.Record.Scenarios.Select(own => own.Settings[ModelOptions.Pool.Name]?.ToString());
        if (pools.Contains(Words.Of(Pooling.Levels)))
        {
            return null;
        }

        var rankings = folder
            .Rows(Tables.Ranking)
            .GroupBy(
                row => row.Key() with { Institution = "" }, row => row.Value("rank_upper") - row.Value("rank_lower") + 1
            );
        foreach (var spans in rankings.Where(spans => CouldPool(spans.Key.Model)))
        {
            var count = spans.Count();
            var typical = spans.Order().ElementAt((count - 1) / 2);
            if (count >= FewestRanked && 2 * typical > count)
            {
                var key = spans.Key;
                return Invariant($"The intervals leave the {key.Model} model's ranking at τ = {key.Tau} open: ")
                    + Invariant($"the typical one spans {typical} of {count} places. ")
                    + "--pool levels lets the tail borrow from the other levels, which narrows them.";
            }
        }

        return null;
    }

    /// <summary>Whether asking for pooling would change this model's fits.</summary>
    private static bool CouldPool(string name)
    {
        var model = KnownModels.Named(name);
        Pooling? Used(Pooling? asked) =>
            model.Relevant(new FitSettings { Systems = [], Pool = asked }, Equation.Covar).Pool;
        return Used(Pooling.Levels) != Used(null);
    }
}
