using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Risk;

/// <summary>Works out a plan's measures from the posteriors of its fits.</summary>
internal sealed class SeriesBuilder
{
    private readonly SeriesPlan plan;
    private readonly Dictionary<Equation, FitOutcome> outcomes;
    private readonly MeasureSummaries summaries;

    private SeriesBuilder(SeriesPlan plan, Dictionary<Equation, FitOutcome> outcomes, Workers workers)
    {
        this.plan = plan;
        this.outcomes = outcomes;
        summaries = new MeasureSummaries(plan, outcomes, workers);
    }

    private Fit Covar => plan[Equation.Covar];

    /// <summary>The series over the rows that were fitted, with any forecast. Null if one of its fits has no posterior.</summary>
    public static RiskSeries? InSample(SeriesPlan plan, Func<Fit, FitOutcome> outcomeOf, Workers workers) =>
        Open(plan, outcomeOf, workers)?.InSample(plan.SystemVar is null ? null : outcomeOf(plan.SystemVar));

    /// <summary>The series at some rows after those fitted, with no averages. Null if one of its fits has no posterior, or covers none of the rows.</summary>
    public static RiskSeries? Ahead(SeriesPlan plan, IEnumerable<int> rows, Func<Fit, FitOutcome> outcomeOf, Workers workers) =>
        Open(plan, outcomeOf, workers)?.Ahead(rows);

    private static SeriesBuilder? Open(SeriesPlan plan, Func<Fit, FitOutcome> outcomeOf, Workers workers)
    {
        var outcomes = plan.Needed.ToDictionary(fit => fit.Equation, outcomeOf);
        return outcomes.Values.All(outcome => outcome.Posterior is not null) ? new SeriesBuilder(plan, outcomes, workers) : null;
    }

    private RiskSeries InSample(FitOutcome? systemVar)
    {
        // Beyond the dates that have both returns, nothing says where a moving β has gone.
        var paired = outcomes[Equation.Covar].Design!;
        var window = Covar.Window;
        if (Covar.Model.HasMovingBeta)
        {
            var to = paired.Rows[^1] + 1;
            window = new Window(paired.Rows[0], to, to == window.To ? window.Through : to);
        }

        var terms = TermsAt(Enumerable.Range(window.From, window.To - window.From));
        var shown = plan.Settings.LastDateOnly ? ^1.. : ..;
        var byMeasure = summaries.Of(terms, shown, averages: true);
        var ahead = TermsAt(Enumerable.Range(window.To, window.Through - window.To));
        foreach (var (name, forecast) in summaries.Of(ahead, .., averages: false).Where(measure => byMeasure.ContainsKey(measure.Key)))
        {
            byMeasure[name] = byMeasure[name] with { Forecast = forecast.ByDate is [var only] ? only : null };
        }

        var series = Series(MeasureSummaries.DatesOf(terms)[shown], byMeasure) with
        {
            ForecastDate = MeasureSummaries.DatesOf(ahead) is [var next] ? next : null,
            Notices =
            [
                .. SeriesChecks.ShortSystem(outcomes[Equation.Var].Design!, paired),
                .. SeriesChecks.MissingData(plan.Measures, byMeasure),
                .. Doubt.Gather(SeriesChecks.Of(terms, outcomes).Concat(SeriesChecks.Of(ahead, outcomes))),
            ],
        };
        return systemVar is { Posterior: not null } ? Compared(series, terms, systemVar) : series;
    }

    private RiskSeries? Ahead(IEnumerable<int> rows)
    {
        var terms = TermsAt(rows);
        return terms.Rows.Length == 0
            ? null
            : Series(MeasureSummaries.DatesOf(terms), summaries.Of(terms, .., averages: false)) with { Doubts = [.. SeriesChecks.Of(terms, outcomes)] };
    }

    private static RiskSeries Compared(RiskSeries series, Terms terms, FitOutcome systemVar)
    {
        var modes = PointValues.AtMode(terms.Rows.Length);
        var own = systemVar.Design!.FormsAt(terms.Rows).At(systemVar.Posterior!.Mode);
        return series with
        {
            CovarOnSystemVar = SystemVarRegression.Of(own, modes.Of(new Measures.Covar().Formula(terms))),
            DeltaCovarOnSystemVar = SystemVarRegression.Of(own, modes.Of(new DeltaCovar().Formula(terms))),
        };
    }

    /// <summary>The terms at those of the rows that every fit covers.</summary>
    private Terms TermsAt(IEnumerable<int> rows) =>
        new(plan.Settings, [.. outcomes.Values.Aggregate(rows, (kept, outcome) => kept.Where(outcome.Design!.Covers))], outcomes);

    private RiskSeries Series(DateOnly[] dates, IReadOnlyDictionary<string, MeasureSeries> byMeasure) =>
        new()
        {
            System = Covar.System!.Name,
            Institution = Covar.Institution!.Name,
            Model = Covar.Model.Key,
            Tau = plan[Equation.Var].Tau,
            Converged = outcomes.Values.All(outcome => outcome.Summary.Status == FitStatus.Ok),
            Dates = dates,
            ByMeasure = byMeasure,
        };
}
