using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Host.Tests.Report;

/// <summary>A <see cref="Workspace"/> with names of the test's choosing and a quarterly firm variable, whose runs write their reports.</summary>
internal sealed class Market : IDisposable
{
    private readonly Workspace work;
    private readonly string system;

    public Market(string[]? institutions = null, string system = "INDEX", string variable = "SIZE")
    {
        (institutions, this.system) = (institutions ?? ["ALPHA", "BETA", "GAMMA", "DELTA"], system);
        var panel = Panels.Simulated(dates: 160, firms: institutions.Length, regressors: 1).Changed((_, _, value) => Math.Round(value, 5));
        work = new Workspace(
            new Panel(panel.Dates, [.. panel.Returns.Zip([.. institutions, system], (series, name) => new Series(name, series.Values))], panel.State)
        );
        var random = new Random(7);
        CsvTableWriter.WriteFile(Firm, ["date", "institution", variable], table =>
        {
            foreach (var week in Enumerable.Range(0, 13).Select(quarter => 13 * quarter).Append(159))
            {
                Array.ForEach(institutions, name =>
                    table.Date(panel.Dates[week]).Text(name).Number(10 + Math.Sin(week / 20.0) + (0.3 * random.NextDouble())).EndRow()
                );
            }
        });
    }

    public string Returns => work["returns.csv"];

    public string State => work["state.csv"];

    public string Firm => work["firm.csv"];

    public string this[string relativePath] => work[relativePath];

    /// <summary>Runs a command into a folder of this name, and returns the folder's path.</summary>
    public string Run(string command, string folder, params string[] options)
    {
        Try(command, folder, options).Succeeded();
        return this[folder];
    }

    public ChildProcess Try(string command, string folder, params string[] options) =>
        Tool.Run([
            .. work.Line(command, folder, options.Contains("--system") ? options : ["--system", system, .. options])
                .Where(word => word != "--no-report" || options.Contains(word)),
        ]);

    public void Dispose() => work.Dispose();
}
