using CoVaR.Gpu.Planning;
using static System.FormattableString;

namespace CoVaR.Gpu.Summaries;

/// <summary>What to tell a user about a fit that needs attention, and what to do about it.</summary>
internal static class Advice
{
    // Stored messages are recognised by these phrases, so they must not change.
    public const string HuggingPhrase = "hugs the data";
    public const string ThinTailPhrase = "expected in the tail";

    /// <summary>A warning if fewer observations are expected in the tail than there are coefficients, else null.</summary>
    public static string? ThinTail(Fit fit, int observations)
    {
        var expected = Math.Min(fit.Tau, 1 - fit.Tau) * observations;
        var coefficients = fit.Regressors.Count + (fit.Loading is null ? 1 : 2);
        return expected >= coefficients
            ? null
            : Invariant(
                $"only {expected:0.#} observations are {ThinTailPhrase}, for {coefficients} coefficients: use fewer regressors, more dates or a less extreme tau"
            );
    }

    public static string Unconverged(Fit fit, IReadOnlyList<ParameterSummary> parameters)
    {
        var remedy =
            fit.Settings.Draws is not null ? "raise draws and warmup, or leave draws out to sample until it converges"
            : fit.Settings.Sampler == Sampler.Gibbs ? "use the fast sampler, or raise max-sweeps"
            : fit.EstimatesVariances ? "fix the horizon, or raise max-sweeps"
            : "raise warmup and max-sweeps";
        if (parameters.Any(parameter => parameter.Rhat is null || parameter.EssBulk is null))
        {
            return $"not converged: the chains are too short to judge; {remedy}";
        }

        var (slowest, farthest) = (parameters.MinBy(parameter => parameter.EssBulk)!, parameters.MaxBy(parameter => parameter.Rhat)!);
        return Invariant(
            $"not converged: bulk ESS {slowest.EssBulk:0} for '{slowest.Name}', R-hat {farthest.Rhat:0.000} for '{farthest.Name}'; {remedy}"
        );
    }

    /// <summary>A warning if a dynamic fit leaves under a third of the expected points in the tail, and that is no accident; else null.</summary>
    public static string? Hugging(Fit fit, int below, int observations)
    {
        var (beyond, side) = fit.Tau <= 0.5 ? (below, "below") : (observations - below, "above");
        var expected = Math.Min(fit.Tau, 1 - fit.Tau) * observations;
        var remedy = fit.EstimatesVariances ? "fix the horizon at several years' worth of periods" : "use a longer horizon, or the static model";
        return fit.Model == QuantileModel.Dynamic && beyond < expected / 3 && expected - beyond > 2 * Math.Sqrt(expected)
            ? Invariant(
                $"the fit {HuggingPhrase}: {beyond} points lie {side} it where {expected:0.#} are expected, so it will forecast badly; {remedy}"
            )
            : null;
    }
}
