using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Backtesting;

/// <summary>Forecasts the sample quantile of the rows that a fit observes: for exceedance CoVaR, of those with the institution in distress.</summary>
internal static class HistoricalSimulation
{
    public static double[] Forecasts(Fit fit, int[] rows)
    {
        var observed = fit.Observed(fit.Window.From, fit.Window.To);
        if (fit.Equation == Equation.CovarExceedance)
        {
            var own = fit.Institution!.Data;
            var edge = SampleQuantile.Of(Columns.Gather(own, observed), fit.Tau);
            observed = Array.FindAll(observed, row => fit.Tau > 0.5 ? own[row] >= edge : own[row] <= edge);
        }

        return Columns.Filled(rows.Length, SampleQuantile.Of(Columns.Gather(fit.Response.Data, observed), fit.Tau));
    }
}
