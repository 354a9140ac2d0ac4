using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Measures;

namespace CoVaR.Gpu.Risk;

/// <summary>Works out a plan's measures from the posteriors of its fits.</summary>
internal sealed class SeriesBuilder
{
    private static readonly Pending<RiskSeries?> Nothing = new([], () => null);

    private readonly SeriesPlan plan;
    private readonly Dictionary<Equation, FitOutcome> outcomes;
    private readonly MeasureSummaries summaries;

    private SeriesBuilder(SeriesPlan plan, Dictionary<Equation, FitOutcome> outcomes)
    {
        this.plan = plan;
        this.outcomes = outcomes;
        summaries = new MeasureSummaries(plan, outcomes);
    }

    private Fit Covar => plan[Equation.Covar];

    private Index ShownFrom => plan.Settings.LastDateOnly ? ^1 : 0;

    /// <summary>The series over the rows that were fitted, with any forecast. Null if one of its fits has no posterior.</summary>
    public static Pending<RiskSeries?> InSample(SeriesPlan plan, Func<Fit, FitOutcome> outcomeOf) =>
        Open(plan, outcomeOf)?.InSample(plan.SystemVar is null ? null : outcomeOf(plan.SystemVar)) ?? Nothing;

    /// <summary>The series at some rows after those fitted, with no averages. Null if one of its fits has no posterior, or covers none of the rows.</summary>
    public static Pending<RiskSeries?> Ahead(SeriesPlan plan, IEnumerable<int> rows, Func<Fit, FitOutcome> outcomeOf) =>
        Open(plan, outcomeOf)?.Ahead(rows) ?? Nothing;

    private static SeriesBuilder? Open(SeriesPlan plan, Func<Fit, FitOutcome> outcomeOf)
    {
        var outcomes = plan.Needed.ToDictionary(fit => fit.Equation, outcomeOf);
        return outcomes.Values.All(outcome => outcome.Posterior is not null) ? new SeriesBuilder(plan, outcomes) : null;
    }

    private Pending<RiskSeries?> InSample(FitOutcome? systemVar)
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
        var ahead = TermsAt(Enumerable.Range(window.To, window.Through - window.To));
        var measures = summaries.Of(terms, ShownFrom, averages: true);
        var forecasts = summaries.Of(ahead, 0, averages: false);
        return new([.. measures.Jobs, .. forecasts.Jobs], () =>
        {
            var series = WithForecasts(terms, measures.Result(), ahead, forecasts.Result());
            return systemVar is { Posterior: not null } ? Compared(series, terms, systemVar) : series;
        });
    }

    private RiskSeries WithForecasts(Terms terms, OrderedDictionary<string, MeasureSeries> byMeasure, Terms ahead, OrderedDictionary<string, MeasureSeries> forecasts)
    {
        foreach (var (name, forecast) in forecasts.Where(measure => byMeasure.ContainsKey(measure.Key)))
        {
            byMeasure[name] = byMeasure[name] with { Forecast = forecast.ByDate is [var only] ? only : null };
        }

        return Series(terms.Dates[ShownFrom..], byMeasure) with
        {
            ForecastDate = ahead.Dates is [var next] ? next : null,
            Notices =
            [
                .. SeriesChecks.ShortSystem(outcomes[Equation.Var].Design!, outcomes[Equation.Covar].Design!),
                .. SeriesChecks.MissingData(plan.Measures, byMeasure),
                .. Doubt.Gather(SeriesChecks.Of(terms, outcomes).Concat(SeriesChecks.Of(ahead, outcomes))),
            ],
        };
    }

    private Pending<RiskSeries?> Ahead(IEnumerable<int> rows)
    {
        var terms = TermsAt(rows);
        var measures = summaries.Of(terms, 0, averages: false);
        return terms.Rows.Length == 0
            ? Nothing
            : new(measures.Jobs, () => Series(terms.Dates, measures.Result()) with { Doubts = [.. SeriesChecks.Of(terms, outcomes)] });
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
        new(plan.Settings, outcomes.Values.Aggregate(rows.ToArray(), (kept, outcome) => outcome.Design!.Covered(kept)), outcomes);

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
