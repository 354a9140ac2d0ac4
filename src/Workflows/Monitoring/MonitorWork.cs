using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Running;
using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows.Monitoring;

/// <summary>One scenario of a monitor.</summary>
/// <param name="Scenario">What to measure.</param>
/// <param name="Windows">Its windows.</param>
/// <param name="From">The first date to compute, if earlier ones are known already.</param>
/// <param name="Units">Its institutions' windows.</param>
internal sealed record Watch(
    Scenario Scenario,
    BacktestSettings Windows,
    DateOnly? From,
    IReadOnlyList<MonitorUnit> Units
);

/// <summary>The windows of one or more scenarios.</summary>
internal sealed class MonitorWork : IWork
{
    // Typical lengths of a row of measures.csv, and of a date's row of history.csv shared among its measures.
    private const int MeasureBytes = 125;
    private const int HistoryBytes = 55;

    private readonly Institutional[] plan;

    public MonitorWork(IReadOnlyList<ScenarioRequest> requests, IReadOnlyList<Watch> watches)
    {
        Requests = requests;
        Watches = watches;
        plan =
        [
            .. watches
                .SelectMany(watch => watch.Units, (watch, unit) => new Share(watch, unit))
                .GroupBy(share => share.Unit.Institution, Panel.NameComparer)
                .Select(shares => new Institutional([.. shares])),
        ];
        Units = [.. plan.Select(unit => unit.Outline())];
    }

    /// <summary>The options that it was planned from.</summary>
    public IReadOnlyList<ScenarioRequest> Requests { get; }

    public IReadOnlyList<Watch> Watches { get; }

    public IReadOnlyList<UnitOutline> Units { get; }

    public IEnumerable<Fit> Fits => plan.SelectMany(unit => unit.Fits);

    public UnitSize SizeOf(int unit)
    {
        var measures = (double)plan[unit].Shares.Sum(share => share.Unit.Measures);
        var memory = plan[unit].Bytes + (measures * Cost.BytesPerMeasure);
        return new UnitSize(memory, measures * (MeasureBytes + HistoryBytes), 0);
    }

    public IEnumerable<string> FilesOf(int unit) => [];

    public void Run(
        Runner runner,
        IReadOnlyList<int> units,
        ResultFolder folder,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation
    )
    {
        var places = units.ToDictionary(unit => plan[unit].Institution);
        var order = new SeriesOrder(folder.Record);
        void Save(IUnit<List<ListedWindow>> unit, List<ListedWindow> windows) =>
            Part.Write(folder.PathOf(Part.FileName(places[unit.Institution])), folder.Record.TableFormat, part =>
                MonitorRows.Add(part, [.. windows.OrderBy(listed => listed.Key, order)])
            );

        runner.Run<List<ListedWindow>>([.. units.Select(unit => plan[unit])], Save, progress, cancellation);
    }

    private sealed record Share(Watch Watch, MonitorUnit Unit)
    {
        public ListedWindow List(MonitoredWindow window)
        {
            var scenario = Watch.Scenario;
            var key = new RowKey(scenario.Name, window.System, Unit.Institution, window.Model.Name, window.Tau);
            return new ListedWindow(key, window, IsNew: !(window.First < Watch.From), scenario.Panel.Dates[^1]);
        }
    }

    /// <summary>One institution's windows in every scenario.</summary>
    private sealed record Institutional(Share[] Shares) : IUnit<List<ListedWindow>>
    {
        public string Institution => Shares[0].Unit.Institution;

        public IReadOnlyCollection<Fit> Fits => [.. Shares.SelectMany(share => share.Unit.Fits).Distinct()];

        public double Seconds => Shares.Sum(share => share.Unit.Seconds);

        public long Bytes => Shares.Max(share => share.Unit.Bytes);

        public UnitOutline Outline()
        {
            var fits = Fits;
            return new UnitOutline(Institution, fits.Count, Seconds, Sharding.WeightOf(fits));
        }

        public Undertaking<List<ListedWindow>> Begin()
        {
            var begun = Array.ConvertAll(Shares, share => share.Unit.Begin());

            // Scenarios may share a window's fits, whose draws are held until the last of them has its measures.
            var steps = begun.SelectMany(own => own.Steps).OrderBy(step => step.Fits[0].Vintage);
            return new(
                [.. steps],
                workers =>
                    [.. Shares.Zip(begun).SelectMany(pair => pair.Second.Result(workers).Select(pair.First.List))]
            );
        }
    }
}
