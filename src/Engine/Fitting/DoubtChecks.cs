using CoVaR.Gpu.Numerics;
using static System.FormattableString;

namespace CoVaR.Gpu.Fitting;

/// <summary>Finds the dates at which any model's quantiles should not be believed.</summary>
internal static class DoubtChecks
{
    /// <summary>A variable is far outside the values fitted once it is beyond them by this many times their range.</summary>
    private const double FarOutside = 1;

    /// <summary>Nearer the median than this level, a quantile may have either sign.</summary>
    private const double TailFrom = 0.25;

    /// <summary>The rows at which a linear quantile rests on a variable far outside the values that its fit saw.</summary>
    public static IEnumerable<Doubt> Extrapolations(FitDesign design, int[] rows, DateOnly[] dates, bool withLoading)
    {
        foreach (var variable in rows.SequenceEqual(design.Rows) ? [] : design.UnboundedVariables(withLoading))
        {
            var (least, most) = Vectors.Range(variable.At(design.Rows));
            for (var index = 0; index < rows.Length; index++)
            {
                var value = variable[rows[index]];
                var distance = Math.Max(least - value, value - most) / (most - least);
                if (distance > FarOutside)
                {
                    yield return new Doubt(
                        "extrapolation",
                        $"'{variable.Name}' lies far outside the values fitted, where a line says nothing,",
                        dates[index],
                        distance,
                        Invariant($"{value:G3}, against {least:G3} to {most:G3}")
                    );
                }
            }
        }
    }

    /// <summary>The dates at which a forecast of a tail quantile promises a gain where it must be a loss, or the reverse.</summary>
    public static IEnumerable<Doubt> WrongSigns(string label, double tau, DateOnly[] dates, double[] quantiles)
    {
        var sign = tau < 0.5 ? 1 : -1;
        var trouble = $"{label} is {(tau < 0.5 ? "a gain" : "a loss")}, which no forecast of that tail can be,";
        for (var index = 0; Math.Min(tau, 1 - tau) <= TailFrom && index < dates.Length; index++)
        {
            if (sign * quantiles[index] > 0)
            {
                yield return new Doubt("impossible-sign", trouble, dates[index], sign * quantiles[index], Invariant($"{quantiles[index]:G3}"));
            }
        }
    }
}
