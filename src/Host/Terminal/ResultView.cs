using CoVaR.Gpu.Workflows.Output;
using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows a finished folder: its main results, then its warnings, then where it all is.</summary>
internal static class ResultView
{
    /// <summary>The most tables of one kind to print. The files hold the rest.</summary>
    public const int TablesShown = 4;

    public static void Show(ResultFolder folder, Screen screen)
    {
        var record = folder.Record;
        if (record.Simulated)
        {
            screen.Print("SIMULATED DATA: these institutions do not exist, and the truth is known.");
            screen.Print();
        }

        if (record.IsBacktest)
        {
            BacktestView.Show(folder, screen);
        }
        else if (record.Shard is null)
        {
            RankingView.Show(folder, screen);
            NetworkView.Show(folder, screen);
            SensitivityView.Show(folder, screen);
        }

        foreach (var warning in record.Warnings.Except(record.InputWarnings))
        {
            screen.Warn(warning);
        }

        var statuses = string.Join(", ", record.Statuses.Where(status => status.Value > 0).Select(status => $"{status.Value} {status.Key}"));
        var count = Words.Count(record.Statuses.Values.Sum(), record.IsBacktest ? "backtest" : "fit") + (statuses.Length > 0 ? $": {statuses}" : "");
        screen.Print(
            record.Shard is { } shard
                ? $"{count}. Shard {shard} is in {folder.Root}; 'covar merge' joins the shards."
                : $"{count}. The results are in {folder.Root}"
        );
        if (File.Exists(folder.PathOf(ResultFolder.Report)))
        {
            screen.Print($"Open {folder.PathOf(ResultFolder.Report)} for the charts.");
        }
    }

    /// <summary>The model and τ of a table, and its scenario where there are several.</summary>
    public static string Heading(ResultFolder folder, string scenario, string model, double tau) =>
        FormattableString.Invariant($"{model} model, τ = {tau}{(folder.Record.Scenarios.Count > 1 ? $", scenario {scenario}" : "")}");
}
