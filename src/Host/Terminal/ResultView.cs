using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows a finished folder: its main results, then its warnings, then where it all is.</summary>
internal static class ResultView
{
    /// <summary>The most tables of one kind to print. The files hold the rest.</summary>
    public const int TablesShown = 4;

    public static void Show(StudyResults results, IEnumerable<Notice> warnings, Screen screen)
    {
        if (results.IsSimulated)
        {
            screen.Print("SIMULATED DATA: these institutions do not exist, and the truth is known.");
            screen.Print();
        }

        // Each view shows nothing unless the folder has its table.
        BacktestView.Show(results, screen);
        MonitorView.Show(results, screen);
        if (!NetworkView.ReplacesRankings(results))
        {
            AsOfView.Show(results, screen);
            RankingView.Show(results, RankedRow.Rankings(results), screen);
        }

        NetworkView.Show(results, screen);
        SensitivityView.Show(results, screen);
        foreach (var warning in warnings)
        {
            screen.Tell(warning);
        }

        screen.Print(
            results.Shard is { } shard
                ? $"{Tally(results)}. Shard {shard} is in {results.Folder}; 'covar merge' joins the shards."
                : $"{Tally(results)}. The results are in {results.Folder}"
        );
        if (results.Report is { } report)
        {
            screen.Print($"Open {report} for the charts.");
        }
    }

    /// <summary>The model and τ of a table, and its scenario where there are several.</summary>
    public static string Heading(StudyResults results, string scenario, string model, double tau) =>
        FormattableString.Invariant(
            $"{model} model, τ = {tau}{(results.Scenarios.Count > 1 ? $", scenario {scenario}" : "")}"
        );

    /// <summary>"12 fits: 11 ok (2 with warnings), 1 skipped; 1 series with warnings".</summary>
    private static string Tally(StudyResults results)
    {
        var noun = results.Tables.ContainsKey("windows") ? "window" : "fit";
        var total = Wording.Count(
            results.Statuses.Values.Sum(),
            results.Tables.ContainsKey("backtest") ? "backtest" : noun
        );
        var doubted = results
            .Rows(results.Tables.ContainsKey("backtest") ? "backtest" : "fits")
            .Count(row => row.Text("status") == "ok" && row.Text("message").Length > 0);
        var amongOk = doubted > 0 ? $" ({doubted} with warnings)" : "";
        var series = results
            .Rows("notices")
            .Where(row => row.Text("equation").Length == 0)
            .DistinctBy(Cells.Key)
            .Count();
        var amongSeries = series > 0 ? $"; {series} series with warnings" : "";
        var statuses = results
            .Statuses.Where(status => status.Value > 0)
            .Select(status => $"{status.Value} {status.Key}{(status.Key == "ok" ? amongOk : "")}")
            .ToList();
        return statuses.Count == 0 ? total : $"{total}: {string.Join(", ", statuses)}{amongSeries}";
    }
}
