using CoVaR.Gpu.Diagnostics;
using static System.FormattableString;

namespace CoVaR.Gpu.Fitting;

/// <summary>What to tell a user about a fit of any model that needs attention, and what to do about it.</summary>
internal static class Advice
{
    public const string ThinTailCode = "thin-tail";

    /// <summary>A warning if fewer observations are expected in the tail than there are coefficients that rest on them.</summary>
    public static IEnumerable<Notice> ThinTail(double tau, int observations, int coefficients)
    {
        var expected = Math.Min(tau, 1 - tau) * observations;
        if (expected < coefficients)
        {
            yield return new Notice(
                NoticeKind.Warning,
                ThinTailCode,
                Invariant($"only {expected:0.#} observations are expected in the tail, for {coefficients} coefficients: ")
                    + "use fewer regressors, more dates or a less extreme tau"
            );
        }
    }

    public static Notice Failed(string cause) =>
        new(NoticeKind.Warning, "failed", $"{cause}; look for extreme values in the data, or try the scaled prior");

    public static Notice Unconverged(FitDesign design, IReadOnlyList<Diagnosis> diagnoses) =>
        new(NoticeKind.Warning, "unconverged", $"not converged: {Symptoms(design, diagnoses)}; {Remedy(design)}");

    private static string Symptoms(FitDesign design, IReadOnlyList<Diagnosis> diagnoses)
    {
        if (!diagnoses.All(diagnosis => double.IsFinite(diagnosis.Rhat + diagnosis.EssBulk)))
        {
            return "the chains are too short to judge";
        }

        var slowest = diagnoses.Index().MinBy(parameter => parameter.Item.EssBulk);
        var farthest = diagnoses.Index().MaxBy(parameter => parameter.Item.Rhat);
        return Invariant($"bulk ESS {slowest.Item.EssBulk:0} for '{design.Parameters[slowest.Index].Name}', ")
            + Invariant($"R-hat {farthest.Item.Rhat:0.000} for '{design.Parameters[farthest.Index].Name}'");
    }

    private static string Remedy(FitDesign design) =>
        design.Fit.Settings switch
        {
            { Draws: not null } => "raise draws and warmup, or leave draws out to sample until it converges",
            { Sampler: Sampler.Gibbs } => "use the fast sampler, or raise max-sweeps",
            _ => design.ConvergenceRemedy,
        };
}
