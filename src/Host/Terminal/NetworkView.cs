using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows each series' totals in the first network of a folder.</summary>
internal static class NetworkView
{
    /// <summary>Whether there are too many systems to show a ranking for each.</summary>
    public static bool ReplacesRankings(StudyResults results) =>
        results.Tables.ContainsKey("network")
        && results.Rows("ranking").Select(row => row.Text("system")).Distinct().Skip(ResultView.TablesShown).Any();

    public static void Show(StudyResults results, Screen screen)
    {
        var networks = results
            .Rows("network")
            .Select(row => new Node(
                ResultView.Heading(results, row.Text("scenario"), row.Text("model"), row.Value("tau")),
                row.Text("institution"),
                row.Value("sent"),
                row.Value("received"),
                row.Value("net")
            ))
            .GroupBy(node => node.Heading)
            .ToList();
        if (networks is not [var first, ..])
        {
            return;
        }

        string HeadingOf(SeriesKey key) => ResultView.Heading(results, key.Scenario, key.Model, key.Tau);
        var marked = RankedRow
            .InPassing(results)
            .Where(row => row.IsMarked && HeadingOf(row.Key) == first.Key)
            .Select(row => row.Key.Institution)
            .ToHashSet();
        var number = TextTable.FormatFor(first.SelectMany(node => new[] { node.Sent, node.Received }));
        screen.Print($"Network of average ΔCoVaR, summed over each series' links: {first.Key}");
        TextTable.Show<Node>(
            screen,
            [
                new("institution", node => node.Name, IsName: true) { IsMarked = node => marked.Contains(node.Name) },
                new("sent", node => number(node.Sent)),
                new("received", node => number(node.Received)),
                new("net", node => number(node.Net)),
            ],
            [.. first],
            results.FileName("network")
        );
        if (marked.Count > 0)
        {
            screen.Print(
                "* marks averages over other dates than most institutions', so its sums are not like for like."
            );
        }

        screen.Print(
            $"A loss is negative. {results.FileName("ranking")} has every link with its interval{(networks.Count > 1 ? $", and {results.FileName("network")} all {networks.Count} networks" : "")}."
        );
        screen.Print();
    }

    private sealed record Node(string Heading, string Name, double Sent, double Received, double Net);
}
