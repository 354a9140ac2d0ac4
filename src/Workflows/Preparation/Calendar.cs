using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Consecutive periods, each labelled by its last day: period t runs from the day after <c>Dates[t - 1]</c> to <c>Dates[t]</c>.</summary>
/// <param name="Dates">The labels.</param>
/// <param name="Step">The usual length of a period, in days.</param>
internal sealed record Calendar(DateOnly[] Dates, int Step)
{
    public const int DaysInMonth = 30;

    /// <summary>The dates themselves or, by week or month, every period from the first date to the last.</summary>
    public static Calendar Covering(DateOnly[] dates, Frequency? frequency)
    {
        if (frequency is null or Frequency.Daily)
        {
            return new Calendar(dates, frequency is null ? Spacing.Of(dates) ?? 1 : 1);
        }

        DateOnly End(DateOnly date) => frequency == Frequency.Weekly ? date.AddDays((DayOfWeek.Friday - date.DayOfWeek + 7) % 7) : MonthEnd(date);
        List<DateOnly> ends = [End(dates[0])];
        while (ends[^1] < dates[^1])
        {
            ends.Add(End(ends[^1].AddDays(1)));
        }

        return new Calendar([.. ends], frequency == Frequency.Weekly ? 7 : DaysInMonth);
    }

    /// <summary>
    /// The same periods led by up to <paramref name="count"/> earlier ones, for differences. Earlier trading days come from
    /// <paramref name="known"/>.
    /// </summary>
    public Calendar StartingEarlier(int count, IEnumerable<DatedSeries> known)
    {
        if (count == 0)
        {
            return this;
        }

        var earlier = Spacing.IsDaily(Step)
            ? known.SelectMany(series => series.Dates).Where(date => date < Dates[0]).Distinct().Order().TakeLast(count)
            : Enumerable.Range(1, count).Reverse().Select(PeriodsBefore).Distinct().Where(date => date < Dates[0]);
        return this with { Dates = [.. earlier, .. Dates] };
    }

    /// <summary>Each period's last value, or NaN where it has none. No value is carried into a later period.</summary>
    public double[] LastValues(DatedSeries series) => Combine(series, (last, value) => double.IsNaN(value) ? last : value);

    /// <summary>Each period's sum, or NaN where it has no entry or a missing one.</summary>
    public double[] Sums(DatedSeries series) => Combine(series, (sum, value) => sum + value);

    /// <summary>
    /// The first period whose label is on or after the date; the last period for a date beyond them all.
    /// </summary>
    public int PeriodOf(DateOnly date) =>
        Array.BinarySearch(Dates, date) is var place && place >= 0 ? place : Math.Min(~place, Dates.Length - 1);

    public static DateOnly MonthEnd(DateOnly date) => new(date.Year, date.Month, DateTime.DaysInMonth(date.Year, date.Month));

    private DateOnly PeriodsBefore(int count)
    {
        var first = Dates[0];
        if (Step < 28)
        {
            return DateOnly.FromDayNumber(
                Math.Max(
                    0,
                    first.DayNumber
                        - (
                            count
                            * (
                                Step is >= 6 and <= 8 ? 7
                                : Spacing.IsDaily(Step) ? 1
                                : Step
                            )
                        )
                )
            );
        }

        // A month's last trading day stands for its end.
        var earlier = first.AddMonths(-Math.Min(count * (int)Math.Round(Step / 30.44), 12 * (first.Year - 1)));
        return MonthEnd(first).DayNumber - first.DayNumber <= 3 ? MonthEnd(earlier) : earlier;
    }

    private double[] Combine(DatedSeries series, Func<double, double, double> add)
    {
        var combined = new double[Dates.Length];
        Array.Fill(combined, double.NaN);
        var start = Array.BinarySearch(series.Dates, PeriodsBefore(1));
        for (int entry = start < 0 ? ~start : start + 1, t = 0, filled = -1; entry < series.Dates.Length && series.Dates[entry] <= Dates[^1]; entry++)
        {
            while (Dates[t] < series.Dates[entry])
            {
                t++;
            }

            combined[t] = filled == t ? add(combined[t], series.Values[entry]) : series.Values[entry];
            filled = t;
        }

        return combined;
    }
}
