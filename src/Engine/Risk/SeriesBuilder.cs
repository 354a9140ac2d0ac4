using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Risk;

/// <summary>Works out a plan's measures from the posteriors of its fits.</summary>
internal sealed class SeriesBuilder
{
    private readonly SeriesPlan plan;
    private readonly Dictionary<Equation, FitOutcome> outcomes;
    private readonly Workers workers;

    private SeriesBuilder(SeriesPlan plan, Dictionary<Equation, FitOutcome> outcomes, Workers workers)
    {
        this.plan = plan;
        this.outcomes = outcomes;
        this.workers = workers;
    }

    private Fit Covar => plan[Equation.Covar];

    /// <summary>The series over the rows that were fitted, with any forecast. Null if one of its fits has no posterior.</summary>
    public static RiskSeries? InSample(SeriesPlan plan, Func<Fit, FitOutcome> outcomeOf, Workers workers) =>
        Open(plan, outcomeOf, workers)?.InSample(plan.SystemVar is null ? null : outcomeOf(plan.SystemVar));

    private static SeriesBuilder? Open(SeriesPlan plan, Func<Fit, FitOutcome> outcomeOf, Workers workers)
    {
        var outcomes = plan.Needed.ToDictionary(fit => fit.Equation, outcomeOf);
        return outcomes.Values.All(outcome => outcome.Posterior is not null) ? new SeriesBuilder(plan, outcomes, workers) : null;
    }

    private RiskSeries InSample(FitOutcome? systemVar)
    {
        // Beyond the dates that have both returns, a moving β would only run on in a straight line.
        var paired = outcomes[Equation.Covar].Design!;
        var window = Covar.Window;
        if (Covar.Model.HasMovingBeta)
        {
            var to = paired.Rows[^1] + 1;
            window = new Window(paired.Rows[0], to, to == window.To ? window.Through : to);
        }

        var terms = new Terms(plan.Settings, Covered(window.From, window.To), outcomes);
        var dates = DatesOf(terms);
        var shown = plan.Settings.LastDateOnly ? ^1.. : ..;
        var byMeasure = Summarise(terms, shown);
        var doubts = SeriesChecks.Of(terms, dates, outcomes);
        var ahead = new Terms(plan.Settings, Covered(window.To, window.Through), outcomes);
        if (ahead.Rows.Length > 0)
        {
            doubts = doubts.Concat(SeriesChecks.Of(ahead, DatesOf(ahead), outcomes));
            foreach (var (name, forecast) in Summarise(ahead, ..))
            {
                byMeasure[name] = byMeasure[name] with { Forecast = forecast.ByDate is [var only] ? only : null };
            }
        }

        var series = Series(dates[shown], byMeasure) with
        {
            Averaged = new DateSpan(dates[0], dates[^1], dates.Length),
            ForecastDate = ahead.Rows.Length > 0 ? DatesOf(ahead)[0] : null,
            Notices = [.. SeriesChecks.ShortSystem(outcomes[Equation.Var].Design!, paired), .. Doubt.Gather(doubts)],
        };
        return systemVar is { Posterior: not null } ? Compared(series, terms, systemVar) : series;
    }

    private DateOnly[] DatesOf(Terms terms)
    {
        var dates = Covar.Panel.Dates;
        return Array.ConvertAll(terms.Rows, row => row < dates.Count ? dates[row] : Frequency.Next(dates));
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

    private int[] Covered(int from, int to)
    {
        var rows = Enumerable.Range(from, Math.Max(0, to - from));
        return [.. outcomes.Values.Aggregate(rows, (kept, outcome) => kept.Where(outcome.Design!.Covers))];
    }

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

    /// <summary>Each measure at the <paramref name="shown"/> ones of the terms' rows, and averaged over them all.</summary>
    private OrderedDictionary<string, MeasureSeries> Summarise(Terms terms, Range shown)
    {
        var dates = terms.Rows.Length;
        Request[] requests = [.. plan.Measures.Select(measure => new Request(measure.Formula(terms), measure.IsDated(Covar.Model) ? shown : ..0))];
        var summaries = DrawValues.Summarise(requests, dates, outcomes[Equation.Var].Draws!.SampleSize, workers);
        var atMode = PointValues.AtMode(dates);
        var errors = outcomes.Values.All(outcome => outcome.Posterior!.Sandwich is not null) ? new DeltaMethod(dates) : null;
        var byMeasure = new OrderedDictionary<string, MeasureSeries>();
        for (var index = 0; index < requests.Length; index++)
        {
            byMeasure[plan.Measures[index].Name] = Complete(requests[index], summaries[index], atMode, errors);
        }

        return byMeasure;
    }

    /// <summary>Adds the modes and the calibrated intervals to what the draws gave.</summary>
    private static MeasureSeries Complete(Request request, DrawSummary summary, PointValues atMode, DeltaMethod? errors)
    {
        var modes = atMode.Of(request.Formula);
        var budgets = errors?.Of(request.Formula);
        var first = request.Dates.Start.GetOffset(modes.Length);
        var byDate = summary.ByDate;
        for (var index = 0; index < byDate.Length; index++)
        {
            var estimate = byDate[index] with { Map = modes[first + index] };
            byDate[index] = budgets?.ByDate[first + index].Apply(estimate) ?? estimate;
        }

        var average = summary.Average with { Map = Columns.Mean(modes) };
        return new MeasureSeries { ByDate = byDate, Average = budgets?.Average.Apply(average) ?? average };
    }
}
