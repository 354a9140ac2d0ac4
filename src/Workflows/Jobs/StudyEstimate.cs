using CoVaR.Gpu.Workflows.Jobs;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows;

/// <summary>What a study would do, and roughly what it would take. For a shard, it covers the shard alone.</summary>
public sealed class StudyEstimate
{
    /// <summary>The runtime, the data, and garbage that is not yet collected.</summary>
    private const double BaseMemory = 250e6;

    /// <summary>Starting, reading and compiling, which more threads hardly shorten.</summary>
    private const double StartSeconds = 2.5;

    /// <summary>The size of a Parquet table over that of the same table as CSV.</summary>
    private const double ParquetShare = 0.45;

    /// <summary>The most that the buffers of Parquet's row groups add.</summary>
    private const double ParquetMemory = 320e6;

    /// <summary>The typical length of a cell in a panel's files.</summary>
    private const double PanelCellBytes = 18;

    internal StudyEstimate(Job job)
    {
        var units = job.Units;
        var sizes = units.Select(job.Work.SizeOf).ToList();
        var isParquet = job.Settings.Format == TableFormat.Parquet;
        var tables = sizes.Sum(size => size.Tables) * (isParquet ? ParquetShare : 1);
        var buffers = isParquet ? Math.Min(ParquetMemory, 10 * tables) : 0;
        var others = sizes.Sum(size => size.Draws) + job.Panels.Sum(loaded => PanelBytes(loaded.Prepared.Panel));

        Institutions = units.Count;
        Fits = units.Sum(unit => (long)job.Work.Units[unit].Fits);
        Threads = job.Settings.Threads;
        Seconds = StartSeconds + (units.Sum(unit => job.Work.Units[unit].Seconds) / Threads);
        MemoryBytes = BaseMemory + buffers + sizes.Select(size => size.Memory).OrderDescending().Take(Threads).Sum();
        DiskBytes = tables + others;
        PeakDiskBytes = (2 * tables) + others;
    }

    /// <summary>The institutions to fit.</summary>
    public int Institutions { get; }

    /// <summary>The fits to run.</summary>
    public long Fits { get; }

    /// <summary>The CPU threads that the estimates assume.</summary>
    public int Threads { get; }

    /// <summary>The time on those threads.</summary>
    public double Seconds { get; }

    /// <summary>The peak memory.</summary>
    public double MemoryBytes { get; }

    /// <summary>The size of the finished folder.</summary>
    public double DiskBytes { get; }

    /// <summary>The size of the folder while its tables are joined.</summary>
    public double PeakDiskBytes { get; }

    private static double PanelBytes(Panel panel)
    {
        var columns = panel.Returns.Count + panel.State.Count + panel.Firm.Values.Sum(own => own.Count);
        var amounts = panel.Sizes.Count + panel.Liabilities.Count;
        var ofDays = panel.Days is { } days ? PanelBytes(days) : 0;
        return (PanelCellBytes * panel.Dates.Count * (columns + amounts)) + ofDays;
    }
}
