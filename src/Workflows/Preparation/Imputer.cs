using System.Runtime.InteropServices;
using CoVaR.Gpu.Imputation;
using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Fills in a sparse firm variable, but only near its observations. Distances are in the series' own usual step, normally a quarter.
/// </summary>
internal sealed class Imputer
{
    // A value is carried over one missed report, but not over two.
    private const double StepsCarried = 2.5;

    // Beyond its ends a spline is a straight line; it is trusted until the next report would have been due.
    private const double StepsExtrapolated = 1.25;
    private const double StepsBridged = 4.5;
    private const int FewestForSpline = 3;

    // The step is judged by the last few reports. A first report may be annual, so it is carried for a year and a month.
    private const int RecentReports = 8;
    private const int DaysCarriedFirst = 396;

    private readonly ImputationMethod method;
    private readonly int delay;
    private readonly bool forecasting;
    private readonly InputCache cache;
    private readonly int threads;

    public Imputer(InputSettings settings, bool forecasting, InputCache cache, int threads)
    {
        (delay, this.forecasting, this.cache, this.threads) = (settings.PublicationDelay, forecasting, cache, threads);
        method = settings.Impute ?? (forecasting || delay > 0 ? ImputationMethod.Previous : ImputationMethod.Spline);
        InputException.Unless(
            !forecasting || method == ImputationMethod.Previous,
            "spline-looks-ahead",
            "A spline uses later reports to fill earlier dates, so a backtest cannot use it. Use --impute previous.",
            "impute"
        );
        InputException.Unless(
            delay == 0 || method == ImputationMethod.Previous,
            "spline-looks-ahead",
            "A spline uses reports before they are published, so --publication-delay needs --impute previous.",
            "impute"
        );
    }

    /// <summary>
    /// Fills each series, given without missing entries, on <paramref name="dates"/>. A date that cannot be filled has no point, or a mean
    /// of NaN.
    /// </summary>
    public ImputedSeries[] Fill(List<DatedSeries> sparse, DateOnly[] dates, Remarks remarks)
    {
        var imputed = new ImputedSeries[sparse.Count];
        if (sparse.Count > 0)
        {
            try
            {
                Parallel.For(0, sparse.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, index =>
                    imputed[index] = Fill(sparse[index], dates)
                );
            }
            catch (AggregateException failures) when (failures.InnerException is InputException refusal)
            {
                throw refusal;
            }
        }

        Describe(sparse, remarks);
        return imputed;
    }

    private bool UsesSpline(DatedSeries observed) => method != ImputationMethod.Previous && observed.Dates.Length >= FewestForSpline;

    private ImputedSeries Fill(DatedSeries observed, DateOnly[] dates)
    {
        // The record also shows each report inside the range, which seldom falls on one of the panel's dates.
        DateOnly[] shown = [.. dates.Union(observed.Dates.Where(date => date >= dates[0] && date <= dates[^1])).Order()];
        var points = (UsesSpline(observed) ? Smooth(observed, shown) : Carry(observed, shown))
            .Select(point =>
                Array.BinarySearch(observed.Dates, point.Date) is >= 0 and var report ? point with { Observed = observed.Values[report] } : point
            )
            .Where(point => !double.IsNaN(point.Mean) || !double.IsNaN(point.Observed));
        return new ImputedSeries(observed.Institution!, observed.Name, [.. points]);
    }

    private void Describe(List<DatedSeries> imputed, Remarks remarks)
    {
        var how =
            method != ImputationMethod.Previous
                ? "a smoothing spline, which also uses later reports"
                : $"the previous report{(delay > 0 ? $", from {Words.Count(delay, "day")} after its date" : "")}";
        remarks.NoteAbout("imputed", imputed.Select(series => series.Name).Distinct(), names => $"Filled in {names} between reports with {how}.");
        remarks.WarnAbout(
            "imputation-poor",
            imputed
                .Where(series => method != ImputationMethod.Previous && !UsesSpline(series))
                .Select(series => $"{series.Name} of {series.Institution}"),
            names => $"A spline needs {FewestForSpline} values, so the previous one was carried forward for {names}."
        );
        if (forecasting && delay == 0 && imputed.Count > 0)
        {
            remarks.Warn(
                "no-publication-delay",
                "Firm reports are taken as known on their own date. If that is the end of the quarter, give --publication-delay, such as 45."
            );
        }

        if (delay > 0 && imputed.Count == 0)
        {
            remarks.Warn(
                "idle-publication-delay",
                "--publication-delay had no effect: the firm variables are as frequent as the returns, and are used as given. --lag delays them."
            );
        }
    }

    private static bool IsNearReports(DateOnly date, DateOnly[] reports, int step)
    {
        var next = Array.BinarySearch(reports, date) is var place && place < 0 ? ~place : place;
        var since = next > 0 ? date.DayNumber - reports[next - 1].DayNumber : double.PositiveInfinity;
        var until = next < reports.Length ? reports[next].DayNumber - date.DayNumber : double.PositiveInfinity;
        return since + until <= StepsBridged * step || Math.Min(since, until) <= StepsExtrapolated * step;
    }

    private static double[] Days(DateOnly[] dates) => Array.ConvertAll(dates, date => (double)date.DayNumber);

    /// <summary>
    /// The last report published by each date. How long it is carried depends only on the reports up to it, so nothing looks ahead.
    /// </summary>
    private IEnumerable<ImputedPoint> Carry(DatedSeries observed, DateOnly[] dates)
    {
        var (report, reach) = (-1, 0.0);
        foreach (var date in dates)
        {
            while (report + 1 < observed.Dates.Length && observed.Dates[report + 1].DayNumber + delay <= date.DayNumber)
            {
                report++;
                reach = (StepsCarried * Spacing.Of(observed.Dates[Math.Max(0, report - RecentReports)..(report + 1)])) ?? DaysCarriedFirst;
            }

            var isFresh = report >= 0 && date.DayNumber - delay - observed.Dates[report].DayNumber <= reach;
            yield return new ImputedPoint(date, isFresh ? observed.Values[report] : double.NaN, double.NaN, double.NaN, double.NaN);
        }
    }

    private IEnumerable<ImputedPoint> Smooth(DatedSeries observed, DateOnly[] dates)
    {
        var step = Spacing.Of(observed.Dates)!.Value;
        var near = Array.FindAll(dates, date => IsNearReports(date, observed.Dates, step));
        if (near.Length == 0)
        {
            return [];
        }

        var (days, targets) = (Days(observed.Dates), Days(near));
        var content = Convert.ToHexString(Sha256.Of(MemoryMarshal.AsBytes<double>([days.Length, .. days, .. observed.Values, .. targets])));
        SplineBand band;
        try
        {
            band = cache.Get((method, content), () =>
                SmoothingSpline.Fit(days, observed.Values, targets, unitNoise: method == ImputationMethod.Paper)
            );
        }
        catch (ArithmeticException problem)
        {
            throw new InputException(
                "spline-failed",
                $"{observed.Source}: no spline can be fitted to {observed.Name} of {observed.Institution}: {problem.Message}. Check its values, or use --impute previous.",
                problem
            );
        }

        return near.Select((date, t) => new ImputedPoint(date, band.Mean[t], band.Lower[t], band.Upper[t], double.NaN));
    }
}
