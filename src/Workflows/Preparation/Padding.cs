using CoVaR.Gpu.Workflows.Input;

namespace CoVaR.Gpu.Workflows.Preparation;

/// <summary>
/// Ends a series where a provider has padded it, after a default or delisting or before a listing. A run of k repeats
/// is padding if p^k is tiny, where p is the share of repeats in the rest of the series. So a thinly traded share,
/// whose price often stands still, needs a longer run than a liquid one.
/// </summary>
internal static class Padding
{
    private const double ChanceAtEnd = 1e-6;

    // Inside a series a run could start anywhere, and an exchange may be shut for a week.
    private const double ChanceInside = 1e-12;
    private const int FewestRepeatsInside = 10;

    // The least p. Filled-in holidays repeat a daily price, so it takes 5 repeats of that, and 3 of anything else.
    private const double LeastShareDaily = 0.05;
    private const double LeastShare = 0.005;

    // A series that barely ever moves is left for the fit to refuse.
    private const int FewestLive = 5;

    /// <summary>Takes the padding at either end as missing, with a note.</summary>
    /// <param name="series">Prices or returns.</param>
    /// <param name="role">Which of the two.</param>
    /// <param name="remarks">Gets the note.</param>
    public static List<DatedSeries> Trim(List<DatedSeries> series, InputRole role, Remarks remarks)
    {
        var trimmed = new List<DatedSeries>();
        var ends = new List<string>();
        var starts = new List<string>();
        foreach (var one in series)
        {
            var live = LiveRows(one, role);
            var values = one.Values.AsSpan();
            var endsEarly = values[live.End..].ContainsAnyExcept(double.NaN);
            var startsLate = values[..live.Start].ContainsAnyExcept(double.NaN);
            if (endsEarly)
            {
                ends.Add($"{one.Name} after {one.Dates[live.End.Value - 1]:O}");
            }

            if (startsLate)
            {
                starts.Add($"{one.Name} before {one.Dates[live.Start]:O}");
            }

            trimmed.Add(endsEarly || startsLate ? Only(one, live) : one);
        }

        var what = role == InputRole.Prices ? "a price that only repeats" : "returns that are all 0 or only repeat";
        remarks.NoteAbout("padding-dropped", ends, listed =>
            $"Took as missing {what}, as after a default or delisting: {listed}."
        );
        remarks.NoteAbout("padding-dropped", starts, listed =>
            $"Took as missing {what}, as before a listing: {listed}."
        );
        return trimmed;
    }

    /// <summary>
    /// Warns of each series' longest run inside it, if chance cannot explain that. The series have no missing entries.
    /// </summary>
    public static void WarnOfStandstills(
        List<DatedSeries> series,
        InputRole role,
        Func<DateOnly, bool> isKept,
        Remarks remarks
    )
    {
        var places = new List<string>();
        foreach (var one in series.Where(one => CanBePadded(one.Values, role)))
        {
            var (last, repeats) = LongestRun(one.Values);
            var rest = one.Values.Length - repeats;
            if (repeats < FewestRepeatsInside || rest < FewestLive)
            {
                continue;
            }

            var share = (Repeats(one.Values) - repeats + 1.0) / (rest + 1);
            var dates = one.Dates[(last - repeats)..(last + 1)];
            if (Math.Pow(share, repeats) < ChanceInside && dates.Any(isKept))
            {
                places.Add($"{one.Name} from {dates[0]:O} to {dates[^1]:O}");
            }
        }

        remarks.WarnAbout("standstill", places, listed =>
            $"The {(role == InputRole.Prices ? "price" : "return")} never changes in {listed}, which "
            + "understates the risk. If trading was suspended, empty those cells."
        );
    }

    private static DatedSeries Only(DatedSeries series, Range rows)
    {
        var values = new double[series.Values.Length];
        Array.Fill(values, double.NaN);
        series.Values.AsSpan(rows).CopyTo(values.AsSpan(rows));
        return series with { Values = values };
    }

    // A risk-free rate beside the returns is never negative, and does stand still.
    private static bool CanBePadded(double[] values, InputRole role) =>
        role == InputRole.Prices || Array.Exists(values, value => value < 0);

    private static Range LiveRows(DatedSeries series, InputRole role)
    {
        if (!RepeatsAtAnEnd(series.Values) || !CanBePadded(series.Values, role))
        {
            return 0..series.Values.Length;
        }

        var observed = series.Observed();
        var live = 0..observed.Values.Length;

        // Repeated until nothing changes, so that a prepared file is never cut again.
        while (WithoutPadding(observed, live, role) is var shorter && !shorter.Equals(live))
        {
            live = shorter;
        }

        if (live.Equals(0..observed.Values.Length))
        {
            return 0..series.Values.Length;
        }

        var first = Array.BinarySearch(series.Dates, observed.Dates[live.Start]);
        var last = Array.BinarySearch(series.Dates, observed.Dates[live.End.Value - 1]);
        return first..(last + 1);
    }

    private static bool RepeatsAtAnEnd(ReadOnlySpan<double> values)
    {
        var listed = values.Trim(double.NaN);
        return listed.Length > 1
            && (
                listed[0] == listed[1..].TrimStart(double.NaN)[0] || listed[^1] == listed[..^1].TrimEnd(double.NaN)[^1]
            );
    }

    private static Range WithoutPadding(DatedSeries observed, Range live, InputRole role)
    {
        ReadOnlySpan<double> values = observed.Values.AsSpan(live);
        if (values.Length == 0 || !values.ContainsAnyExcept(values[0]))
        {
            return live;
        }

        // Of a repeated price or return, one is real. Of returns of 0, none is.
        int Real(double repeated) => role == InputRole.Returns && repeated == 0 ? 0 : 1;
        var leading = values.IndexOfAnyExcept(values[0]) - Real(values[0]);
        var trailing = values.Length - 1 - values.LastIndexOfAnyExcept(values[^1]) - Real(values[^1]);
        var rest = values[leading..^trailing];
        if (Math.Max(leading, trailing) < 2 || rest.Length < FewestLive)
        {
            return live;
        }

        // Laplace's rule of succession, over the steps from one value to the next.
        var share = (Repeats(rest) + 1.0) / (rest.Length + 1);
        var isDaily = Spacing.IsDaily(Spacing.Of(observed.Dates) ?? 1);
        int Padded(int repeats, double repeated)
        {
            var mayBeHolidays = isDaily && (role == InputRole.Prices || repeated == 0);
            var chance = Math.Pow(Math.Max(share, mayBeHolidays ? LeastShareDaily : LeastShare), repeats);
            return chance < ChanceAtEnd ? repeats : 0;
        }

        return (live.Start.Value + Padded(leading, values[0]))..(live.End.Value - Padded(trailing, values[^1]));
    }

    private static int Repeats(ReadOnlySpan<double> values)
    {
        var repeats = 0;
        for (var t = 1; t < values.Length; t++)
        {
            repeats += values[t] == values[t - 1] ? 1 : 0;
        }

        return repeats;
    }

    private static (int Last, int Repeats) LongestRun(double[] values)
    {
        var longest = (Last: 0, Repeats: 0);
        var repeats = 0;
        for (var t = 1; t < values.Length; t++)
        {
            repeats = values[t] == values[t - 1] ? repeats + 1 : 0;
            if (repeats > longest.Repeats)
            {
                longest = (t, repeats);
            }
        }

        return longest;
    }
}
