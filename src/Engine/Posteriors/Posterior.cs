using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Posteriors;

/// <summary>All that a measure needs to know of some unknowns, such as one fit's.</summary>
internal sealed class Posterior
{
    public required Point Mean { get; init; }

    public required Point Mode { get; init; }

    /// <summary>Gives this many draws.</summary>
    public required Func<int, DrawSample> Sample { get; init; }

    /// <summary>How the mean would vary over repeated samples. Null where no coverage is claimed.</summary>
    public required Sandwich? Sandwich { get; init; }

    /// <summary>Names the noise behind the errors. Those of two posteriors are independent unless they share it.</summary>
    public required string Noise { get; init; }
}
