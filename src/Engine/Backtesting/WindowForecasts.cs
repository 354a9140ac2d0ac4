using CoVaR.Gpu.Fitting;

namespace CoVaR.Gpu.Backtesting;

/// <summary>What one window forecast, and how its fit ended.</summary>
internal sealed record WindowForecasts(QuantileForecast[] Forecasts, WindowVerdict Verdict)
{
    public IReadOnlyList<Doubt> Doubts { get; init; } = [];

    public static WindowForecasts None { get; } = new([], WindowVerdict.Sound);

    /// <summary>A model's forecasts: the posterior mean of the quantile at each date ahead.</summary>
    public static WindowForecasts Of(Fit fit, FitOutcome outcome)
    {
        var verdict = WindowVerdict.Of(fit, outcome.Summary);
        if (outcome is not { Design: { } design, Draws: { } draws })
        {
            return new WindowForecasts([], verdict);
        }

        var rows = Array.FindAll(RowsAhead(fit), design.Covers);
        var dates = Array.ConvertAll(rows, row => fit.Panel.Dates[row]);
        var quantiles = design.FormsAt(rows).At(draws.Mean);

        // After a large gain of the institution's, the system's quantile may well be a gain too.
        var wrongSigns = fit.Equation == Equation.Var ? DoubtChecks.WrongSigns("VaR", fit.Tau, dates, quantiles) : [];
        return new WindowForecasts(Paired(fit, rows, quantiles), verdict)
        {
            Doubts = [.. DoubtChecks.Extrapolations(design, rows, dates, withLoading: true), .. wrongSigns],
        };
    }

    /// <summary>A benchmark's forecasts of a fit's equation, made for the rows ahead.</summary>
    public static WindowForecasts Of(Fit fit, Func<Fit, int[], double[]> benchmark)
    {
        var rows = RowsAhead(fit);
        return new WindowForecasts(Paired(fit, rows, benchmark(fit, rows)), WindowVerdict.Sound);
    }

    /// <summary>The rows that the fit's window forecasts, and that have a return to judge the forecast by.</summary>
    private static int[] RowsAhead(Fit fit) => fit.Observed(fit.Window.To, fit.Window.Through);

    /// <summary>Puts each forecast beside the return that followed.</summary>
    private static QuantileForecast[] Paired(Fit fit, int[] rows, double[] forecasts) =>
        [.. rows.Zip(forecasts, (row, forecast) => new QuantileForecast(fit.Panel.Dates[row], forecast, fit.Response.Data[row]))];
}
