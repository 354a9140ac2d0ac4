namespace CoVaR.Gpu.Backends.Packing;

/// <summary>One chain of a fit.</summary>
internal readonly record struct Chain(PackedFit Fit, int Number)
{
    public static IEnumerable<Chain> AllOf(PackedFit fit) => Enumerable.Range(0, fit.Set.Plan.Chains).Select(number => new Chain(fit, number));

    /// <summary>Writes the state that it carries into a round, to slots <paramref name="stride"/> apart.</summary>
    public void Load(Span<double> state, int stride) => KernelData.Interleave(Fit.Carried(Number), state, stride);

    /// <summary>Reads that state back at the end of the round.</summary>
    public void Save(ReadOnlySpan<double> state, int stride)
    {
        var carried = Fit.Carried(Number);
        for (var slot = 0; slot < carried.Length; slot++)
        {
            carried[slot] = state[slot * stride];
        }
    }
}
