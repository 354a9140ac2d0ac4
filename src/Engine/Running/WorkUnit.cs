using System.Collections.Concurrent;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Risk;

namespace CoVaR.Gpu.Running;

/// <summary>What one scenario asks of one institution.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Fits">The fits to list. A fit that serves every institution is listed with the first of them.</param>
/// <param name="Series">The measures to compute.</param>
internal sealed record ScenarioPart(Scenario Scenario, IReadOnlyList<Fit> Fits, IReadOnlyList<SeriesPlan> Series);

/// <summary>One institution's fits of the whole sample. Its result has an entry for each of its <see cref="Parts"/>.</summary>
internal sealed record WorkUnit(string Institution, IReadOnlyList<ScenarioPart> Parts) : IUnit<IReadOnlyList<InstitutionResult>>
{
    public IReadOnlyCollection<Fit> Fits { get; } = [.. Parts.SelectMany(part => part.Fits).Distinct()];

    public double Seconds => Fits.Sum(Cost.Seconds) + Series.Sum(Cost.Seconds);

    /// <summary>At most how many measures it yields: one for each series, date and measure.</summary>
    public long Measures => Series.Sum(Cost.Measures);

    public long Bytes
    {
        get
        {
            var reused = Fits.Where(fit => fit.Equation != Equation.Covar).Sum(Cost.Bytes);
            return Math.Min(Fits.Sum(Cost.Bytes), Cost.SliceBytes + reused) + (Measures * Cost.BytesPerMeasure);
        }
    }

    private IEnumerable<SeriesPlan> Series => Parts.SelectMany(part => part.Series);

    public Undertaking<IReadOnlyList<InstitutionResult>> Begin()
    {
        var summaries = new ConcurrentDictionary<Fit, FitSummary>();
        var built = new ConcurrentDictionary<SeriesPlan, RiskSeries?>();
        Step StepOf(SeriesPlan plan) =>
            new(plan.Fits, outcomeOf =>
            {
                foreach (var fit in plan.Fits)
                {
                    summaries[fit] = outcomeOf(fit).Summary;
                }

                var series = SeriesBuilder.InSample(plan, outcomeOf);
                return new Ending(series.Jobs, () => built[plan] = series.Result());
            });

        InstitutionResult Assemble(ScenarioPart part)
        {
            var levels = part.Series.Select(plan => built[plan]).OfType<RiskSeries>().GroupBy(series => (series.Model, series.System));
            return new InstitutionResult
            {
                Institution = Institution,
                Fits = [.. part.Fits.Select(fit => summaries[fit])],
                Series = [.. levels.SelectMany(byTau => QuantileCrossing.Review([.. byTau], part.Scenario.Settings.Rearrange))],
            };
        }

        // Series that share a fit stay close together, whichever scenarios they come from.
        var ordered = Series.GroupBy(plan => plan[Equation.Median]).SelectMany(alike => alike);
        return new([.. ordered.Select(StepOf)], _ => [.. Parts.Select(Assemble)]);
    }
}
