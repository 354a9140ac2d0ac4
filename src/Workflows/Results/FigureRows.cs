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

    /// <summary>The series of one part, in its order, with those of their measures that are wanted.</summary>
    public static List<SeriesFigures> Read(string part, TableFormat format, IReadOnlySet<string> wanted)
    {
        var all = new List<SeriesFigures>();
        Figures? average = null;
        foreach (var row in Part.Rows(part, Tables.Figures, format))
        {
            var key = row.Key();
            if (all.Count == 0 || all[^1].Key != key)
            {
                all.Add(new SeriesFigures(key, row.Text("status")));
            }

            if (row.Text("measure") is var measure && wanted.Contains(measure))
            {
                Add(all[^1], measure, row, ref average);
            }
        }

        return all.Count > 0 ? all : [.. Part.Rows(part, Tables.Contributions, format).Select(ReleasedParts.FiguresIn)];
    }

    /// <summary>A measure's <paramref name="average"/> waits for the next row, which has its last value.</summary>
    private static void Add(SeriesFigures series, string measure, TableReader row, ref Figures? average)
    {
        var date = row.Date("date")!.Value;
        var value = row.Estimate() with { SharedSd = row.Value("shared_sd") };
        switch (Enum.Parse<Moment>(row.Text("moment"), ignoreCase: true))
        {
            case Moment.Average:
                var dates = new DateSpan(row.Date("first_date")!.Value, date, (int)row.Value("dates"));
                average = new Figures(dates, value, value);
                break;
            case Moment.Last:
                series.Add(measure, average! with { Last = value });
                break;
            case Moment.Chosen:
                series.Chosen = new DatedEstimate(date, value);
                break;
            default:
                series.Before = new DatedEstimate(date, value);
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
