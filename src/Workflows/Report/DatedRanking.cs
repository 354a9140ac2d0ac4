using CoVaR.Gpu.Measures;
using CoVaR.Gpu.Risk;
using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;
using CoVaR.Gpu.Workflows.Settings;

namespace CoVaR.Gpu.Workflows.Report;

/// <summary>
/// A fit's ranking at a date for which its folder has none, from that date's measures. The table does not say what
/// part of an error all institutions share, so the ranges of ranks may be wider than those of <c>fit --as-of</c>.
/// </summary>
internal static class DatedRanking
{
    /// <summary>Rows as in <see cref="Tables.History"/>, for each panel's last date up to the one given.</summary>
    /// <exception cref="InputException">No series has the ranked measure at that date.</exception>
    public static IEnumerable<TableReader> Rows(
        ResultFolder folder,
        IReadOnlyDictionary<string, PanelOutline> panels,
        RankedSlices ranked,
        DateOnly asOf,
        CancellationToken cancellation
    )
    {
        var scenarios = folder.Record.Scenarios.ToDictionary(scenario => scenario.Name);
        var dates = scenarios.Values.ToDictionary(
            scenario => scenario.Name,
            scenario => panels[scenario.Panel].Dates.LastOrDefault(date => date <= asOf)
        );
        var wanted = dates.Values.ToHashSet();
        var figures = new OrderedDictionary<RowKey, List<Figure>>();
        foreach (var row in folder.Rows(Tables.Measures))
        {
            cancellation.ThrowIfCancellationRequested();
            if (row.Date("date") is not { } date || !wanted.Contains(date))
            {
                continue;
            }

            var key = row.Key();
            if (dates.GetValueOrDefault(key.Scenario) == date && row.Text("measure") == scenarios[key.Scenario].RankBy)
            {
                var status = Words.Of(ranked.IsConverged(key) ? FitStatus.Ok : FitStatus.Unconverged);
                figures.TryAdd(key with { Institution = "" }, []);
                figures[key with { Institution = "" }].Add(new Figure(key.Institution, "", status, row.Estimate()));
            }
        }

        if (figures.Count == 0)
        {
            var cause = folder.Record.LastDateOnly
                ? "It kept only the last date"
                : "Its results start later or end earlier";
            throw RunOptions.AsOf.BadValue($"The run in {folder.Root} has nothing to rank at {asOf:O}. {cause}.");
        }

        var noise = new RankNoise();
        using var bytes = new MemoryStream();
        using (var table = TableWriter.Open(bytes, Tables.History, TableFormat.Csv))
        {
            foreach (var (key, rivals) in figures)
            {
                var measure = KnownMeasures.Named(scenarios[key.Scenario].RankBy);
                var section = new CrossSection(key, dates[key.Scenario], measure, rivals);
                new HistoryRows(section, noise).Write(table, new Dictionary<string, Results.Place>());
            }
        }

        var written = bytes.ToArray();
        return TableReader.Rows(() => new MemoryStream(written), TableFormat.Csv, Tables.History.Name);
    }
}
