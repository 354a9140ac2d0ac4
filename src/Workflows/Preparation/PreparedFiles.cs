using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Writes a panel as files that read back to the same panel, bit for bit.</summary>
internal static class PreparedFiles
{
    public const string Returns = "returns.csv";
    public const string State = "state.csv";
    public const string Firm = "firm.csv";
    public const string Imputed = "imputed.csv";
    public const string Summary = "summary.csv";

    public static IReadOnlyList<string> Names { get; } = [Returns, State, Firm, Imputed, Summary];

    /// <summary>Writes returns.csv, and state.csv and firm.csv where the panel has such variables.</summary>
    public static void WritePanel(string folder, Panel panel)
    {
        WriteWide(Path.Combine(folder, Returns), panel.Dates, panel.Returns);
        if (panel.State.Count > 0)
        {
            WriteWide(Path.Combine(folder, State), panel.Dates, panel.State);
        }

        if (panel.Firm.Count > 0)
        {
            WriteFirm(Path.Combine(folder, Firm), panel);
        }
    }

    /// <summary>Writes imputed.csv, unless nothing was imputed.</summary>
    public static void WriteImputed(string folder, IReadOnlyList<ImputedSeries> imputed)
    {
        if (imputed.Count == 0)
        {
            return;
        }

        CsvTableWriter.WriteFile(
            Path.Combine(folder, Imputed),
            ["date", "institution", "variable", "mean", "hpd_lower", "hpd_upper", "observed"],
            table =>
            {
                foreach (var series in imputed)
                {
                    foreach (var point in series.Points)
                    {
                        table
                            .Date(point.Date)
                            .Text(series.Institution)
                            .Text(series.Variable)
                            .Number(point.Mean)
                            .Number(point.Lower)
                            .Number(point.Upper)
                            .Exact(point.Observed)
                            .EndRow();
                    }
                }
            }
        );
    }

    public static void WriteSummary(string folder, IEnumerable<SeriesSummary> summaries) =>
        CsvTableWriter.WriteFile(
            Path.Combine(folder, Summary),
            ["series", "observations", "first_date", "last_date", "mean", "min", "max", "sd", "corr", "q01"],
            table =>
            {
                foreach (var series in summaries)
                {
                    table
                        .Text(series.Name)
                        .Count(series.Observations)
                        .Text($"{series.First:O}")
                        .Text($"{series.Last:O}")
                        .Number(series.Mean)
                        .Number(series.Minimum)
                        .Number(series.Maximum)
                        .Number(series.StandardDeviation)
                        .Number(series.Correlation)
                        .Number(series.FirstPercentile)
                        .EndRow();
                }
            }
        );

    private static void WriteWide(string path, IReadOnlyList<DateOnly> dates, IReadOnlyList<Series> columns) =>
        CsvTableWriter.WriteFile(path, ["date", .. columns.Select(series => series.Name)], table =>
        {
            for (var t = 0; t < dates.Count; t++)
            {
                table.Date(dates[t]);
                foreach (var series in columns)
                {
                    table.Exact(series.Data[t]);
                }

                table.EndRow();
            }
        });

    /// <summary>
    /// All the names, in an order that keeps each institution's own, though it may lack some of them.
    /// </summary>
    private static string[] InCommonOrder(IEnumerable<IReadOnlyList<Series>> byInstitution)
    {
        var waiting = byInstitution.Select(own => own.Select(series => series.Name).ToList()).ToList();
        var ordered = new List<string>();
        while (waiting.Where(names => names.Count > 0).Select(names => names[0]).Distinct().ToList() is [_, ..] heads)
        {
            var next = heads.Find(head => waiting.TrueForAll(names => names.IndexOf(head) <= 0)) ?? heads[0];
            ordered.Add(next);
            waiting.ForEach(names => names.Remove(next));
        }

        return [.. ordered];
    }

    // Every date gets a row, even an empty one: that is how a reader tells a finished series from one that needs filling.
    private static void WriteFirm(string path, Panel panel)
    {
        string[] variables = InCommonOrder(panel.Firm.Values);
        CsvTableWriter.WriteFile(path, ["date", "institution", .. variables], table =>
        {
            foreach (var institution in panel.Returns.Select(series => series.Name).Where(panel.Firm.ContainsKey))
            {
                var columns = Array.ConvertAll(variables, name => panel.Firm[institution].FirstOrDefault(series => series.Name == name));
                for (var t = 0; t < panel.Dates.Count; t++)
                {
                    table.Date(panel.Dates[t]).Text(institution);
                    foreach (var series in columns)
                    {
                        table.Exact(series?.Data[t] ?? double.NaN);
                    }

                    table.EndRow();
                }
            }
        });
    }
}
