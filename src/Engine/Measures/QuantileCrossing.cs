namespace CoVaR.Gpu.Measures;

/// <summary>
/// Each τ is fitted apart, so at some dates a quantile can lie below that of a lower τ. This counts such dates, and can sort them out.
/// </summary>
internal static class QuantileCrossing
{
    /// <summary>Takes the series of one institution, system and model, by increasing τ. They share their dates.</summary>
    public static IEnumerable<RiskSeries> Review(IReadOnlyList<RiskSeries> byTau, bool rearrange)
    {
        int Crossings(int level, Func<RiskMeasures, double> value) =>
            level == 0 ? 0 : byTau[level].Measures.Zip(byTau[level - 1].Measures).Count(pair => value(pair.First) < value(pair.Second));

        var sorted = rearrange
            ? [.. Enumerable.Range(0, byTau[0].Measures.Count).Select(date => Rearranged([.. byTau.Select(series => series.Measures[date])]))]
            : Array.Empty<RiskMeasures[]>();
        var forecasts = rearrange && byTau[0].Forecast is not null ? Rearranged([.. byTau.Select(series => series.Forecast!.Value)]) : null;
        return byTau.Select(
            (series, level) =>
                series with
                {
                    VarCrossings = Crossings(level, measures => measures.Var.Mean),
                    CovarCrossings = Crossings(level, measures => measures.Covar.Mean),
                    Measures = rearrange ? [.. sorted.Select(date => date[level])] : series.Measures,
                    Forecast = forecasts?[level] ?? series.Forecast,
                }
        );
    }

    private static RiskMeasures[] Rearranged(RiskMeasures[] byTau)
    {
        var (vars, covars) = (Sorted([.. byTau.Select(measures => measures.Var)]), Sorted([.. byTau.Select(measures => measures.Covar)]));
        return [.. byTau.Select((measures, level) => measures with { Var = vars[level], Covar = covars[level] })];
    }

    /// <summary>
    /// Sorts the modes, the means and each end of each band apart, which keeps or raises a band's coverage (Chernozhukov,
    /// Fernández-Val and Galichon, 2009). An sd goes with its mean.
    /// </summary>
    private static Estimate[] Sorted(Estimate[] estimates)
    {
        double[] Each(Func<Estimate, double> value) => [.. estimates.Select(value).Order()];
        var (modes, lower, upper) = (Each(estimate => estimate.Map), Each(estimate => estimate.Hpd.Lower), Each(estimate => estimate.Hpd.Upper));
        var (wideLower, wideUpper) = (Each(estimate => estimate.Calibrated?.Lower ?? 0), Each(estimate => estimate.Calibrated?.Upper ?? 0));
        return
        [
            .. estimates
                .OrderBy(estimate => estimate.Mean)
                .Select(
                    (estimate, level) =>
                        estimate with
                        {
                            Map = modes[level],
                            Hpd = new Interval(lower[level], upper[level]),
                            Calibrated = estimate.Calibrated is null ? null : new Interval(wideLower[level], wideUpper[level]),
                        }
                ),
        ];
    }
}
