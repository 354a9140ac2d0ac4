using System.Globalization;
using System.Text.Json.Nodes;
using CoVaR.Gpu.Workflows.Options;
using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Settings;

/// <summary>The options behind <see cref="RunSettings"/>. In a study they cannot be axes.</summary>
internal static class RunOptions
{
    private enum Place
    {
        Cpu,
        Device,
    }

    private enum DateChoice
    {
        All,
        Last,
    }

    public static OptionTable<RunSettings> All { get; } = new();

    public static OptionDefinition Groups { get; } = All.Add(
        new("groups", "FILE", "Sectors or countries, for totals and colours: the columns institution and group.")
        {
            IsPath = true,
        },
        apply: (settings, given) => settings with { Groups = given.Text() },
        record: settings => settings.Groups
    );

    // It is recorded with each scenario. A kind of run whose tables depend on it says so.
    public static OptionDefinition AsOf { get; } = All.Add(
        new("as-of", "DATE", "Lead with the ranking at the last date on or before this one.")
        {
            BearsOnResults = false,
        },
        apply: (settings, given) => settings with { AsOf = given.Date() },
        record: null
    );

    // What bears on results is the back end that ran, which has its own field in run.json.
    public static OptionDefinition Backend { get; } = All.Add(
        new(
            "backend",
            "NAME",
            "auto, cpu, cuda, opencl, emulator or reference. One that is named and missing is an error. Default: auto."
        )
        {
            BearsOnResults = false,
        },
        apply: (settings, given) =>
            settings with { Compute = settings.Compute with { Backend = given.Choice<Backend>() } },
        record: settings => Words.Of(settings.Compute.Backend)
    );

    public static OptionDefinition Threads { get; } = All.Add(
        new("threads", "N", "CPU threads. They change no result. Default: all cores.") { BearsOnResults = false },
        apply: (settings, given) =>
            settings with { Compute = settings.Compute with { Threads = given.WholeNumber(least: 1, most: 4096) } },
        record: settings => settings.Threads
    );

    public static OptionDefinition Smoother { get; } = All.Add(
        new("smoother", "cpu|device", "On a GPU, where the dynamic model's states are drawn. Default: cpu."),
        apply: (settings, given) =>
            settings with { Compute = settings.Compute with { SmootherOnDevice = given.Choice<Place>() == Place.Device } },
        record: settings => settings.Compute.SmootherOnDevice ? "device" : "cpu"
    );

    public static OptionDefinition DeviceMemory { get; } = All.Add(
        new("device-memory", "SIZE", "Memory to use on each GPU, as 512M or 4G. Default: half of it.")
        {
            BearsOnResults = false,
        },
        apply: (settings, given) =>
            settings with { Compute = settings.Compute with { DeviceMemory = ReadBytes(given) } },
        record: settings => settings.Compute.DeviceMemory
    );

    public static OptionDefinition Out { get; } = All.Add(
        new(
            "out",
            "DIR",
            "The result folder. The same command resumes an unfinished one. Default: results; covar-demo for the demo."
        )
        {
            IsPath = true,
        },
        apply: (settings, given) => settings with { Folder = given.Text() },
        record: null
    );

    public static OptionDefinition Overwrite { get; } = All.Add(
        new(
            "overwrite",
            "",
            "Delete the folder's earlier results, and start afresh. Other files in it are kept.",
            OptionArity.Flag
        ),
        apply: (settings, given) => settings with { Overwrite = given.Flag() },
        record: null
    );

    public static OptionDefinition Format { get; } = All.Add(
        new("format", "csv|parquet", "The format of the tables. Default: csv."),
        apply: (settings, given) => settings with { Format = given.Choice<TableFormat>() },
        record: settings => Words.Of(settings.Format)
    );

    public static OptionDefinition Dates { get; } = All.Add(
        new(
            "dates",
            "all|last",
            "The dates at which measures are written. Averages and ranks always cover all. Default: all."
        ),
        apply: (settings, given) => settings with { LastDateOnly = given.Choice<DateChoice>() == DateChoice.Last },
        record: settings => settings.LastDateOnly ? "last" : "all"
    );

    public static OptionDefinition SaveDraws { get; } = All.Add(
        new(
            "save-draws",
            "csv|netcdf",
            "Write each fit's draws: CSV for R's posterior, netCDF for ArviZ and xarray. Default: neither."
        ),
        apply: (settings, given) => settings with { Draws = given.Choice<DrawFormat>() },
        record: settings => settings.Draws is { } draws ? Words.Of(draws) : null
    );

    public static OptionDefinition NoReport { get; } = All.Add(
        new("no-report", "", "Do not write report.html.", OptionArity.Flag) { BearsOnResults = false },
        apply: (settings, given) => settings with { Report = !given.Flag() },
        record: settings => !settings.Report
    );

    // The shard has its own field in run.json.
    public static OptionDefinition Shard { get; } = All.Add(
        new("shard", "I/N", "Run only part I of N, from 1. 'covar merge' joins the parts."),
        apply: (settings, given) => settings with { Shard = ReadShard(given) },
        record: null
    );

    public static OptionDefinition DryRun { get; } = All.Add(
        new(
            "dry-run",
            "",
            "Check everything, show the number of fits and the time, memory and disk to expect, and write nothing.",
            OptionArity.Flag
        ),
        apply: (settings, given) => settings with { DryRun = given.Flag() },
        record: null
    );

    public static RunSettings Read(OptionValues values) => All.Apply(new RunSettings(), values);

    public static JsonObject Describe(RunSettings settings)
    {
        var record = new JsonObject();
        All.Record(settings, record);
        return record;
    }

    private static Shard ReadShard(GivenOption given)
    {
        const int Most = Settings.Shard.Most;
        var text = given.Text();
        return text.Split('/') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out var index)
            && int.TryParse(second, CultureInfo.InvariantCulture, out var count)
            && index >= 1
            && index <= count
            && count <= Most
            ? new Shard(index, count)
            : throw given.Refusal(text, $"I/N with I from 1 to N and N at most {Most}, such as 2/8");
    }

    /// <summary>K, M, G and T are powers of 1024, as in Slurm, and may be followed by B or iB. A bare number is bytes.</summary>
    private static long ReadBytes(GivenOption given)
    {
        var size = given.Text().Trim().ToUpperInvariant() switch
        {
            [.. var rest, 'I', 'B'] => rest,
            [.. var rest, 'B'] => rest,
            var bare => bare,
        };
        var power = size.Length == 0 ? 0 : "KMGT".IndexOf(size[^1], StringComparison.Ordinal) + 1;
        var digits = power > 0 ? size[..^1] : size;
        var isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        var bytes = number * Math.Pow(1024, power);
        return isNumber && bytes is >= 1 and < 1e18
            ? (long)bytes
            : throw given.Refusal(given.Text(), "a size such as 512M or 4G");
    }
}
