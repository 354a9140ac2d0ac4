using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>An institution's mean and rank at one date, from which the next date's changes are counted.</summary>
internal readonly record struct Place(double Mean, int Rank);

/// <summary>One date's ranking, as rows of <see cref="Tables.History"/>.</summary>
internal sealed class HistoryRows
{
    private readonly CrossSection section;
    private readonly (Figure Figure, Standing Standing)[] byRank;

    /// <summary>Ranks the institutions, which is the costly step.</summary>
    public HistoryRows(CrossSection section, RankNoise noise)
    {
        this.section = section;
        var figures = section.ByName();
        var values = Array.ConvertAll(figures, figure => figure.Value);
        var standings = Standings.Of(values, section.Measure.LargestIsWorst(section.Key.Tau), noise);
        byRank = [.. figures.Zip(standings).OrderBy(pair => pair.Second.Rank)];
    }

    /// <summary>Each institution's place.</summary>
    public Dictionary<string, Place> Places() =>
        byRank.ToDictionary(
            pair => pair.Figure.Institution,
            pair => new Place(pair.Figure.Value.Mean, pair.Standing.Rank)
        );

    /// <summary>
    /// Writes the rows by rank. An institution that is not in <paramref name="before"/> has no changes.
    /// </summary>
    public void Write(TableWriter table, IReadOnlyDictionary<string, Place> before)
    {
        foreach (var (figure, standing) in byRank)
        {
            table
                .Key(section.Key with { Institution = figure.Institution })
                .Date(section.Date)
                .Text(section.Measure.Name)
                .Text(figure.Group)
                .Text(figure.Status)
                .Estimate(figure.Value)
                .Count(standing.Rank)
                .Count(standing.RankLower)
                .Count(standing.RankUpper)
                .Count(standing.Top)
                .Number(standing.TopProbability);
            if (before.TryGetValue(figure.Institution, out var place))
            {
                table.Number(figure.Value.Mean - place.Mean).Count(standing.Rank - place.Rank);
            }
            else
            {
                table.Empty().Empty();
            }

            table.EndRow();
        }
    }
}
