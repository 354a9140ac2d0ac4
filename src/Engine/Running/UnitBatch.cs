using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Planning;
using CoVaR.Gpu.Summaries;

namespace CoVaR.Gpu.Running;

/// <summary>
/// Runs some institutions together. Their series go through in slices of bounded memory, each fit runs once, and its draws are
/// dropped after the last series that needs them.
/// </summary>
/// <param name="runner">Runs the fits.</param>
/// <param name="sharedOutcome">The outcome of a fit that serves every institution.</param>
/// <param name="fitEnded">Called as each of the institutions' own fits ends.</param>
internal sealed class UnitBatch(FitRunner runner, Func<Fit, FitOutcome> sharedOutcome, Action fitEnded)
{
    private readonly Dictionary<Fit, FitOutcome> outcomes = [];
    private readonly Dictionary<SeriesPlan, RiskSeries?> built = new(ReferenceEqualityComparer.Instance);

    /// <summary>For each unit, a result for each of its <see cref="WorkUnit.Parts"/>.</summary>
    public IReadOnlyList<InstitutionResult[]> Run(IReadOnlyList<WorkUnit> units)
    {
        // Series that share a fit stay close together, whichever scenarios they come from.
        var pending = new Queue<SeriesPlan>(
            units.SelectMany(unit => unit.Parts.SelectMany(part => part.Series).GroupBy(series => series.Median).SelectMany(alike => alike))
        );
        var uses = pending.SelectMany(OwnFits).CountBy(fit => fit).ToDictionary();
        while (pending.Count > 0)
        {
            var (slice, fits) = NextSlice(pending);
            foreach (var (fit, outcome) in fits.Zip(runner.Run(fits, fitEnded)))
            {
                outcomes[fit] = outcome;
            }

            foreach (var (plan, series) in slice.Zip(runner.Workers.Map(slice, plan => SeriesBuilder.Build(plan, OutcomeOf, runner.Workers))))
            {
                built[plan] = series;
                foreach (var fit in OwnFits(plan).Where(fit => --uses[fit] == 0))
                {
                    outcomes[fit] = outcomes[fit] with { Posterior = null };
                }
            }
        }

        return [.. units.Select(unit => unit.Parts.Select(part => Assemble(unit, part)).ToArray())];
    }

    private static IEnumerable<Fit> OwnFits(SeriesPlan series) => series.Fits.Where(fit => fit.Institution is not null);

    private FitOutcome OutcomeOf(Fit fit) => fit.Institution is null ? sharedOutcome(fit) : outcomes[fit];

    private (List<SeriesPlan> Series, List<Fit> Fits) NextSlice(Queue<SeriesPlan> pending)
    {
        var (slice, fits, seen, bytes) = (new List<SeriesPlan>(), new List<Fit>(), new HashSet<Fit>(), 0L);
        while (bytes < runner.BatchBytes && pending.TryDequeue(out var series))
        {
            slice.Add(series);
            foreach (var fit in OwnFits(series).Where(fit => !outcomes.ContainsKey(fit) && seen.Add(fit)))
            {
                fits.Add(fit);
                bytes += Cost.Bytes(fit);
            }
        }

        return (slice, fits);
    }

    private InstitutionResult Assemble(WorkUnit unit, ScenarioPart part) =>
        new()
        {
            Institution = unit.Institution,
            Fits = [.. part.Fits.Select(fit => OutcomeOf(fit).Summary)],
            Series =
            [
                .. part
                    .Series.Select(plan => built[plan])
                    .OfType<RiskSeries>()
                    .GroupBy(series => (series.Model, series.System))
                    .SelectMany(byTau => QuantileCrossing.Review([.. byTau], part.Scenario.Settings.Rearrange)),
            ],
        };
}
