using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Input;

/// <summary>Settles the names of the series of all the files of one option.</summary>
internal static class SeriesNames
{
    private const int FewestSharedDates = 5;

    /// <summary>Final names for returns or prices.</summary>
    /// <param name="series">As the files name them.</param>
    /// <param name="named">Names that other options or the firm files use. These are never taken away.</param>
    /// <param name="remarks">Is told of each change.</param>
    public static List<DatedSeries> Settle(List<DatedSeries> series, HashSet<string> named, Remarks remarks)
    {
        var own = series.Where(one => !one.Origin.IsExtra).Select(one => one.Name).ToHashSet(Panel.NameComparer);
        series = ByFileWhereAlike(series.FindAll(one => !one.Origin.IsExtra || !own.Contains(one.Name)), remarks);
        series = OutOfDownloads(series, named, remarks);

        var plain = series.FindAll(one => !one.Origin.IsExtra);
        var groups = plain
            .GroupBy(one => one.Origin.IsNamedByTable ? "" : one.Source)
            .Select(group => group.Select(one => one.Name))
            .Append(plain.Select(one => one.Name));
        var taken = series.Select(one => one.Name).ToHashSet(Panel.NameComparer);
        var shorter = new Dictionary<string, string>(Panel.NameComparer);
        foreach (var names in groups.Select(group => group.Distinct(Panel.NameComparer).ToList()))
        {
            if (!names.Exists(shorter.ContainsKey) && Shorten(names, named, taken) is { } cut)
            {
                names.Zip(cut).ToList().ForEach(pair => shorter[pair.First] = pair.Second);
                taken.UnionWith(cut);
            }
        }

        return Renamed(series, shorter, "Dropped the wording that the names share", remarks);
    }

    /// <summary>Drops a provider's wording from each name that a file gave.</summary>
    public static List<DatedSeries> OutOfDownloads(List<DatedSeries> series, HashSet<string> named, Remarks remarks)
    {
        // Two downloads of one stock are meant to be joined, but neither with a column of the same name.
        var taken = series.Select(one => one.Name).ToHashSet(Panel.NameComparer);
        var shorter = new Dictionary<string, string>(Panel.NameComparer);
        foreach (var name in series.Where(one => one.Origin.IsNamedByTable).Select(one => one.Name))
        {
            if (!named.Contains(name) && SharedWording.InDownload(name) is var inner && !taken.Contains(inner))
            {
                shorter[name] = inner;
            }
        }

        return Renamed(series, shorter, "Dropped the provider's wording from the names of files", remarks);
    }

    private static string[]? Shorten(List<string> names, HashSet<string> named, HashSet<string> taken)
    {
        if (names.Exists(named.Contains))
        {
            return null;
        }

        var ways = SharedWording.Of(names).Where(way => !way.Names.Any(taken.Contains)).ToList();
        return (ways.Find(way => way.Names.Any(named.Contains)) ?? ways.Find(way => way.IsPlainlyWording))?.Names;
    }

    private static List<DatedSeries> Renamed(
        List<DatedSeries> series,
        Dictionary<string, string> shorter,
        string what,
        Remarks remarks
    )
    {
        if (shorter.Count == 0)
        {
            return series;
        }

        var examples = Words.Few(shorter.Select(pair => $"{Remarks.Quote(pair.Key)} is {pair.Value}"), shown: 2);
        remarks.Note("names-shortened", $"{what}: {examples}.");
        return series.ConvertAll(one => shorter.TryGetValue(one.Name, out var name) ? one with { Name = name } : one);
    }

    /// <summary>
    /// Files with one series each may all call it the same, by a word for "price" or for a class of shares. They give
    /// themselves away by covering the same dates with other moves.
    /// </summary>
    private static List<DatedSeries> ByFileWhereAlike(List<DatedSeries> series, Remarks remarks)
    {
        var alone = series.GroupBy(one => one.Source).Where(file => file.Count() == 1).Select(file => file.First());
        var alike = alone
            .GroupBy(one => one.Name, Panel.NameComparer)
            .Select(group => group.ToList())
            .Where(group =>
                group.Count > 1
                && group.DistinctBy(one => one.Origin.TableName, Panel.NameComparer).Count() == group.Count
            )
            .Where(group => group.Skip(1).Any(other => AreUnlike(group[0], other)))
            .SelectMany(group => group)
            .ToList();
        remarks.WarnAbout("named-by-files", alike.Select(one => Remarks.Quote(one.Name)), listed =>
            $"Several files have different series that are all called {listed}, so each was named by its file."
        );
        var renamed = alike.Select(one => one.Source).ToHashSet();
        return series.ConvertAll(one =>
            renamed.Contains(one.Source)
                ? one with
                {
                    Name = one.Origin.TableName,
                    Origin = one.Origin with { IsNamedByTable = true },
                }
                : one
        );
    }

    // A later download of one stock, adjusted anew, has other prices but goes up and down on the same dates.
    private static bool AreUnlike(DatedSeries one, DatedSeries other)
    {
        var first = one.Observed();
        var shared = first.Values.Zip(other.On(first.Dates).Values).Where(pair => !double.IsNaN(pair.Second)).ToList();
        var opposed = shared.Zip(shared.Skip(1), (before, after) =>
            (after.First - before.First) * (after.Second - before.Second) < 0
        );
        return shared.Count >= FewestSharedDates && 20 * opposed.Count(isOpposed => isOpposed) > shared.Count;
    }
}
