using CoVaR.Gpu.Host.Terminal;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Jobs;

/// <summary>Says what a job would do and roughly what it would take.</summary>
internal static class DryRun
{
    private const int ScenariosShown = 30;

    /// <summary>The runtime, the data, and garbage that is not yet collected.</summary>
    private const double BaseMemory = 250e6;

    /// <summary>The size of a Parquet table over that of the same table as CSV.</summary>
    private const double ParquetShare = 0.45;

    /// <summary>The most that the buffers of Parquet's row groups add.</summary>
    private const double ParquetMemory = 320e6;

    public static void Show(Job job, Screen screen)
    {
        var units = job.Units;
        var threads = job.Settings.Compute.Threads ?? Environment.ProcessorCount;
        var sizes = units.Select(job.Work.SizeOf).ToList();
        var seconds = units.Sum(unit => job.Work.Units[unit].Seconds);
        var tables = sizes.Sum(size => size.Tables) * (job.Settings.Format == TableFormat.Parquet ? ParquetShare : 1);
        var buffers = job.Settings.Format == TableFormat.Parquet ? Math.Min(ParquetMemory, 10 * tables) : 0;
        var others = sizes.Sum(size => size.Draws) + job.Panels.Sum(loaded => PanelBytes(loaded.Prepared.Panel));

        screen.Print($"Scenarios:    {job.Scenarios.Count}");
        foreach (var scenario in job.Scenarios.Take(job.Scenarios.Count > 1 ? ScenariosShown : 0))
        {
            screen.Print($"  {scenario.Name}");
        }

        if (job.Scenarios.Count > ScenariosShown)
        {
            screen.Print($"  and {job.Scenarios.Count - ScenariosShown} more");
        }

        screen.Print($"Institutions: {units.Count}{(job.Settings.Shard is { } shard ? $" of {job.Work.Units.Count}, in shard {shard}" : "")}");
        screen.Print($"Fits:         {units.Sum(unit => (long)job.Work.Units[unit].Fits)}");
        screen.Print($"Time:         {Words.Duration(seconds / threads)} on {Words.Count(threads, "CPU thread")}");
        screen.Print($"Memory:       {Words.Size(BaseMemory + buffers + sizes.Select(size => size.Memory).OrderDescending().Take(threads).Sum())}");
        screen.Print($"Disk:         {Words.Size(tables + others)}, and {Words.Size((2 * tables) + others)} while the tables are joined");
        screen.Print("Time, memory and disk are rough estimates. Nothing was written.");
    }

    private static double PanelBytes(Panel panel) =>
        18.0 * panel.Dates.Count * (panel.Returns.Count + panel.State.Count + panel.Firm.Values.Sum(own => own.Count));
}
