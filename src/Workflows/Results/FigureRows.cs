using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Results;

/// <summary>Carries <see cref="SeriesFigures"/> through a part.</summary>
internal static class FigureRows
{
    public static void Write(TableWriter table, ListedSeries listed)
    {
        var status = Words.Of(listed.Series.Converged ? FitStatus.Ok : FitStatus.Unconverged);
        void Row(string measure, Moment moment, DateSpan dates, Estimate value) =>
            table
                .Key(listed.Key)
                .Text(status)
                .Text(measure)
                .Text(Words.Of(moment))
                .Date(dates.First)
                .Date(dates.Last)
                .Count(dates.Count)
                .Estimate(value)
                .Number(value.SharedSd)
                .EndRow();

        foreach (var (measure, figures) in Contribution.Of(listed.Series).ByMeasure)
        {
            Row(measure, Moment.Average, figures.Dates, figures.Average);
            Row(measure, Moment.Last, Only(figures.Dates.Last), figures.Last);
        }

        var rankBy = listed.Scenario.Measures.RankBy.Name;
        foreach (var (moment, date) in DatesAround(listed.AsOf, listed.Scenario.Panel.Dates))
        {
            if (ValueAt(listed.Series, rankBy, date) is { } value)
            {
                Row(rankBy, moment, Only(date), value);
            }
        }
    }

    /// <summary>The series of one part, in its order.</summary>
    public static List<SeriesFigures> Read(string part, TableFormat format)
    {
        var all = new List<SeriesFigures>();
        foreach (var row in Part.Rows(part, Tables.Figures, format))
        {
            var key = row.Key();
            if (all.Count == 0 || all[^1].Key != key)
            {
                all.Add(new SeriesFigures(key, row.Text("status")));
            }

            Add(all[^1], row);
        }

        return all.Count > 0 ? all : [.. Part.Rows(part, Tables.Contributions, format).Select(ReleasedParts.FiguresIn)];
    }

    private static void Add(SeriesFigures series, TableReader row)
    {
        var measure = row.Text("measure");
        var date = row.Date("date")!.Value;
        var value = row.Estimate() with { SharedSd = row.Value("shared_sd") };
        var moment = Enum.Parse<Moment>(row.Text("moment"), ignoreCase: true);
        switch (moment)
        {
            case Moment.Average:
                var dates = new DateSpan(row.Date("first_date")!.Value, date, (int)row.Value("dates"));
                series.ByMeasure[measure] = new Figures(dates, value, value);
                break;
            case Moment.Last:
                series.ByMeasure[measure] = series.ByMeasure[measure] with { Last = value };
                break;
            default:
                series.Dated[moment] = new DatedEstimate(date, value);
                break;
        }
    }

    private static DateSpan Only(DateOnly date) => new(date, date, 1);

    /// <summary>The last date on or before <paramref name="asOf"/>, and the one before it.</summary>
    private static IEnumerable<(Moment Moment, DateOnly Date)> DatesAround(
        DateOnly? asOf, IEnumerable<DateOnly> dates
    ) =>
        new[] { Moment.Chosen, Moment.Before }.Zip(dates.TakeWhile(date => date <= asOf).Reverse());

    /// <summary>A measure that does not move has its average at each of the series' dates.</summary>
    private static Estimate? ValueAt(RiskSeries series, string name, DateOnly date)
    {
        if (!series.Dates.Contains(date) || !series.ByMeasure.TryGetValue(name, out var measure))
        {
            return null;
        }

        var index = measure.Dates.ToList().IndexOf(date);
        if (index >= 0)
        {
            return measure.ByDate[index];
        }

        return measure.Dates.Count == 0 ? measure.Average : null;
    }
}
