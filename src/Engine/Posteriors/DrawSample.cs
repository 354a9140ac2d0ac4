namespace CoVaR.Gpu.Posteriors;

/// <summary>Some whole draws of a fit, without a copy of them.</summary>
/// <param name="Coefficients">Each coefficient's draws.</param>
/// <param name="Places">Which of those draws make the sample.</param>
internal sealed record DrawSample(double[][] Coefficients, int[] Places)
{
    /// <summary>For each draw of the sample, d₀ at every date and then d₁. Empty where no trend moves.</summary>
    public float[][] Paths { get; init; } = [];

    /// <summary>The dates of one path.</summary>
    public int Dates { get; init; }
}
