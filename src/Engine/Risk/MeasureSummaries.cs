using CoVaR.Gpu.Data;
using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Risk;

/// <summary>Turns the formulas of a plan's measures into estimates.</summary>
internal sealed class MeasureSummaries(SeriesPlan plan, IReadOnlyDictionary<Equation, FitOutcome> outcomes, Workers workers)
{
    /// <summary>The date of each of the terms' rows, one of which may be the period after the panel's last.</summary>
    public static DateOnly[] DatesOf(Terms terms)
    {
        var dates = terms.Panel.Dates;
        return Array.ConvertAll(terms.Rows, row => row < dates.Count ? dates[row] : Frequency.Next(dates));
    }

    /// <summary>Each measure at the <paramref name="shown"/> ones of its rows, and if asked averaged over them all. One with no row is left out.</summary>
    public OrderedDictionary<string, MeasureSeries> Of(Terms terms, Range shown, bool averages)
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

        var found = groups.Where(group => group.Terms.Rows.Length > 0).SelectMany(group => group.Measures.Zip(Of(group.Terms, group.Measures, shown, averages)));
        var byMeasure = found.ToDictionary();
        return new(plan.Measures.Where(byMeasure.ContainsKey).Select(measure => KeyValuePair.Create(measure.Name, byMeasure[measure])));
    }

    private static Estimate Completed(Estimate estimate, double mode, ErrorBudget? budget, Measure measure)
    {
        estimate = estimate with { Map = mode };
        estimate = budget?.Apply(estimate) ?? estimate;
        return estimate.Calibrated is { } interval && interval.Upper > measure.Ceiling
            ? estimate with { Calibrated = interval with { Upper = measure.Ceiling } }
            : estimate;
    }

    private IEnumerable<MeasureSeries> Of(Terms terms, List<Measure> measures, Range shown, bool averages)
    {
        var dates = DatesOf(terms);
        var model = plan[Equation.Covar].Model;
        var requests = measures.ConvertAll(measure => new Request(measure.Formula(terms), measure.IsDated(model) ? shown : ..0, averages));
        var summaries = DrawValues.Summarise(requests, dates.Length, outcomes[Equation.Var].Draws!.SampleSize, workers);
        var atMode = PointValues.AtMode(dates.Length);
        var errors = outcomes.Values.All(outcome => outcome.Posterior!.Sandwich is not null) ? new DeltaMethod(dates.Length) : null;
        foreach (var (measure, request, summary) in measures.Zip(requests, summaries))
        {
            var modes = atMode.Of(request.Formula);
            var budgets = errors?.Of(request.Formula);
            var first = request.Dates.Start.GetOffset(dates.Length);
            var byDate = summary.ByDate;
            for (var index = 0; index < byDate.Length; index++)
            {
                byDate[index] = Completed(byDate[index], modes[first + index], budgets?.ByDate[first + index], measure);
            }

            yield return new MeasureSeries
            {
                Dates = dates[request.Dates],
                ByDate = byDate,
                Average = averages ? Completed(summary.Average, Columns.Mean(modes), budgets?.Average, measure) : default,
                Averaged = new DateSpan(dates[0], dates[^1], dates.Length),
            };
        }
    }
}
