namespace CoVaR.Gpu.Kernels;

/// <summary>The fixed slots at the start of a chain's state. A name "by trend" is the first of two slots.</summary>
internal static class Slot
{
    /// <summary>The lower 32 bits of the chain's random stream.</summary>
    public const int StreamLow = 0;

    public const int StreamHigh = 1;

    /// <summary>Σρ(residual) at the current coefficients and trends.</summary>
    public const int Loss = 2;

    /// <summary>The leapfrog step of a fit with knots, or by trend the spread of the proposal for log s².</summary>
    public const int StepSize = 3;

    /// <summary>By trend, Σ η'V⁻¹η over its innovations η.</summary>
    public const int Roughness = 5;

    public const int Sigma = 7;

    /// <summary>By trend, s².</summary>
    public const int StateVariance = 8;

    public const int Coefficients = 10;
}

/// <summary>
/// The fixed slots at the start of a fit's data. The rows follow, block by block: eight dates of each regressor, then of the response.
/// </summary>
internal static class Datum
{
    public const int Tau = 0;

    /// <summary>The prior's shape plus the number of observations.</summary>
    public const int SigmaShape = 1;

    public const int SigmaScale = 2;

    /// <summary>The prior's shape for s².</summary>
    public const int StateShape = 3;

    public const int StateScale = 4;

    /// <summary>The steps of the fit's own trajectory or trend, short of any padding.</summary>
    public const int Steps = 5;

    /// <summary>The length of a trajectory's step, in posterior sds.</summary>
    public const int StepSize = 6;

    public const int Rows = 8;
}
