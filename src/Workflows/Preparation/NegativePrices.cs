using CoVaR.Gpu.Workflows.Input;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Finds out why prices are negative. A sign that is only a flag is dropped; any other cause is an error that names it.
/// </summary>
internal static class NegativePrices
{
    // Around a flag the size of the price moves by less than this share of itself. A price that passes through 0 moves
    // by about twice its size, and so does a return.
    private const double LargestStep = 0.4;
    private const double ShareOfSmoothFlips = 0.75;

    // Returns change sign at every second step or so.
    private const double ShareOfFlipsInReturns = 0.2;

    /// <summary>The series of one file, with no price below 0.</summary>
    /// <exception cref="InputException">A negative value is not a flagged price.</exception>
    public static List<DatedSeries> Resolve(List<DatedSeries> file, Remarks remarks)
    {
        var negative = file.Where(HasNegative).Select(series => series.Observed()).ToList();
        if (negative.Count == 0)
        {
            return file;
        }

        negative.ForEach(RefuseMissingCode);

        // CRSP has only midpoints for some shares, whose sign then never changes.
        var usesFlags = negative.Exists(series => IsFlagged(series.Values));
        var unexplained = negative.FindAll(series =>
            !IsFlagged(series.Values) && !(usesFlags && StaysClearOfZero(series.Values))
        );
        if (unexplained.Count > 0)
        {
            throw Refusal(unexplained[0], mostAreNegative: 2 * unexplained.Count > file.Count);
        }

        remarks.Note(
            "price-signs-dropped",
            $"{file[0].Source}: dropped the minus signs from the prices of "
                + $"{Words.Few(negative.Select(series => series.Name))}. "
                + "They look like CRSP's mark for a midpoint of bid and ask."
        );
        return file.ConvertAll(series => series with { Values = Array.ConvertAll(series.Values, Math.Abs) });
    }

    private static bool HasNegative(DatedSeries series)
    {
        foreach (var value in series.Values)
        {
            if (value < 0)
            {
                return true;
            }
        }

        return false;
    }

    private static void RefuseMissingCode(DatedSeries series)
    {
        var first = Array.FindIndex(series.Values, value => value < 0);
        var code = series.Values[first];
        var isOnlyNegative = Array.TrueForAll(series.Values, value => value >= 0 || value == code);
        var isCode =
            Plausibility.IsMissingCode(code)
            || (code == -1 && Array.TrueForAll(series.Values, value => value is < 0 or > 2));
        InputException.Unless(
            !(isOnlyNegative && isCode),
            "negative-price",
            $"{series.Source}: a price cannot be negative, as that of {series.Name} is on {series.Dates[first]:O}. "
                + FormattableString.Invariant($"If {code} stands for a missing value, give --missing={code}."),
            "missing"
        );
    }

    private static List<int> Flips(double[] values) =>
        [.. Enumerable.Range(1, values.Length - 1).Where(t => values[t] * values[t - 1] < 0)];

    /// <summary>Whether the series runs smoothly through its changes of sign once the signs are dropped.</summary>
    private static bool IsFlagged(double[] values)
    {
        double Step(int t) =>
            t < 1 || t >= values.Length || values[t] * values[t - 1] == 0
                ? 0
                : Math.Abs(Math.Abs(values[t]) - Math.Abs(values[t - 1]));
        bool IsSmooth(int t) =>
            Math.Max(Step(t), Math.Max(Step(t - 1), Step(t + 1)))
            <= LargestStep * Math.Abs(values[t] - values[t - 1]) / 2;
        var flips = Flips(values);
        return flips.Count > 0 && flips.Count(IsSmooth) >= ShareOfSmoothFlips * flips.Count;
    }

    /// <summary>A weaker test, for a file that is known to use flags: most steps are small beside the price.</summary>
    private static bool StaysClearOfZero(double[] values)
    {
        var sizes = values.Where(value => value != 0).Select(Math.Abs).ToList();
        var small = sizes
            .Zip(sizes.Skip(1))
            .Count(pair => Math.Abs(pair.Second - pair.First) <= LargestStep * pair.First);
        return small >= ShareOfSmoothFlips * (sizes.Count - 1);
    }

    private static InputException Refusal(DatedSeries series, bool mostAreNegative)
    {
        var rows = Enumerable.Range(0, series.Values.Length).Where(t => series.Values[t] < 0).ToList();
        var last = rows.Count > 1 ? $" to {series.Dates[rows[^1]]:O}" : "";
        var fault =
            $"{series.Source}: a price cannot be negative, but {series.Name} is on {Words.Count(rows.Count, "row")}, "
            + FormattableString.Invariant($"{series.Dates[rows[0]]:O} ({series.Values[rows[0]]}){last}.");
        if (
            Flips(series.Values).Count >= Math.Max(2, ShareOfFlipsInReturns * series.Values.Length)
            && !StaysClearOfZero(series.Values)
        )
        {
            var advice = mostAreNegative
                ? "The values look like returns. Give the file with --returns instead of --prices."
                : "That column looks like changes rather than prices. Remove it from the file.";
            return new InputException("returns-as-prices", $"{fault} {advice}") { Setting = "prices" };
        }

        var flags =
            rows.Count == series.Values.Length
                ? " If the minus is CRSP's mark for a midpoint of bid and ask, remove the signs."
                : "";
        return new InputException(
            "negative-price",
            $"{fault} One cause is an adjustment that subtracts dividends, which distorts every return. "
                + "Download prices that are adjusted by ratio, or a total return index. "
                + $"If only those values are wrong, empty their cells.{flags}"
        )
        {
            Setting = "prices",
        };
    }
}
