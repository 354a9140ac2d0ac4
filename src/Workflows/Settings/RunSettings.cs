using CoVaR.Gpu.Workflows.Output;

namespace CoVaR.Gpu.Workflows.Settings;

internal enum DrawFormat
{
    Csv,
    NetCdf,
}

/// <summary>Part <paramref name="Index"/>, from 1, of a run that is split into <paramref name="Count"/>.</summary>
internal sealed record Shard(int Index, int Count)
{
    public const int Most = 100_000;

    public override string ToString() => $"{Index}/{Count}";
}

/// <summary>What holds for a whole run, whatever its scenarios: where it computes and what it writes.</summary>
internal sealed record RunSettings
{
    public ComputeOptions Compute { get; init; } = new();

    public string Folder { get; init; } = "results";

    public TableFormat Format { get; init; }

    public DrawFormat? Draws { get; init; }

    public bool LastDateOnly { get; init; }

    /// <summary>The date whose ranking leads.</summary>
    public DateOnly? AsOf { get; init; }

    /// <summary>The file that gives each institution's group.</summary>
    public string? Groups { get; init; }

    public bool Report { get; init; } = true;

    public bool Overwrite { get; init; }

    public bool DryRun { get; init; }

    public Shard? Shard { get; init; }

    public int Threads => Compute.Threads ?? Environment.ProcessorCount;
}
