using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>The fits and measures of one or more scenarios.</summary>
internal sealed class FitWork(IReadOnlyList<WorkUnit> plan, DrawFormat? draws, DateOnly? asOf = null) : IWork
{
    // Typical lengths of CSV rows, bar the scenario's name. A fit has a row in fits.csv and eight in rank_plots.csv.
    private const int MeasureBytes = 115;
    private const int ParameterBytes = 175;
    private const int FitBytes = 750;

    public IReadOnlyList<UnitOutline> Units { get; } =
    [.. plan.Select(unit => new UnitOutline(unit.Institution, unit.Fits.Count, unit.Seconds, Sharding.WeightOf(unit.Fits)))];

    public IEnumerable<Fit> Fits => plan.SelectMany(unit => unit.Fits);

    public UnitSize SizeOf(int unit)
    {
        static int Parameters(Fit fit) => fit.Regressors.Count + 3;
        var tables = plan[unit]
            .Parts.Sum(part =>
                ((double)part.Series.Sum(Cost.Measures) * (MeasureBytes + part.Scenario.Name.Length))
                + part.Fits.Sum(fit => FitBytes + ((double)Parameters(fit) * ParameterBytes))
            );
        var values = draws is null ? 0 : plan[unit].Fits.Sum(fit => FitCost.Draws(fit.Settings) * Parameters(fit));
        return new UnitSize(plan[unit].Bytes + (8 * values), tables, values * (draws == DrawFormat.Csv ? 13 : 8));
    }

    public IEnumerable<string> FilesOf(int unit) => DrawFilesOf(unit).Values;

    public void Run(Runner runner, IReadOnlyList<int> units, ResultFolder folder, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var places = units.ToDictionary(unit => plan[unit].Institution);
        runner.Run([.. units.Select(unit => plan[unit])], (unit, results) => Save(places[unit.Institution], results, folder), progress, cancellation);
    }

    private Dictionary<Fit, string> DrawFilesOf(int unit) =>
        draws is { } format
            ? plan[unit]
                .Fits.Select((fit, place) => KeyValuePair.Create(fit, DrawFiles.Name(unit, plan[unit].Institution, place, fit, format)))
                .ToDictionary()
            : [];

    /// <summary>The part comes last, since it marks the unit as done.</summary>
    private void Save(int unit, IReadOnlyList<InstitutionResult> results, ResultFolder folder)
    {
        var (files, parts) = (DrawFilesOf(unit), plan[unit].Parts);
        ListedFit[] fits =
        [
            .. parts.SelectMany(
                (part, place) =>
                    part.Fits.Zip(results[place].Fits, (fit, summary) =>
                        new ListedFit(part.Scenario.Name, summary, summary.Parameters.Count > 0 ? files.GetValueOrDefault(fit) : null)
                    )
            ),
        ];
        foreach (var fit in fits.Where(fit => fit.DrawsFile is not null).DistinctBy(fit => fit.DrawsFile))
        {
            DrawFiles.Write(folder.PathOf(fit.DrawsFile!), fit.Summary, draws!.Value);
        }

        ListedSeries[] series =
        [
            .. parts
                .Zip(results, (part, result) => result.Series.Select(own => new ListedSeries(part.Scenario, own, asOf)))
                .SelectMany(listed => listed),
        ];
        var ofFits = fits.SelectMany(fit => Remark.Of(fit.Key, fit.Equation, fit.Summary.Notices));
        var ofSeries = series.SelectMany(listed => Remark.Of(listed.Key, "", listed.Series.Notices));
        Part.Write(folder.PathOf(Part.FileName(unit)), folder.Record.TableFormat, file =>
        {
            FitRows.Add(file, fits);
            SeriesRows.Add(file, series);
            Remark.Add(file, ofFits.Concat(ofSeries));
        });
    }
}
