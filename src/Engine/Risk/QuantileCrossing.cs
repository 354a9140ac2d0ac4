using System.Runtime.CompilerServices;
using CoVaR.Gpu.Measures;

namespace CoVaR.Gpu.Risk;

/// <summary>
/// Each τ is fitted apart, so at some dates a quantile can lie below that of a lower τ. This counts such dates, and can sort them out.
/// </summary>
internal static class QuantileCrossing
{
    /// <summary>Takes the series of one institution, system and model, by increasing τ. They share their dates.</summary>
    public static IReadOnlyList<RiskSeries> Review(IReadOnlyList<RiskSeries> byTau, bool rearrange)
    {
        RiskSeries[] counted = [byTau[0], .. byTau.Skip(1).Zip(byTau, Counted)];
        var quantiles = KnownMeasures.Catalogue.All.Where(measure => measure.IsQuantile && byTau.All(series => series.ByMeasure.ContainsKey(measure.Name)));
        return rearrange ? quantiles.Aggregate(counted, (series, measure) => Rearranged(series, measure.Name)) : counted;
    }

    private static RiskSeries Counted(RiskSeries series, RiskSeries lower)
    {
        int Crossings(string measure) => CountBelow(series.ByMeasure[measure].ByDate, lower.ByMeasure[measure].ByDate);
        return series with { VarCrossings = Crossings("var"), CovarCrossings = Crossings("covar") };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int CountBelow(IReadOnlyList<Estimate> estimates, IReadOnlyList<Estimate> others)
    {
        var first = estimates as Estimate[] ?? [.. estimates];
        var second = others as Estimate[] ?? [.. others];
        var count = 0;
        for (var date = 0; date < Math.Min(first.Length, second.Length); date++)
        {
            count += first[date].Mean < second[date].Mean ? 1 : 0;
        }

        return count;
    }

    private static RiskSeries[] Rearranged(RiskSeries[] byTau, string name)
    {
        var measures = Array.ConvertAll(byTau, series => series.ByMeasure[name]);
        var dates = Enumerable.Range(0, measures[0].ByDate.Count).Select(date => Sorted(Array.ConvertAll(measures, own => own.ByDate[date]))).ToList();
        var forecasts = measures[0].Forecast is null ? null : Sorted(Array.ConvertAll(measures, own => own.Forecast!.Value));
        RiskSeries Replaced(RiskSeries series, int level)
        {
            var sorted = measures[level] with { ByDate = dates.ConvertAll(date => date[level]), Forecast = forecasts?[level] };
            return series with { ByMeasure = new OrderedDictionary<string, MeasureSeries>(series.ByMeasure) { [name] = sorted } };
        }

        return [.. byTau.Select(Replaced)];
    }

    /// <summary>
    /// Sorts the modes, the means and each end of each band apart, which keeps or raises a band's coverage (Chernozhukov,
    /// Fernández-Val and Galichon, 2009). An sd goes with its mean, and so does a calibrated band unless every level has one.
    /// </summary>
    private static Estimate[] Sorted(Estimate[] estimates)
    {
        double[] modes = [.. estimates.Select(estimate => estimate.Map).Order()];
        var hpds = SortedBands([.. estimates.Select(estimate => estimate.Hpd)]);
        var calibrated = SortedBands([.. estimates.Select(estimate => estimate.Calibrated).OfType<Interval>()]);
        Estimate Placed(Estimate estimate, int level) =>
            estimate with
            {
                Map = modes[level],
                Hpd = hpds[level],
                Calibrated = calibrated.Length == estimates.Length ? calibrated[level] : estimate.Calibrated,
            };
        return [.. estimates.OrderBy(estimate => estimate.Mean).Select(Placed)];
    }

    private static Interval[] SortedBands(Interval[] bands)
    {
        var lower = bands.Select(band => band.Lower).Order();
        var upper = bands.Select(band => band.Upper).Order();
        return [.. lower.Zip(upper, (from, to) => new Interval(from, to))];
    }
}
