using System.Diagnostics;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Running;

/// <summary>
/// Times a back end on a few sweeps of a job's own fits, in a batch of the size that it would be given. The draws are thrown away.
/// </summary>
internal static class BackendTrial
{
    /// <summary>Rounds grow until one takes this long, so that what a round costs beside its sweeps counts for little.</summary>
    private static readonly TimeSpan Enough = TimeSpan.FromMilliseconds(200);

    private const int FirstSweeps = 4;
    private const int MostSweeps = 4096;
    private const int MostFits = 1024;

    /// <summary>The seconds that the first round of all the fits would take, or 0 if none of those tried can be sampled.</summary>
    public static double Seconds(IBackend backend, IReadOnlyList<Fit> fits, int threads)
    {
        var settings = fits[0].Settings;
        var workers = new Workers(threads + backend.Devices);
        var together = backend.Devices > 0 ? backend.BatchFits(settings.Chains ?? backend.DefaultChains(settings.Ess)) : 8 * threads;
        var count = Math.Min(fits.Count, Math.Min(together, MostFits));
        var spread = Enumerable.Range(0, count).Select(index => fits[(int)((long)index * fits.Count / count)]).ToList();
        var tried = workers.Map(spread, fit => Begin(fit, backend)).OfType<Tried>().ToList();
        if (tried.Count == 0)
        {
            return 0;
        }

        var secondsPerSweep = SecondsPerSweep(backend, tried.ConvertAll(own => own.Short), workers);
        var sweeps = tried.Sum(own => own.Sweeps * own.Width) / tried.Sum(own => own.Width);
        return secondsPerSweep * sweeps * fits.Sum(Cost.Seconds) / tried.Sum(own => Cost.Seconds(own.Fit));
    }

    private static Tried? Begin(Fit fit, IBackend backend)
    {
        try
        {
            if (fit.Model.Prepare(fit).Design is not { } design)
            {
                return null;
            }

            var planned = new SamplingRun(design.Regression, fit.Settings, fit.StreamKey, backend.DefaultChains(fit.Settings.Ess), []).Set;
            var sweeps = planned.Plan.Warmup + ((double)planned.Draws.Length * planned.Draws.Thin);
            return new Tried(fit, new ChainSet(design.Regression, planned.Plan with { Warmup = FirstSweeps }, thin: FirstSweeps), sweeps);
        }
        catch (ArithmeticException)
        {
            return null;
        }
    }

    /// <summary>The first round is not timed: it finds the modes and compiles the code.</summary>
    private static double SecondsPerSweep(IBackend backend, List<ChainSet> sets, Workers workers)
    {
        TimeSpan Round(int sweeps)
        {
            sets.ForEach(set => set.Draws.Extend(set.Draws.Length + (sweeps / FirstSweeps)));
            var began = Stopwatch.GetTimestamp();
            backend.Advance(sets, workers);
            return Stopwatch.GetElapsedTime(began);
        }

        try
        {
            Round(FirstSweeps);
            for (var sweeps = 4 * FirstSweeps; ; sweeps *= 4)
            {
                var took = Round(sweeps);
                if (took >= Enough || sweeps >= MostSweeps)
                {
                    return took.TotalSeconds / sweeps;
                }
            }
        }
        finally
        {
            sets.ForEach(set => set.Draws.Release());
        }
    }

    /// <summary>A fit, its chains cut short, and the sweeps that each would really take.</summary>
    private sealed record Tried(Fit Fit, ChainSet Short, double Sweeps)
    {
        /// <summary>Its share of the work in one sweep of all the fits.</summary>
        public double Width => (double)Short.Plan.Chains * Short.Regression.Dates;
    }
}
