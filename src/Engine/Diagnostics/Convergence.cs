
namespace CoVaR.Gpu.Diagnostics;

/// <summary>Judges a fit as a whole from its parameters' diagnostics.</summary>
internal static class Convergence
{
    /// <summary>The bulk ESS below which a run of fixed length is flagged. The tails need a quarter of it.</summary>
    public const int LeastEss = 400;

    /// <summary>Whether sampling may stop: every parameter has the bulk ESS, a quarter of it in the tails, and a good R-hat.</summary>
    public static bool IsReached(IEnumerable<Diagnosis> diagnoses, int ess) =>
        diagnoses.All(diagnosis => HasSampleSize(diagnosis, ess) && diagnosis.Rhat <= diagnosis.RhatLimit);

    /// <summary>
    /// Whether a run of fixed length can be trusted. Over many fits some R-hat passes 1.01 by chance, so one parameter may
    /// go to three times the limit's excess over 1 as long as the fit's parameters keep within it on average.
    /// </summary>
    public static bool IsAcceptable(IReadOnlyList<Diagnosis> diagnoses, bool nested)
    {
        double[] excess = [.. diagnoses.Select(diagnosis => (diagnosis.Rhat - 1) / (diagnosis.RhatLimit - 1))];
        return diagnoses.All(diagnosis => HasSampleSize(diagnosis, LeastEss)) && excess.Average() <= 1 && excess.Max() <= (nested ? 1 : 3);
    }

    private static bool HasSampleSize(Diagnosis diagnosis, int ess) => diagnosis.EssBulk >= ess && diagnosis.EssTail >= ess / 4.0;
}
