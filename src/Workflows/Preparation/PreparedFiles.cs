using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Writes a panel as files that read back to the same panel, bit for bit.</summary>
internal static class PreparedFiles
{
    public const string Returns = "returns.csv";
    public const string State = "state.csv";
    public const string Firm = "firm.csv";
    public const string Days = "days.csv";
    public const string Sizes = "sizes.csv";
    public const string Imputed = "imputed.csv";
    public const string Summary = "summary.csv";

    public static IReadOnlyList<string> Names { get; } = [Returns, State, Firm, Days, Sizes, Imputed, Summary];

    /// <summary>The files that <see cref="WritePanel"/> writes.</summary>
    public static IEnumerable<string> NamesOf(Panel panel) => WritersOf(panel).Keys;

    /// <summary>Writes returns.csv, and a file for each other kind of data that the panel has.</summary>
    public static void WritePanel(string folder, Panel panel)
    {
        foreach (var (name, write) in WritersOf(panel))
        {
            write(Path.Combine(folder, name));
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

    private static OrderedDictionary<string, Action<string>> WritersOf(Panel panel)
    {
        var writers = new OrderedDictionary<string, Action<string>>
        {
            [Returns] = path => WriteWide(path, panel.Dates, panel.Returns),
        };
        if (panel.State.Count > 0)
        {
            writers[State] = path => WriteWide(path, panel.Dates, panel.State);
        }

        if (panel.Firm.Count > 0)
        {
            writers[Firm] = path => WriteFirm(path, panel, panel.Firm);
        }

        if (panel.Days is { } days)
        {
            writers[Days] = path => WriteWide(path, days.Dates, days.Returns);
        }

        var amounts = panel
            .Sizes.Concat(panel.Liabilities)
            .GroupBy(own => own.Key, own => own.Value)
            .ToDictionary(own => own.Key, IReadOnlyList<Series> (own) => [.. own.Distinct()]);
        if (amounts.Count > 0)
        {
            writers[Sizes] = path => WriteFirm(path, panel, amounts);
        }

        return writers;
    }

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
    private static void WriteFirm(string path, Panel panel, IReadOnlyDictionary<string, IReadOnlyList<Series>> firm)
    {
        string[] variables = InCommonOrder(firm.Values);
        CsvTableWriter.WriteFile(path, ["date", "institution", .. variables], table =>
        {
            foreach (var institution in panel.Returns.Select(series => series.Name).Where(firm.ContainsKey))
            {
                var columns = Array.ConvertAll(
                    variables, name => firm[institution].FirstOrDefault(series => series.Name == name)
                );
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
