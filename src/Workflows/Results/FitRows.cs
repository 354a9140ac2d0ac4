using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>A fit as one scenario lists it.</summary>
internal sealed record ListedFit(string Scenario, FitSummary Summary, string? DrawsFile)
{
    public RowKey Key { get; } = new(Scenario, Summary.System ?? "", Summary.Institution ?? "", Words.Of(Summary.Model), Summary.Tau);

    public string Equation { get; } = Words.Of(Summary.Equation);
}

/// <summary>Writes the tables that describe fits.</summary>
internal static class FitRows
{
    public static void Add(Part part, IReadOnlyList<ListedFit> fits)
    {
        part.Add(Tables.Fits, fits, WriteFit);
        part.Add(Tables.Parameters, fits, WriteParameters);
        part.Add(Tables.RankPlots, fits.Where(fit => fit.Summary.RankPlot is { Counts.Length: > 0 }), WriteRankPlot);
    }

    private static void WriteFit(TableWriter table, ListedFit fit)
    {
        var summary = fit.Summary;
        table.Key(fit.Key).Text(fit.Equation).Text(Words.Of(summary.Status)).Text(summary.Message).Count(summary.Observations);
        _ = summary.Parameters.Count > 0 ? table.Count(summary.Chains).Count(summary.Draws).Count(summary.Thin) : table.Empty().Empty().Empty();
        table.Number(summary.HitRate).Text(fit.DrawsFile).Number(summary.Leaning).EndRow();
    }

    private static void WriteParameters(TableWriter table, ListedFit fit)
    {
        foreach (var parameter in fit.Summary.Parameters)
        {
            table
                .Key(fit.Key)
                .Text(fit.Equation)
                .Text(parameter.Name)
                .Estimate(parameter.Estimate)
                .Number(parameter.Mcse)
                .Number(parameter.Rhat)
                .Number(parameter.EssBulk)
                .Number(parameter.EssTail)
                .Number(parameter.GewekeZ)
                .EndRow();
        }
    }

    private static void WriteRankPlot(TableWriter table, ListedFit fit)
    {
        var (parameter, counts) = fit.Summary.RankPlot!;
        for (var chain = 0; chain < counts.Length; chain++)
        {
            table.Key(fit.Key).Text(fit.Equation).Text(parameter).Count(chain + 1);
            for (var bin = 0; bin < Tables.RankPlotBins; bin++)
            {
                table.Count(counts[chain][bin]);
            }

            table.EndRow();
        }
    }
}
