using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Running;

/// <summary>Runs steps in slices of bounded memory. Each fit runs once, and its draws are dropped after the last step that needs them.</summary>
/// <param name="runner">Runs the fits.</param>
/// <param name="sharedOutcome">The outcome of a fit that serves every institution.</param>
/// <param name="fitEnded">Called as each of the institutions' own fits ends.</param>
internal sealed class StepRunner(FitRunner runner, Func<Fit, FitOutcome> sharedOutcome, Action fitEnded)
{
    private readonly Dictionary<Fit, FitOutcome> outcomes = [];

    public void Run(IEnumerable<Step> steps)
    {
        var pending = new Queue<Step>(steps);
        var uses = pending.SelectMany(OwnFits).CountBy(fit => fit).ToDictionary();
        while (pending.Count > 0)
        {
            var (slice, fits) = NextSlice(pending);
            foreach (var (fit, outcome) in fits.Zip(runner.Run(fits, fitEnded)))
            {
                outcomes[fit] = outcome;
            }

            var groups = slice.Chunk(runner.Summariser.SeriesTogether).ToList();
            runner.Workers.For(groups.Count, index => Finish(groups[index]));
            foreach (var fit in slice.SelectMany(OwnFits))
            {
                if (--uses[fit] == 0 && outcomes.Remove(fit, out var outcome))
                {
                    outcome.Draws?.Release();
                }
            }
        }
    }

    private static IEnumerable<Fit> OwnFits(Step step) => step.Fits.Where(fit => fit.Institution is not null);

    private void Finish(Step[] steps)
    {
        var endings = runner.Workers.Map(steps, step => step.Begin(OutcomeOf));
        runner.Summariser.Summarise([.. endings.SelectMany(ending => ending.Jobs)], runner.Workers);
        runner.Workers.For(endings.Length, index => endings[index].Finish());
    }

    private FitOutcome OutcomeOf(Fit fit) => fit.Institution is null ? sharedOutcome(fit) : outcomes[fit];

    private (List<Step> Steps, List<Fit> Fits) NextSlice(Queue<Step> pending)
    {
        var slice = new List<Step>();
        var fits = new List<Fit>();
        var seen = new HashSet<Fit>();
        var bytes = 0L;
        while (bytes < runner.BatchBytes && (fits.Count == 0 || fits.Count < runner.SliceFits(fits[0].Settings)) && pending.TryDequeue(out var step))
        {
            slice.Add(step);
            foreach (var fit in OwnFits(step).Where(fit => !outcomes.ContainsKey(fit) && seen.Add(fit)))
            {
                fits.Add(fit);
                bytes += Cost.Bytes(fit);
            }
        }

        return (slice, fits);
    }
}
