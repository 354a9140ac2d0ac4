using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Planning;

/// <summary>Rough costs of planned work, from timings on one AVX2 core. They size batches and estimates, and never change a result.</summary>
internal static class Cost
{
    /// <summary>The draws that one thread holds at a time, beyond those of fits that it will need again.</summary>
    public const long SliceBytes = 96L << 20;

    public const int BytesPerMeasure = 90;
    private const int UsualChains = 8;

    public static double Seconds(Fit fit)
    {
        var (settings, columns) = (fit.Settings, fit.Regressors.Count + 3.0);
        var mixing = ExpectedMixing.Of(fit.Tau, fit.Model == QuantileModel.Dynamic, fit.EstimatesVariances, settings.Sampler);
        var chains = settings.Chains ?? UsualChains;
        var sweeps =
            ((double)chains * (settings.Warmup ?? mixing.Warmup)) + (Draws(settings) * (settings.Thin ?? (settings.Draws is null ? mixing.Thin : 1)));
        var nanosecondsPerDate = (fit.Model, settings.Sampler) switch
        {
            (QuantileModel.Static, Sampler.Fast) => 0.8 + (0.2 * columns),
            (QuantileModel.Static, _) => 5 + (0.025 * columns * columns),
            _ => (28 + (0.18 * columns * columns)) * (fit.EstimatesVariances && settings.Sampler == Sampler.Fast ? 1.7 : 1),
        };
        return 1e-9 * ((Dates(fit) * ((sweeps * nanosecondsPerDate) + (400 * columns))) + (70 * columns * Draws(settings)));
    }

    public static double Seconds(SeriesPlan series) =>
        1e-9
        * (
            (Measures(series) * (1000 + (Draws(series.Settings) * 2.5)))
            + (Dates(series.Var) * Draws(series.Settings) * 0.3 * series.Var.Regressors.Count)
        );

    public static long Measures(SeriesPlan series) =>
        (series.Settings.LastDateOnly ? 1L : Dates(series.Var)) * (series.Var.Model == QuantileModel.Dynamic ? 4 : 3);

    public static long Bytes(Fit fit)
    {
        var columns = fit.Regressors.Count + 5;
        var paths =
            fit.Model == QuantileModel.Static
                ? 0
                : Math.Min(Draws(fit.Settings), DrawStore.PathCapacity(Dates(fit))) * Dates(fit) * (fit.Loading is null ? 4 : 8);
        var carried = fit.Model == QuantileModel.Static ? 0 : 16.0 * Dates(fit) * (fit.Settings.Chains ?? UsualChains);
        return (long)(paths + carried + (8.0 * columns * ((3 * Draws(fit.Settings)) + (4 * Dates(fit)))));
    }

    /// <summary>The draws that a fit will keep, over all its chains.</summary>
    public static double Draws(FitSettings settings) => (double?)settings.Draws * (settings.Chains ?? UsualChains) ?? (2.0 * settings.Ess);

    private static int Dates(Fit fit) => Math.Max(1, fit.Window.Through - fit.Window.From);
}
