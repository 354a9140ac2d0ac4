using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>A series that has several values in each period of the panel.</summary>
/// <param name="Series">Its prices or returns.</param>
/// <param name="Observed">The dates on which it has a value.</param>
/// <param name="Step">The usual days from one value to the next.</param>
internal sealed record FineSeries(DatedSeries Series, DateOnly[] Observed, int Step)
{
    /// <summary>The series that the frequency makes coarser. Each is given with and without missing entries.</summary>
    public static List<FineSeries> Among(
        List<DatedSeries> series,
        List<DatedSeries> observed,
        Calendar calendar,
        Frequency? frequency
    )
    {
        if (frequency is not (Frequency.Weekly or Frequency.Monthly))
        {
            return [];
        }

        // Complete series of one file share their dates.
        var steps = observed.Select(one => one.Dates).Distinct().ToDictionary(dates => dates, Spacing.Of);
        return
        [
            .. series
                .Zip(observed, (one, known) => new FineSeries(one, known.Dates, steps[known.Dates] ?? calendar.Step))
                .Where(one => Spacing.IsCoarser(calendar.Step, one.Step)),
        ];
    }

    /// <summary>
    /// The returns of all series on the dates of the finest ones, or null if none is fine. A series that is coarser
    /// than those, such as a weekly one among daily ones, has no returns there.
    /// </summary>
    public static ReturnTable? Returns(List<DatedSeries> all, List<FineSeries> fine, InputRole role)
    {
        if (fine.Count == 0)
        {
            return null;
        }

        var isDaily = fine.Exists(one => Spacing.IsDaily(one.Step));
        var finest = fine.Where(one => Spacing.IsDaily(one.Step) == isDaily)
            .ToDictionary(one => one.Series.Name, one => one.Series);
        var calendar = Calendar.Covering(SeriesJoin.AllDates(finest.Values, withValue: isDaily), frequency: null);
        InputLimits.Check(
            "The files joined by date",
            (long)calendar.Dates.Length * all.Count,
            InputLimits.Cells,
            "values"
        );
        var columns = all.ConvertAll(series =>
        {
            var values = calendar.LastValues(
                finest.GetValueOrDefault(series.Name) ?? series with { Dates = [], Values = [] }
            );
            return new Series(series.Name, role == InputRole.Prices ? LogReturns.Of(values) : values);
        });
        return new ReturnTable(calendar, columns, role == InputRole.Prices ? 1 : 0);
    }
}
