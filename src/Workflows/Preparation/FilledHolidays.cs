using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Finds market holidays that a provider filled in, by repeating each price or by drawing a straight line to the next.</summary>
internal static class FilledHolidays
{
    // With fewer series this happens by chance.
    private const int FewestSeries = 5;

    // A midpoint may be off by the rounding of its digits: this share of the move across it, or of the price.
    private const double ShareOfMove = 0.02;
    private const double ShareOfPrice = 1e-4;

    public static List<DateOnly> Find(List<DatedSeries> prices, DateOnly[] dates)
    {
        if (prices.Count < FewestSeries || !Spacing.IsDaily(Spacing.Of(dates) ?? 1))
        {
            return [];
        }

        var columns = prices.ConvertAll(new Calendar(dates, 1).LastValues);
        return
        [
            .. Enumerable
                .Range(1, dates.Length - 1)
                .Where(t => Repeats(columns, t) || (t + 1 < dates.Length && LiesHalfway(columns, t)))
                .Select(t => dates[t]),
        ];
    }

    private static bool Repeats(List<double[]> columns, int t) => Holds(columns, exceptions: 0, price => Math.Abs(price[t] - price[t - 1]));

    // A provider may draw the line for most series and repeat the price of a few.
    private static bool LiesHalfway(List<double[]> columns, int t) =>
        Holds(columns, exceptions: columns.Count / 8, price =>
            Math.Abs(price[t] - ((price[t - 1] + price[t + 1]) / 2))
            - Math.Max(ShareOfMove * Math.Abs(price[t + 1] - price[t - 1]), ShareOfPrice * price[t])
        );

    /// <summary>Whether <paramref name="excess"/> is at most 0 for enough series, and above it for few. It is NaN where a price is missing.</summary>
    private static bool Holds(List<double[]> columns, int exceptions, Func<double[], double> excess)
    {
        var (within, beyond) = (0, 0);
        for (var i = 0; i < columns.Count && beyond <= exceptions; i++)
        {
            var measured = excess(columns[i]);
            (within, beyond) = (within + (measured <= 0 ? 1 : 0), beyond + (measured > 0 ? 1 : 0));
        }

        return within >= FewestSeries && beyond <= Math.Min(exceptions, within / 7);
    }
}
