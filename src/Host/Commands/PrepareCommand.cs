using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Host.Usage;
using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Commands;

/// <summary><c>covar prepare</c>: writes the panel that <c>covar fit</c> would fit.</summary>
internal static class PrepareCommand
{
    public static CommandDefinition Definition { get; } =
        new(
            "prepare",
            "Read and align the input files, and write exactly what would be fitted. It takes and checks every option of fit.",
            Study.OptionsOf("prepare"),
            Run
        );

    private static int Run(Arguments arguments, Screen screen)
    {
        var prepared = PreparedData.Read(arguments.For(Definition.Options), screen.Tell);
        var written = prepared.Write();
        var panel = prepared.Panel;

        screen.Print(
            $"{panel.Returns.Count} series of returns on {Wording.Count(panel.Dates.Count, "date")}, {panel.Dates[0]:O} to {panel.Dates[^1]:O}"
        );
        screen.Print($"State variables: {Listed(panel.State)}");
        screen.Print(
            $"Firm variables: {Listed([.. panel.Firm.Values.SelectMany(own => own).DistinctBy(one => one.Name)])}"
        );
        screen.Print();
        Show([.. prepared.Summary], screen);
        screen.Print();
        screen.Print(
            written.Count == 0
                ? "Wrote nothing, as this is a dry run."
                : $"Wrote {string.Join(", ", written)} in {prepared.Folder}"
        );
        return ExitCode.Success;
    }

    private static string Listed(IReadOnlyList<Series> variables) =>
        variables.Count == 0 ? "none" : string.Join(", ", variables.Select(series => series.Name));

    private static void Show(List<TableRow> summaries, Screen screen)
    {
        TextColumn<TableRow> Statistic(string heading, string column)
        {
            var format = TextTable.FormatFor(summaries.Select(series => series.Value(column)));
            return new(heading, series => format(series.Value(column)));
        }

        TextTable.Show(
            screen,
            [
                new("series", series => series.Text("series"), IsName: true),
                new("count", series => series.Text("observations")),
                new("first", series => series.Text("first_date")),
                new("last", series => series.Text("last_date")),
                Statistic("mean", "mean"),
                Statistic("min", "min"),
                Statistic("max", "max"),
                Statistic("sd", "sd"),
                summaries.Exists(series => series.Number("corr") is not null) ? Statistic("corr", "corr") : null,
                Statistic("1%", "q01"),
            ],
            summaries,
            "summary.csv"
        );
    }
}
