using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>The backtest of one scenario.</summary>
internal sealed class BacktestWork(IReadOnlyList<BacktestUnit> plan, BacktestSettings windows) : IWork
{
    // The typical length of a row of forecasts.csv.
    private const int ForecastBytes = 65;

    public IReadOnlyList<UnitOutline> Units { get; } =
    [.. plan.Select(unit => new UnitOutline(unit.Institution, unit.Fits.Count, unit.Seconds, Sharding.WeightOf(unit.Fits)))];

    public IEnumerable<Fit> Fits => plan.SelectMany(unit => unit.Fits);

    public UnitSize SizeOf(int unit)
    {
        // The benchmarks forecast whatever any model does.
        var byModel = plan[unit].Fits.CountBy(fit => fit.Model).Select(model => model.Value).DefaultIfEmpty().ToList();
        var benchmarks = windows.WithGarch ? 2 : 1;
        var forecasts = (double)(byModel.Sum() + (benchmarks * byModel.Max())) * windows.Refit;
        return new UnitSize(Cost.SliceBytes, forecasts * ForecastBytes, 0);
    }

    public IEnumerable<string> FilesOf(int unit) => [];

    public void Run(Runner runner, IReadOnlyList<int> units, ResultFolder folder, IProgress<RunProgress>? progress, CancellationToken cancellation)
    {
        var places = units.ToDictionary(unit => plan[unit].Institution);
        runner.Run(
            [.. units.Select(unit => plan[unit])],
            (unit, series) =>
                Part.Write(folder.PathOf(Part.FileName(places[unit.Institution])), folder.Record.TableFormat, part =>
                    BacktestRows.Add(part, plan[0].Scenario.Name, series)
                ),
            progress,
            cancellation
        );
    }
}
