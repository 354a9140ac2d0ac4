using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Backtesting;

/// <summary>Forecasts the sample quantile of the rows that a fit observes.</summary>
internal static class HistoricalSimulation
{
    public static WindowForecasts Of(Fit fit)
    {
        var quantile = SampleQuantile.Of(Columns.Gather(fit.Response.Data, fit.Observed(fit.Window.From, fit.Window.To)), fit.Tau);
        var rows = WindowForecasts.RowsAhead(fit);
        return new WindowForecasts(WindowForecasts.Paired(fit, rows, Columns.Filled(rows.Length, quantile)), WindowVerdict.Sound);
    }
}
