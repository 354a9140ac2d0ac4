using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Finds where the denominator of a ratio passes through 0, as book equity may. The ratio runs to ±∞ on the way.
/// </summary>
internal static class SignChanges
{
    private const int StretchesShown = 3;

    /// <summary>
    /// The dates on which a denominator is negative, in words, if it is also positive on others; else null. Only the
    /// rows from the last one at or before <paramref name="from"/> to the first at or after <paramref name="to"/>
    /// count.
    /// </summary>
    public static string? In(
        Expression formula,
        Dictionary<string, double[]> columns,
        DateOnly[] dates,
        DateOnly from,
        DateOnly to
    )
    {
        var first = Math.Max(0, Array.FindLastIndex(dates, date => date <= from));
        var last = Array.FindIndex(dates, date => date >= to) is >= 0 and var next ? next : dates.Length - 1;
        foreach (var denominator in formula.Denominators)
        {
            var values = denominator.Evaluate(name => columns[name], dates.Length);
            var rows = Enumerable
                .Range(first, last - first + 1)
                .Where(t => double.IsFinite(values[t]) && values[t] != 0)
                .ToList();
            if (rows.Exists(t => values[t] < 0) && rows.Exists(t => values[t] > 0))
            {
                return Words.Few(NegativeStretches(rows, values, dates), StretchesShown);
            }
        }

        return null;
    }

    private static IEnumerable<string> NegativeStretches(List<int> rows, double[] values, DateOnly[] dates)
    {
        DateOnly? start = null;
        for (var i = 0; i < rows.Count; i++)
        {
            if (values[rows[i]] > 0)
            {
                continue;
            }

            var date = dates[rows[i]];
            start ??= date;
            if (i + 1 == rows.Count || values[rows[i + 1]] > 0)
            {
                yield return start == date ? $"{date:O}" : $"{start:O} to {date:O}";
                start = null;
            }
        }
    }
}
