using CoVaR.Gpu.Numerics;
using static System.FormattableString;

namespace CoVaR.Gpu.Fitting;

/// <summary>A reason not to believe a measure or a forecast at one date.</summary>
/// <param name="Code">The code of the notice that it leads to.</param>
/// <param name="Trouble">What is wrong, in words that fit every date with the same trouble.</param>
/// <param name="Date">The date.</param>
/// <param name="Severity">How bad it is, to pick the worst date by.</param>
/// <param name="Detail">The figures at this date.</param>
internal sealed record Doubt(string Code, string Trouble, DateOnly Date, double Severity, string Detail)
{
    /// <summary>A variable is far outside the values fitted once it is beyond them by this many times their range.</summary>
    private const double FarOutside = 1;

    /// <summary>Nearer the median than this level, a quantile may have either sign.</summary>
    private const double TailFrom = 0.25;

    /// <summary>The rows at which a linear quantile rests on a variable far outside the values that its fit saw.</summary>
    public static IEnumerable<Doubt> Extrapolations(FitDesign design, int[] rows, DateOnly[] dates, bool withLoading)
    {
        foreach (var variable in design.UnboundedVariables(withLoading))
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
    public static IEnumerable<Doubt> WrongSigns(string label, double tau, DateOnly[] dates, IReadOnlyList<double> quantiles)
    {
        var sign = tau < 0.5 ? 1 : -1;
        var trouble = $"{label} is {(tau < 0.5 ? "a gain" : "a loss")}, which no forecast of that tail can be,";
        return Math.Min(tau, 1 - tau) > TailFrom
            ? []
            : Enumerable
                .Range(0, dates.Length)
                .Where(index => sign * quantiles[index] > 0)
                .Select(index => new Doubt("impossible-sign", trouble, dates[index], sign * quantiles[index], Invariant($"{quantiles[index]:G3}")));
    }

    /// <summary>One warning for each trouble, with its dates and the worst of them.</summary>
    public static IEnumerable<Notice> Gather(IEnumerable<Doubt> doubts)
    {
        foreach (var alike in doubts.GroupBy(doubt => doubt.Trouble))
        {
            var worst = alike.MaxBy(doubt => doubt.Severity)!;
            var dates = alike.Select(doubt => doubt.Date).Distinct().Order().ToList();
            var when = dates.Count == 1
                ? $"on {worst.Date:O} ({worst.Detail})"
                : $"on {dates.Count} dates from {dates[0]:O} to {dates[^1]:O} (at worst {worst.Detail}, on {worst.Date:O})";
            yield return new Notice(NoticeKind.Warning, worst.Code, $"{alike.Key} {when}");
        }
    }
}
