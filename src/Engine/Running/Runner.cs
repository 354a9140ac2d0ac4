using System.Collections.Concurrent;
using CoVaR.Gpu.Backends;
using CoVaR.Gpu.Backtesting;
using CoVaR.Gpu.Planning;
using CoVaR.Gpu.Sampling;
using CoVaR.Gpu.Summaries;

namespace CoVaR.Gpu.Running;

/// <summary>Runs planned work on one back end, and delivers each institution's results as it finishes.</summary>
internal sealed class Runner(IBackend backend, BackendChoice choice, int threads) : IDisposable
{
    public BackendChoice Choice => choice;

    /// <summary>Opens the back end for a job. Pass the whole plan's fits, so that every shard chooses alike.</summary>
    /// <exception cref="InputException">A named back end is missing or fails its self-test.</exception>
    public static Runner Open(ComputeOptions options, IEnumerable<Fit> fits)
    {
        options.Check();

        // While the CPU draws a dynamic fit's states, it bounds the speed and a device has little to add.
        var (backend, choice) = BackendSelection.Open(
            options,
            fits.Where(fit => fit.Model == QuantileModel.Static || options.SmootherOnDevice).Sum(Cost.Seconds)
        );
        return new Runner(backend, choice, options.Threads ?? Environment.ProcessorCount);
    }

    /// <summary>
    /// Runs the units. <paramref name="deliver"/> gets a result for each of a unit's parts. It is called from several threads
    /// at once, in no fixed order; an exception from it ends the run.
    /// </summary>
    /// <exception cref="DeviceException">A device failed.</exception>
    public void Run(
        IReadOnlyList<WorkUnit> units,
        Action<WorkUnit, IReadOnlyList<InstitutionResult>> deliver,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation
    )
    {
        var runner = Start(cancellation);
        var counter = new ProgressCounter(units.Sum(unit => unit.Fits.Count(fit => fit.Institution is not null)), progress);
        var shared = new ConcurrentDictionary<Fit, Lazy<FitOutcome>>();
        FitOutcome SharedOutcome(Fit fit) => shared.GetOrAdd(fit, _ => new(() => runner.Run([fit], () => { })[0])).Value;

        var batches = Batches(units, runner);
        runner.Workers.For(
            batches.Count,
            index =>
            {
                foreach (var (unit, results) in batches[index].Zip(new UnitBatch(runner, SharedOutcome, counter.Add).Run(batches[index])))
                {
                    deliver(unit, results);
                }
            },
            runner.BatchesInFlight
        );
    }

    /// <summary>Runs backtests, delivering as <see cref="Run"/> does.</summary>
    /// <exception cref="DeviceException">A device failed.</exception>
    public void Backtest(
        IReadOnlyList<BacktestUnit> units,
        Action<BacktestUnit, IReadOnlyList<BacktestSeries>> deliver,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation
    )
    {
        var runner = Start(cancellation);
        var counter = new ProgressCounter(units.Sum(unit => unit.Fits.Count()), progress);
        runner.Workers.For(
            units.Count,
            index => deliver(units[index], WindowForecasts.Run(units[index], runner, counter.Add)),
            runner.BatchesInFlight
        );
    }

    public void Dispose() => backend.Dispose();

    private static List<List<WorkUnit>> Batches(IReadOnlyList<WorkUnit> units, FitRunner runner)
    {
        var batches = new List<List<WorkUnit>>();
        var (fits, bytes) = (0, 0L);
        foreach (var unit in units)
        {
            if (batches.Count == 0 || fits >= runner.BatchFits(unit.Parts[0].Scenario.Settings) || bytes >= runner.BatchBytes)
            {
                batches.Add([]);
                (fits, bytes) = (0, 0);
            }

            batches[^1].Add(unit);
            (fits, bytes) = (fits + unit.Fits.Count, bytes + unit.Bytes);
        }

        return batches;
    }

    /// <summary>A thread that drives a device mostly waits, so it does not count against the user's threads.</summary>
    private FitRunner Start(CancellationToken cancellation) => new(backend, new Workers(threads + backend.Devices, cancellation));

    private sealed class ProgressCounter(int total, IProgress<RunProgress>? progress)
    {
        private readonly Lock gate = new();
        private int done;

        public void Add()
        {
            lock (gate)
            {
                progress?.Report(new RunProgress(++done, total));
            }
        }
    }
}
