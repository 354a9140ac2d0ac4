using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Preparation;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar prepare</c>: writes the panel that <c>covar fit</c> would fit.</summary>
internal static class PrepareCommand
{
    private static readonly OptionDefinition SystemName = new(
        "system",
        "NAME",
        "The series that summary.csv's correlations are taken with; of several, the first.",
        OptionArity.List
    );
    private static readonly OptionDefinition Out = new("out", "DIR", "The folder to write. Default: prepared.") { IsPath = true };
    private static readonly OptionDefinition Overwrite = new(
        "overwrite",
        "",
        "Replace prepared files that are in the folder already.",
        OptionArity.Flag
    );

    public static CommandDefinition Definition { get; } =
        new(
            "prepare",
            "Read and align the input files, and write exactly what would be fitted.",
            [.. InputOptions.All, SystemName, Out, Overwrite],
            Run
        );

    private static int Run(OptionValues values, Screen screen)
    {
        var folder = values.Text(Out) ?? "prepared";
        var prepared = PanelLoader.Load(InputOptions.Read(values));
        prepared.Tell(screen);
        var panel = prepared.Panel;
        var system = values.List(SystemName) is [not "all" and var name, ..] ? panel.Find(name, "system") : null;
        var summaries = SeriesSummary.Of(panel, system);
        var written = PreparedFolder.Write(folder, prepared, summaries, values.Flag(Overwrite));

        screen.Print(
            $"{panel.Returns.Count} series of returns on {Words.Count(panel.Dates.Count, "date")}, {panel.Dates[0]:O} to {panel.Dates[^1]:O}"
        );
        screen.Print($"State variables: {Listed(panel.State)}");
        screen.Print($"Firm variables: {Listed(panel.Firm.Values.FirstOrDefault() ?? [])}");
        screen.Print();
        Show(summaries, screen);
        screen.Print();
        screen.Print($"Wrote {string.Join(", ", written)} in {folder}");
        return ExitCode.Success;
    }

    private static string Listed(IReadOnlyList<Series> variables) =>
        variables.Count == 0 ? "none" : string.Join(", ", variables.Select(series => series.Name));

    private static void Show(List<SeriesSummary> summaries, Screen screen)
    {
        TextColumn<SeriesSummary> Statistic(string heading, Func<SeriesSummary, double> value)
        {
            var format = TextTable.FormatFor(summaries.Select(value));
            return new(heading, series => format(value(series)));
        }

        TextTable.Show(
            screen,
            [
                new("series", series => series.Name, IsName: true),
                new("count", series => $"{series.Observations}"),
                new("first", series => $"{series.First:O}"),
                new("last", series => $"{series.Last:O}"),
                Statistic("mean", series => series.Mean),
                Statistic("min", series => series.Minimum),
                Statistic("max", series => series.Maximum),
                Statistic("sd", series => series.StandardDeviation),
                summaries.Exists(series => !double.IsNaN(series.Correlation)) ? Statistic("corr", series => series.Correlation) : null,
                Statistic("1%", series => series.FirstPercentile),
            ],
            summaries,
            PreparedFiles.Summary
        );
    }
}
