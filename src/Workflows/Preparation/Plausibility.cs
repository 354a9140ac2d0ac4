using System.Globalization;
using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Warns of numbers that read well but are probably not what they were given as.</summary>
internal static class Plausibility
{
    // A series of returns has no loss in this many periods about once in a thousand times.
    private const int EnoughValues = 10;
    private const int EnoughForCorrelation = 50;

    // Per cent and decimals are 100 apart; real series rarely differ by more than 10.
    private const double UnitRatio = 40;

    // CRSP's and Kenneth French's codes for a missing return.
    private static readonly double[] MissingCodes = [-66, -77, -88, -99, -99.99, -999, -9999];

    public static bool IsMissingCode(double value) => value <= -66 && MissingCodes.Contains(value);

    /// <summary>Checks returns without missing entries.</summary>
    public static void CheckReturns(List<DatedSeries> returns, Remarks remarks)
    {
        var observed = returns.FindAll(series => series.Values.Length > 0);
        var neverNegative = observed.FindAll(series =>
            series.Values.Length >= EnoughValues
            && !Array.Exists(series.Values, value => value < 0)
            && Array.Exists(series.Values, value => value != series.Values[0])
        );
        var gross = neverNegative.FindAll(series => HasNoMemory(series.Values));
        remarks.WarnAbout("gross-returns", gross.Select(series => series.Name), names =>
            $"The returns of {names} are never negative. If they are gross returns, such as 1.02, subtract 1 from each."
        );
        remarks.WarnAbout("returns-like-prices", neverNegative.Except(gross).Select(series => series.Name), names =>
            $"The returns of {names} are never negative, and look like prices. If they are, give them with --prices."
        );
        remarks.WarnAbout(
            "missing-value-codes",
            MissingCodes
                .Where(code => observed.Exists(series => Array.IndexOf(series.Values, code) >= 0))
                .Select(code => code.ToString(CultureInfo.InvariantCulture)),
            codes => $"The returns contain {codes}, which some providers write for a missing value. If so, give it with --missing."
        );

        var comparable = observed.Except(neverNegative).Where(series => series.Values.Length >= EnoughValues && MeanSize(series.Values) > 0).ToList();
        if (
            comparable.MinBy(series => MeanSize(series.Values)) is { } least
            && comparable.MaxBy(series => MeanSize(series.Values)) is { } most
            && MeanSize(most.Values) / MeanSize(least.Values) is > UnitRatio and var ratio
        )
        {
            remarks.Warn(
                "mixed-units",
                $"The returns of {most.Name} are {ratio:F0} times the size of those of {least.Name}. Check that per cent and decimals are not mixed."
            );
        }
    }

    /// <summary>Checks prices without missing entries.</summary>
    public static void CheckPrices(List<DatedSeries> prices, Remarks remarks) =>
        remarks.WarnAbout("prices-like-returns", prices.Where(series => HasNoMemory(series.Values)).Select(series => series.Name), names =>
            $"The prices of {names} barely depend on the previous ones, and look like returns. "
            + "If they are gross returns, such as 1.02, subtract 1 from each and give them with --returns."
        );

    private static double MeanSize(double[] values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += Math.Abs(value);
        }

        return sum / values.Length;
    }

    /// <summary>The von Neumann ratio Σ(x_t − x_t−1)² / Σ(x_t − mean)² is near 0 for prices and near 2 for returns.</summary>
    private static bool HasNoMemory(double[] positive)
    {
        if (positive.Length < EnoughForCorrelation)
        {
            return false;
        }

        var (mean, steps, spread) = (MeanSize(positive), 0.0, 0.0);
        for (var t = 1; t < positive.Length; t++)
        {
            steps += (positive[t] - positive[t - 1]) * (positive[t] - positive[t - 1]);
            spread += (positive[t] - mean) * (positive[t] - mean);
        }

        return steps > 1.2 * spread;
    }
}
