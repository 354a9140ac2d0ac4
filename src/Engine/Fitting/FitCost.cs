using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Fitting;

/// <summary>Rough costs of one fit, from timings on a core with AVX-512.</summary>
/// <param name="Seconds">The time on one core.</param>
/// <param name="Bytes">The memory that it holds until its measures are done.</param>
/// <param name="NeedsSmoother">Whether most of that time goes into drawing trends.</param>
internal readonly record struct FitCost(double Seconds, long Bytes, bool NeedsSmoother = false)
{
    public const int UsualChains = 8;

    /// <summary>The draws that a fit will keep, over all its chains.</summary>
    public static double Draws(FitSettings settings) => (double?)settings.Draws * (settings.Chains ?? UsualChains) ?? (1.4 * settings.Ess);

    public static int Dates(Fit fit) => Math.Max(1, fit.Window.Through - fit.Window.From);

    /// <summary>The cost of a regression with no trend.</summary>
    public static FitCost Static(Fit fit, int columns, bool fixesSigma = false)
    {
        var sampler = fit.Settings.Sampler;
        var nanoseconds = sampler == Sampler.Fast ? 0.12 + (0.02 * columns) : 3 + (0.015 * columns * columns);
        var mixing = fixesSigma
            ? ExpectedMixing.WithFixedSigma(fit.Tau, sampler)
            : ExpectedMixing.Of(fit.Tau, dynamic: false, estimatesVariances: false, sampler);
        return Of(fit, columns, mixing, nanoseconds);
    }

    /// <summary>The cost when a sweep takes <paramref name="nanosecondsPerDate"/>.</summary>
    public static FitCost Of(Fit fit, int columns, ExpectedMixing mixing, double nanosecondsPerDate)
    {
        var settings = fit.Settings;
        var warmup = (double)(settings.Chains ?? UsualChains) * (settings.Warmup ?? mixing.Warmup);
        var thin = settings.Thin ?? (settings.Draws is null ? mixing.Thin : 1);
        var sampling = Dates(fit) * (warmup + (Draws(settings) * thin)) * nanosecondsPerDate;
        var preparing = 110.0 * Dates(fit) * columns;
        var summarising = 28 * columns * Draws(settings);
        var bytes = 8.0 * (columns + 2) * ((3 * Draws(settings)) + (4 * Dates(fit)));
        return new FitCost(1e-9 * (sampling + preparing + summarising), (long)bytes);
    }
}
