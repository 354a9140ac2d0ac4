using System.Runtime.CompilerServices;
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
    /// <summary>An institution's own measures are the same beside every system of a network. They last as long as its quantile does.</summary>
    private static readonly ConditionalWeakTable<Quantity, Dictionary<(Measure, Index, bool Averages, bool HasErrors), MeasureSeries>> Shared = [];

    private bool HasErrors => outcomes.Values.All(outcome => outcome.Posterior!.Sandwich is not null);

    /// <summary>Each measure at its rows from <paramref name="shownFrom"/>, and if asked averaged over them all. One with no row is left out.</summary>
    public Pending<OrderedDictionary<string, MeasureSeries>> Of(Terms terms, Index shownFrom, bool averages)
    {
        // Measures with the same rows are worked out together, so that they share the parts of their formulas.
        var groups = new List<(Terms Terms, List<Measure> Measures)> { (terms, []) };
        var pending = new List<(List<Measure> Measures, Pending<MeasureSeries[]> Series)>();
        foreach (var measure in terms.Rows.Length == 0 ? [] : plan.Measures)
        {
            if (measure.IgnoresSystem && plan.Settings.Systems.Count > 1)
            {
                pending.Add(([measure], OnceForAllSystems(terms, measure, shownFrom, averages)));
                continue;
            }

            int[] rows = [.. measure.RowsWithData(terms)];
            if (!groups.Exists(group => group.Terms.Rows.SequenceEqual(rows)))
            {
                groups.Add((new Terms(plan.Settings, rows, outcomes), []));
            }

            groups.Find(group => group.Terms.Rows.SequenceEqual(rows)).Measures.Add(measure);
        }

        groups.RemoveAll(group => group.Terms.Rows.Length == 0 || group.Measures.Count == 0);
        pending.AddRange(groups.Select(group => (group.Measures, Of(group.Terms, group.Measures, shownFrom, averages))));
        return new([.. pending.SelectMany(own => own.Series.Jobs)], () =>
        {
            var byMeasure = pending.SelectMany(own => own.Measures.Zip(own.Series.Result())).ToDictionary();
            return new(plan.Measures.Where(byMeasure.ContainsKey).Select(measure => KeyValuePair.Create(measure.Name, byMeasure[measure])));
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Estimate Completed(in Estimate estimate, double mode, ErrorBudget budget, double ceiling)
    {
        var interval = budget.Around(estimate.Mean);
        return estimate with
        {
            Map = mode,
            Calibrated = interval.Upper > ceiling ? interval with { Upper = ceiling } : interval,
            SharedSd = budget.Shared == 0 ? 0 : Math.Sqrt(budget.Shared),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Complete(Estimate[] byDate, ReadOnlySpan<double> modes, DatedErrors? errors, double ceiling)
    {
        for (var date = 0; date < byDate.Length; date++)
        {
            byDate[date] = errors is null ? byDate[date] with { Map = modes[date] } : Completed(byDate[date], modes[date], errors[date], ceiling);
        }
    }

    /// <summary>A series that begins before another has finished does the work again, to the same result.</summary>
    private Pending<MeasureSeries[]> OnceForAllSystems(Terms terms, Measure measure, Index shownFrom, bool averages)
    {
        var known = Shared.GetOrCreateValue(terms.Var);
        var key = (measure, shownFrom, averages, HasErrors);
        lock (known)
        {
            if (known.TryGetValue(key, out var found))
            {
                return new([], () => [found]);
            }
        }

        var pending = Of(terms, [measure], shownFrom, averages);
        return new(pending.Jobs, () =>
        {
            var series = pending.Result()[0];
            lock (known)
            {
                return [known[key] = series];
            }
        });
    }

    private Pending<MeasureSeries[]> Of(Terms terms, List<Measure> measures, Index shownFrom, bool averages)
    {
        var model = plan[Equation.Covar].Model;
        var requests = measures.ConvertAll(measure => new Request(measure.Formula(terms), measure.IsDated(model) ? shownFrom : ^0, averages));
        var job = FormulaProgram.Compile(requests, terms.Rows.Length, outcomes[Equation.Var].Draws!.SampleSize);
        return new([job], () => [.. Completed(terms.Dates, measures, requests, job.Requests)]);
    }

    private IEnumerable<MeasureSeries> Completed(DateOnly[] dates, List<Measure> measures, List<Request> requests, IReadOnlyList<CompiledRequest> summaries)
    {
        var atMode = PointValues.AtMode(dates.Length);
        using var errors = HasErrors ? new DeltaMethod(dates.Length) : null;
        foreach (var (measure, request, summary) in measures.Zip(requests, summaries))
        {
            var modes = atMode.Of(request.Formula);
            var first = summary.FromRow;
            var budgets = summary.ToRow > first ? errors?.Of(request.Formula, first) : null;
            Complete(summary.ByDate, modes.AsSpan(first), budgets?.ByDate, measure.Ceiling);
            var mode = Columns.Mean(modes);
            var average = budgets is { } known ? Completed(summary.Average, mode, known.Average, measure.Ceiling) : summary.Average with { Map = mode };
            yield return new MeasureSeries
            {
                Dates = first == 0 ? dates : dates[first..],
                ByDate = summary.ByDate,
                Average = request.Averages ? average : default,
                Averaged = new DateSpan(dates[0], dates[^1], dates.Length),
            };
        }
    }
}
