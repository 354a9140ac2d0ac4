using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Risk;

/// <summary>Turns the formulas of a plan's measures into estimates.</summary>
internal sealed class MeasureSummaries(SeriesPlan plan, IReadOnlyDictionary<Equation, FitOutcome> outcomes)
{
    /// <summary>The date of each of the terms' rows, one of which may be the period after the panel's last.</summary>
    public static DateOnly[] DatesOf(Terms terms)
    {
        var dates = terms.Panel.Dates;
        return Array.ConvertAll(terms.Rows, row => row < dates.Count ? dates[row] : Frequency.Next(dates));
    }

    /// <summary>Each measure at its rows from <paramref name="shownFrom"/>, and if asked averaged over them all. One with no row is left out.</summary>
    public Pending<OrderedDictionary<string, MeasureSeries>> Of(Terms terms, Index shownFrom, bool averages)
    {
        // Measures with the same rows are worked out together, so that they share the parts of their formulas.
        var groups = new List<(Terms Terms, List<Measure> Measures)> { (terms, []) };
        foreach (var measure in plan.Measures)
        {
            int[] rows = [.. measure.RowsWithData(terms)];
            if (!groups.Exists(group => group.Terms.Rows.SequenceEqual(rows)))
            {
                groups.Add((new Terms(plan.Settings, rows, outcomes), []));
            }

            groups.Find(group => group.Terms.Rows.SequenceEqual(rows)).Measures.Add(measure);
        }

        groups.RemoveAll(group => group.Terms.Rows.Length == 0 || group.Measures.Count == 0);
        var pending = groups.ConvertAll(group => Of(group.Terms, group.Measures, shownFrom, averages));
        return new([.. pending.SelectMany(own => own.Jobs)], () =>
        {
            var byMeasure = groups.Zip(pending, (group, own) => group.Measures.Zip(own.Result())).SelectMany(found => found).ToDictionary();
            return new(plan.Measures.Where(byMeasure.ContainsKey).Select(measure => KeyValuePair.Create(measure.Name, byMeasure[measure])));
        });
    }

    private static Estimate Completed(Estimate estimate, double mode, ErrorBudget? budget, Measure measure)
    {
        estimate = estimate with { Map = mode };
        estimate = budget?.Apply(estimate) ?? estimate;
        return estimate.Calibrated is { } interval && interval.Upper > measure.Ceiling
            ? estimate with { Calibrated = interval with { Upper = measure.Ceiling } }
            : estimate;
    }

    private Pending<IEnumerable<MeasureSeries>> Of(Terms terms, List<Measure> measures, Index shownFrom, bool averages)
    {
        var model = plan[Equation.Covar].Model;
        var requests = measures.ConvertAll(measure => new Request(measure.Formula(terms), measure.IsDated(model) ? shownFrom : ^0, averages));
        var job = FormulaProgram.Compile(requests, terms.Rows.Length, outcomes[Equation.Var].Draws!.SampleSize);
        return new([job], () => Completed(DatesOf(terms), measures, requests, job.Requests));
    }

    private IEnumerable<MeasureSeries> Completed(DateOnly[] dates, List<Measure> measures, List<Request> requests, IReadOnlyList<CompiledRequest> summaries)
    {
        var atMode = PointValues.AtMode(dates.Length);
        var errors = outcomes.Values.All(outcome => outcome.Posterior!.Sandwich is not null) ? new DeltaMethod(dates.Length) : null;
        foreach (var (measure, request, summary) in measures.Zip(requests, summaries))
        {
            var modes = atMode.Of(request.Formula);
            var budgets = errors?.Of(request.Formula);
            var first = summary.FromRow;
            var byDate = summary.ByDate;
            for (var index = 0; index < byDate.Length; index++)
            {
                byDate[index] = Completed(byDate[index], modes[first + index], budgets?.ByDate[first + index], measure);
            }

            yield return new MeasureSeries
            {
                Dates = dates[first..],
                ByDate = byDate,
                Average = request.Averages ? Completed(summary.Average, Columns.Mean(modes), budgets?.Average, measure) : default,
                Averaged = new DateSpan(dates[0], dates[^1], dates.Length),
            };
        }
    }
}
