namespace CoVaR.Gpu.Diagnostics;

/// <summary>One parameter's diagnostics, each NaN where the chains are too short for it.</summary>
/// <param name="Rhat">Rank-normalised split R-hat, or nested R-hat.</param>
/// <param name="RhatLimit">The most that counts as good.</param>
/// <param name="EssBulk">The effective sample size of the normal scores.</param>
/// <param name="EssTail">The smaller of those of the 5% and 95% quantiles.</param>
/// <param name="Mcse">The Monte Carlo standard error of the mean.</param>
internal readonly record struct Diagnosis(double Rhat, double RhatLimit, double EssBulk, double EssTail, double Mcse)
{
    /// <summary>R-hat² − 1 is about 2·chains/ESS for converged chains, so the limit of 1.01 must grow with many chains.</summary>
    public static double SplitRhatLimit(int chains) => Math.Sqrt(1 + (0.0201 * Math.Max(1, chains / 8.0)));
}
