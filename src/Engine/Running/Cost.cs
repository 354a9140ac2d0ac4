using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Risk;

namespace CoVaR.Gpu.Running;

/// <summary>Rough costs of planned work, from timings on a core with AVX-512. They size batches and estimates, and never change a result.</summary>
internal static class Cost
{
    /// <summary>The draws that one thread holds at a time, beyond those of fits that it will need again.</summary>
    public const long SliceBytes = 96L << 20;

    public const int BytesPerMeasure = 90;

    public static double Seconds(Fit fit) => fit.Model.CostOf(fit).Seconds;

    public static long Bytes(Fit fit) => fit.Model.CostOf(fit).Bytes;

    public static double Seconds(SeriesPlan series)
    {
        var fit = series[Equation.Var];
        var products = FitCost.Dates(fit) * FitCost.Draws(series.Settings) * 0.05e-9 * fit.Regressors.Count;
        return (Measures(series) * SecondsPerMeasure(series.Settings)) + products;
    }

    /// <summary>The time to summarise and write one measure at one date.</summary>
    public static double SecondsPerMeasure(FitSettings settings) => 1e-9 * (1000 + (FitCost.Draws(settings) * 0.8));

    /// <summary>At most how many estimates the series yields: one for each date and measure.</summary>
    public static long Measures(SeriesPlan series)
    {
        var fit = series[Equation.Var];
        return (series.Settings.LastDateOnly ? 1L : FitCost.Dates(fit)) * series.Measures.Count(measure => measure.IsDated(fit.Model));
    }
}
