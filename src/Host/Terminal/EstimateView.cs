using CoVaR.Gpu.Workflows;

namespace CoVaR.Gpu.Host.Terminal;

/// <summary>Shows a dry run: what a study would do, and roughly what it would take.</summary>
internal static class EstimateView
{
    private const int ScenariosShown = 30;

    public static void Show(Study study, Screen screen)
    {
        if (study.UpdatesFrom() is { } from)
        {
            screen.Print($"Update:       from {from:O}");
        }

        var estimate = study.Estimate();
        var scenarios = study.Scenarios;
        screen.Print($"Scenarios:    {scenarios.Count}");
        foreach (var scenario in scenarios.Take(scenarios.Count > 1 ? ScenariosShown : 0))
        {
            screen.Print($"  {scenario}");
        }

        if (scenarios.Count > ScenariosShown)
        {
            screen.Print($"  and {scenarios.Count - ScenariosShown} more");
        }

        var share = study.Settings.TryGetValue("shard", out var shard)
            ? $" of {study.Institutions.Count}, in shard {shard}"
            : "";
        screen.Print($"Institutions: {estimate.Institutions}{share}");
        screen.Print($"Fits:         {estimate.Fits}");
        screen.Print(
            $"Time:         {Wording.Duration(estimate.Seconds)} on {Wording.Count(estimate.Threads, "CPU thread")}"
        );
        screen.Print($"Memory:       {Wording.Size(estimate.MemoryBytes)}");
        screen.Print(
            $"Disk:         {Wording.Size(estimate.DiskBytes)}, and {Wording.Size(estimate.PeakDiskBytes)} while the tables are joined"
        );
        screen.Print("Time, memory and disk are rough estimates. Nothing was written.");
    }
}
