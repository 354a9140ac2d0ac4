using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Running;

/// <summary>Takes a batch of planned fits to their outcomes on one back end.</summary>
internal sealed class FitRunner(IBackend backend, Workers workers)
{
    public Workers Workers => workers;

    public ISummariser Summariser => backend.Summariser;

    /// <summary>The fits worth sampling together.</summary>
    public int BatchFits(FitSettings settings) => backend.BatchFits(settings.Chains ?? backend.DefaultChains(settings.Ess));

    /// <summary>
    /// The fits after which a slice may end. On the CPU that is a few for each thread, so that draws are summarised while they are in
    /// the cache and dropped before the collector moves them.
    /// </summary>
    public int SliceFits(FitSettings settings) => backend.Devices == 0 ? 4 * workers.Threads * BatchFits(settings) : int.MaxValue;

    /// <summary>The batches to work on at once: one a thread, or for each device one to sample and one to summarise.</summary>
    public int BatchesInFlight => backend.Devices == 0 ? workers.Threads : 2 * backend.Devices;

    /// <summary>The memory for draws that one batch may take. A device needs far more fits than a core to be kept busy.</summary>
    public long BatchBytes => backend.Devices == 0 ? Cost.SliceBytes : 8 * Cost.SliceBytes;

    /// <summary>Runs the fits, calling <paramref name="ended"/> from any thread as each one ends.</summary>
    public FitOutcome[] Run(IReadOnlyList<Fit> fits, Action ended)
    {
        var outcomes = new FitOutcome[fits.Count];
        Started? Start(int index)
        {
            var fit = fits[index];
            try
            {
                var (design, obstacle, observations) = fit.Model.Prepare(fit);
                if (design is not null)
                {
                    var chains = backend.DefaultChains(fit.Settings.Ess);
                    return new Started(index, design, new SamplingRun(design.Regression, fit.Settings, fit.StreamKey, chains, design.ParameterForms));
                }

                outcomes[index] = FitOutcome.Without(fit, FitStatus.Skipped, obstacle!, observations);
            }
            catch (ArithmeticException error)
            {
                var observations = fit.Observed(fit.Window.From, fit.Window.To).Length;
                outcomes[index] = FitOutcome.Without(fit, FitStatus.Failed, Advice.Failed(error.Message), observations);
            }

            ended();
            return null;
        }

        var started = workers.Map([.. Enumerable.Range(0, fits.Count)], Start).OfType<Started>().ToList();
        SamplingRun.Complete([.. started.Select(fit => fit.Run)], backend, workers, place =>
        {
            outcomes[started[place].Index] = FitOutcome.Of(started[place].Design, started[place].Run, Summariser);
            ended();
        });
        return outcomes;
    }

    private sealed record Started(int Index, FitDesign Design, SamplingRun Run);
}
