using System.Collections.Concurrent;
using CoVaR.Gpu.Backends;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Running;

/// <summary>Runs planned work on one back end, and delivers each institution's results as it finishes.</summary>
internal sealed class Runner(IBackend backend, BackendChoice choice, int threads) : IDisposable
{
    public BackendChoice Choice => choice;

    /// <summary>Opens the back end for a job.</summary>
    /// <param name="options">The user's choice.</param>
    /// <param name="fits">The whole plan's fits, so that every shard chooses alike.</param>
    /// <param name="isShard">Whether other processes must come to the same choice, which a timing cannot promise.</param>
    /// <param name="begunOn">The back end of the results that this run adds to, which an automatic choice keeps.</param>
    /// <exception cref="InputException">A named back end is missing or fails its self-test.</exception>
    public static Runner Open(ComputeOptions options, IEnumerable<Fit> fits, bool isShard = false, Backend? begunOn = null)
    {
        options.Check();

        // While the CPU draws a fit's trends, it bounds the speed and a device has little to add.
        var offered = fits.Where(fit => options.SmootherOnDevice || !fit.Model.CostOf(fit).NeedsSmoother);
        var threads = options.Threads ?? Environment.ProcessorCount;
        double Time(IBackend backend) => BackendTrial.Seconds(backend, [.. offered], threads);
        var (backend, choice) = (options.Backend, begunOn) switch
        {
            (Backend.Auto, Backend.Cpu) => BackendSelection.OnCpu("the folder was begun on it"),
            (Backend.Auto, Backend.Cuda or Backend.OpenCL) => BackendSelection.Open(options, double.PositiveInfinity, time: null),
            (Backend.Auto, _) => BackendSelection.Open(options, offered.Sum(Cost.Seconds), isShard ? null : Time),
            _ => BackendSelection.Open(options, seconds: 0, time: null),
        };
        return new Runner(backend, choice, threads);
    }

    /// <summary>
    /// Runs the units. <paramref name="deliver"/> is called from several threads at once, in no fixed order; an exception from it
    /// ends the run.
    /// </summary>
    /// <exception cref="DeviceException">A device failed.</exception>
    public void Run<TResult>(
        IReadOnlyList<IUnit<TResult>> units,
        Action<IUnit<TResult>, TResult> deliver,
        IProgress<RunProgress>? progress,
        CancellationToken cancellation
    )
    {
        // A thread that drives a device mostly waits, so it does not count against the user's threads.
        var runner = new FitRunner(backend, new Workers(threads + backend.Devices, cancellation));
        var counter = new ProgressCounter(units.Sum(unit => unit.Fits.Count(fit => fit.Institution is not null)), progress);
        var shared = new ConcurrentDictionary<Fit, Lazy<FitOutcome>>();
        FitOutcome SharedOutcome(Fit fit) => shared.GetOrAdd(fit, _ => new(() => runner.Run([fit], () => { })[0])).Value;

        void RunBatch(List<IUnit<TResult>> batch)
        {
            var begun = batch.ConvertAll(unit => unit.Begin());
            new StepRunner(runner, SharedOutcome, counter.Add).Run(begun.SelectMany(undertaking => undertaking.Steps));
            runner.Workers.For(batch.Count, index => deliver(batch[index], begun[index].Result(runner.Workers)));
        }

        var batches = Batches(units, runner);
        runner.Workers.For(batches.Count, index => RunBatch(batches[index]), runner.BatchesInFlight);
    }

    public void Dispose() => backend.Dispose();

    private static List<List<IUnit<TResult>>> Batches<TResult>(IReadOnlyList<IUnit<TResult>> units, FitRunner runner)
    {
        var batches = new List<List<IUnit<TResult>>>();
        var fits = 0;
        var bytes = 0L;
        foreach (var unit in units)
        {
            var wanted = unit.Fits.FirstOrDefault() is { } fit ? runner.BatchFits(fit.Settings) : 1;
            if (batches.Count == 0 || fits >= wanted || bytes >= runner.BatchBytes)
            {
                batches.Add([]);
                fits = 0;
                bytes = 0;
            }

            batches[^1].Add(unit);
            fits += unit.Fits.Count;
            bytes += unit.Bytes;
        }

        return batches;
    }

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
