using System.Globalization;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Options;

/// <summary>The options behind <see cref="RunSettings"/>. In a study they cannot be axes.</summary>
internal static class RunOptions
{
    public const string DefaultFolder = "results";

    public static readonly OptionDefinition Backend = new(
        "backend",
        "NAME",
        "auto, cpu, cuda, opencl, emulator or reference. One that is named and missing is an error. Default: auto."
    );
    public static readonly OptionDefinition Threads = new("threads", "N", "CPU threads. They change no result. Default: all cores.");
    public static readonly OptionDefinition Smoother = new(
        "smoother",
        "cpu|device",
        "On a GPU, where the dynamic model's states are drawn. Default: cpu."
    );
    public static readonly OptionDefinition DeviceMemory = new(
        "device-memory",
        "SIZE",
        "Memory to use on each GPU, as 512M or 4G. Default: half of it."
    );
    public static readonly OptionDefinition Out = new(
        "out",
        "DIR",
        "The result folder. The same command resumes an unfinished one. Default: results; covar-demo for the demo."
    )
    {
        IsPath = true,
    };
    public static readonly OptionDefinition Overwrite = new(
        "overwrite",
        "",
        "Delete the folder's earlier results, and start afresh. Other files in it are kept.",
        OptionArity.Flag
    );
    public static readonly OptionDefinition Format = new("format", "csv|parquet", "The format of the tables. Default: csv.");
    public static readonly OptionDefinition Dates = new(
        "dates",
        "all|last",
        "The dates at which measures are written. Averages and ranks always cover all. Default: all."
    );
    public static readonly OptionDefinition SaveDraws = new(
        "save-draws",
        "csv|netcdf",
        "Write each fit's draws: CSV for R's posterior, netCDF for ArviZ and xarray. Default: neither."
    );
    public static readonly OptionDefinition NoReport = new("no-report", "", "Do not write report.html.", OptionArity.Flag);
    public static readonly OptionDefinition Shard = new("shard", "I/N", "Run only part I of N, from 1. 'covar merge' joins the parts.");
    public static readonly OptionDefinition DryRun = new(
        "dry-run",
        "",
        "Check everything, show the number of fits and the time, memory and disk to expect, and write nothing.",
        OptionArity.Flag
    );

    private enum SmootherPlace
    {
        Cpu,
        Device,
    }

    private enum DateChoice
    {
        All,
        Last,
    }

    public static IReadOnlyList<OptionDefinition> All { get; } =
    [Backend, Threads, Smoother, DeviceMemory, Out, Overwrite, Format, Dates, SaveDraws, NoReport, Shard, DryRun];

    public static RunSettings Read(OptionValues values) =>
        new()
        {
            Compute = new ComputeOptions
            {
                Backend = values.Choice<Backend>(Backend) ?? Gpu.Backend.Auto,
                Threads = values.WholeNumber(Threads, least: 1, most: 4096),
                SmootherOnDevice = values.Choice<SmootherPlace>(Smoother) == SmootherPlace.Device,
                DeviceMemory = values.Text(DeviceMemory) is { } size ? Bytes(size) : null,
            },
            Folder = values.Text(Out) ?? DefaultFolder,
            Overwrite = values.Flag(Overwrite),
            Format = values.Choice<TableFormat>(Format) ?? TableFormat.Csv,
            LastDateOnly = values.Choice<DateChoice>(Dates) == DateChoice.Last,
            Draws = values.Choice<DrawFormat>(SaveDraws),
            Report = !values.Flag(NoReport),
            Shard = values.Text(Shard) is { } shard ? ShardOf(shard) : null,
            DryRun = values.Flag(DryRun),
        };

    public static JsonObject Describe(RunSettings settings) =>
        new()
        {
            [Backend.Name] = Words.Of(settings.Compute.Backend),
            [Threads.Name] = settings.Compute.Threads ?? Environment.ProcessorCount,
            [Smoother.Name] = settings.Compute.SmootherOnDevice ? "device" : "cpu",
            [DeviceMemory.Name] = settings.Compute.DeviceMemory,
            [Format.Name] = Words.Of(settings.Format),
            [Dates.Name] = settings.LastDateOnly ? "last" : "all",
            [SaveDraws.Name] = settings.Draws is { } draws ? Words.Of(draws) : null,
            [NoReport.Name] = !settings.Report,
        };

    private static Shard ShardOf(string text) =>
        text.Split('/') is [var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out var index)
        && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
        && index >= 1
        && index <= count
        && count <= Options.Shard.Most
            ? new Shard(index, count)
            : throw OptionValues.Refusal(Shard, text, $"I/N with I from 1 to N and N at most {Options.Shard.Most}, such as 2/8");

    /// <summary>K, M, G and T are powers of 1024, as in Slurm, and may be followed by B or iB. A bare number is bytes.</summary>
    private static long Bytes(string text)
    {
        var size = text.Trim().ToUpperInvariant();
        size =
            size.EndsWith("IB", StringComparison.Ordinal) ? size[..^2]
            : size.EndsWith('B') ? size[..^1]
            : size;
        var power = size.Length == 0 ? 0 : "KMGT".IndexOf(size[^1], StringComparison.Ordinal) + 1;
        return
            double.TryParse(power > 0 ? size[..^1] : size, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number * Math.Pow(1024, power) is >= 1 and < 1e18 and var bytes
            ? (long)bytes
            : throw OptionValues.Refusal(DeviceMemory, text, "a size such as 512M or 4G");
    }
}
