using CoVaR.Gpu.Workflows.Results;

namespace CoVaR.Gpu.Workflows;

/// <summary>A measure that a result folder holds.</summary>
public sealed class MeasureInfo
{
    private readonly MeasureRecord record;

    internal MeasureInfo(MeasureRecord record) => this.record = record;

    /// <summary>Its name in options and tables.</summary>
    public string Name => record.Name;

    /// <summary>How people write it.</summary>
    public string Label => record.Label;

    /// <summary>What it is, in one sentence.</summary>
    public string Description => record.Description;

    /// <summary>What it is counted in: return (the units of the returns), ratio, share or money.</summary>
    public string Unit => record.Unit;

    /// <summary>Whether, at this level, the most systemic institution has the largest value and not the smallest.</summary>
    public bool LargestIsWorst(double tau) => record.LargestIsWorst || tau > 0.5;
}
