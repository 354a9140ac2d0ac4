using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Measures;
using static System.FormattableString;

namespace CoVaR.Gpu.Risk;

/// <summary>Looks for dates at which a series' measures should not be believed, however well its fits converged.</summary>
internal static class SeriesChecks
{
    public static IEnumerable<Doubt> Of(Terms terms, IReadOnlyDictionary<Equation, FitOutcome> outcomes)
    {
        var dates = terms.Dates;
        if (dates.Length == 0)
        {
            return [];
        }

        var extrapolations = outcomes.Values.SelectMany(outcome => DoubtChecks.Extrapolations(outcome.Design!, terms.Rows, dates, withLoading: false));
        var tau = outcomes[Equation.Var].Summary.Tau;
        var means = PointValues.AtMean(dates.Length);
        var quantiles = means.Of(terms.Var);
        var doubts = extrapolations.Concat(BeyondTheMedian(tau, dates, quantiles, means.Of(terms.Median)));

        // At lag 0 the regressors may already tell of a rally, and then any quantile can be a gain.
        return terms.Settings.Lag == 0
            ? doubts
            : doubts
                .Concat(DoubtChecks.WrongSigns("VaR", tau, dates, quantiles))
                .Concat(DoubtChecks.WrongSigns("CoVaR", outcomes[Equation.Covar].Summary.Tau, dates, means.Of(terms.System.At(terms.Var))));
    }

    /// <summary>A warning for each measure that the institution's data allow at none of its dates, or not at its last.</summary>
    public static IEnumerable<Notice> MissingData(IEnumerable<Measure> measures, IReadOnlyDictionary<string, MeasureSeries> found)
    {
        var last = found.Values.Max(series => series.Averaged.Last);
        foreach (var measure in measures)
        {
            var span = found.GetValueOrDefault(measure.Name)?.Averaged;
            if (span?.Last != last)
            {
                var when = span is { } some ? $"after {some.Last:O}" : "at any date";
                yield return new Notice(NoticeKind.Warning, "measure-missing", $"it has no {measure.Name} {when}, for want of a size or of liabilities");
            }
        }
    }

    /// <summary>A warning if the system's returns begin later or end earlier than the institution's.</summary>
    public static IEnumerable<Notice> ShortSystem(FitDesign own, FitDesign covar)
    {
        var fit = covar.Fit;
        var dates = fit.Panel.Dates;
        if (double.IsNaN(fit.Response.Data[own.Rows[0]] + fit.Response.Data[own.Rows[^1]]))
        {
            var consequence = fit.Model.HasMovingBeta
                ? "so the measures cover only those dates"
                : "so at the others the measures assume that their link was the same";
            yield return new Notice(
                NoticeKind.Warning,
                "short-system",
                $"'{fit.System!.Name}' has returns beside '{fit.Institution!.Name}' only from {dates[covar.Rows[0]]:O} to {dates[covar.Rows[^1]]:O}, "
                    + $"of its dates from {dates[own.Rows[0]]:O} to {dates[own.Rows[^1]]:O}, {consequence}"
            );
        }
    }

    /// <summary>Near τ = 0.5 the two may cross by Monte Carlo error alone, and harmlessly.</summary>
    private static IEnumerable<Doubt> BeyondTheMedian(double tau, DateOnly[] dates, double[] quantiles, double[] medians)
    {
        var sign = tau < 0.5 ? 1 : -1;
        for (var index = 0; Math.Abs(tau - 0.5) >= 0.25 && index < dates.Length; index++)
        {
            if (sign * (quantiles[index] - medians[index]) is > 0 and var excess)
            {
                yield return new Doubt(
                    "impossible-sign",
                    "VaR lies on the wrong side of the median, which reverses ΔCoVaR,",
                    dates[index],
                    excess,
                    Invariant($"{quantiles[index]:G3} against {medians[index]:G3}")
                );
            }
        }
    }
}
