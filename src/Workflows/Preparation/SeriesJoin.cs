using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>Joins the series of several files.</summary>
internal static class SeriesJoin
{
    /// <summary>One series a name. Files may split a series by date, and overlap where they agree.</summary>
    public static List<DatedSeries> ByName(IEnumerable<DatedSeries> series, Remarks remarks)
    {
        var groups = series.GroupBy(one => one.Name, Panel.NameComparer).ToList();
        InputLimits.Check("The files together", groups.Count, InputLimits.Columns, "series");
        remarks.NoteAbout("series-joined", groups.Where(group => group.Count() > 1).Select(group => group.Key), names =>
            $"Joined the parts of {names}, found in more than one file."
        );
        return [.. groups.Select(group => group.Count() == 1 ? group.First() : Merge([.. group]))];
    }

    /// <summary>The same for firm variables.</summary>
    public static List<DatedSeries> ByInstitutionAndName(IEnumerable<DatedSeries> series) =>
        [
            .. series
                .GroupBy(one => $"{one.Institution}\n{one.Name}", Panel.NameComparer)
                .Select(group => group.Count() == 1 ? group.First() : Merge([.. group])),
        ];

    /// <summary>Every date on which a series has a row or, with <paramref name="withValue"/>, a value.</summary>
    public static DateOnly[] AllDates(IEnumerable<DatedSeries> series, bool withValue)
    {
        var days = new HashSet<int>();
        foreach (var sharing in series.GroupBy(one => one.Dates))
        {
            for (var t = 0; t < sharing.Key.Length; t++)
            {
                if (!withValue || sharing.Any(one => !double.IsNaN(one.Values[t])))
                {
                    days.Add(sharing.Key[t].DayNumber);
                }
            }
        }

        int[] sorted = [.. days];
        Array.Sort(sorted);
        return Array.ConvertAll(sorted, DateOnly.FromDayNumber);
    }

    private static DatedSeries Merge(List<DatedSeries> parts)
    {
        var dates = AllDates(parts, withValue: false);
        var values = new double[dates.Length];
        var sources = new string?[dates.Length];
        Array.Fill(values, double.NaN);
        foreach (var part in parts.Select(part => part.Observed()))
        {
            foreach (var (date, value) in part.Dates.Zip(part.Values))
            {
                var t = Array.BinarySearch(dates, date);
                if (sources[t] is { } earlier && values[t] != value)
                {
                    throw new InputException(
                        "files-disagree",
                        $"'{part.Name}' on {date:O} is {values[t]} in {earlier} but {value} in {part.Source}. "
                            + "If these are two series, rename one. "
                            + "If they are two downloads of one, give only the later."
                    );
                }

                (values[t], sources[t]) = (value, part.Source);
            }
        }

        return parts[0] with
        {
            Dates = dates,
            Values = values,
        };
    }
}
