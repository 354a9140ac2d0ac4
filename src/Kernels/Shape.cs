namespace CoVaR.Gpu.Kernels;

/// <summary>
/// The sizes and switches that chains must share to run side by side, and where they put each array. Dates come in blocks
/// of <see cref="Block"/>. A shorter fit is padded with rows of zeros, which change no sum.
/// </summary>
internal struct Shape
{
    public const int Block = 8;

    /// <summary>Columns of products summed together: as many as leave AVX2 a few registers to spare.</summary>
    public const int Panel = 13;

    /// <summary>Slots for random numbers on their way to use.</summary>
    public const int ScratchSlots = 128;

    /// <summary>Blocks of dates.</summary>
    public int Blocks;

    public int Coefficients;

    /// <summary>0 in a static fit, else 1 or 2.</summary>
    public int Trends;

    /// <summary>Blocks of dates from one knot of the trends to the next, or 0 in a fit that moves no knots.</summary>
    public int SegmentBlocks;

    /// <summary>Blocks of the observations that steer a Hamiltonian trajectory: in all, or in each segment.</summary>
    public int NearBlocks;

    /// <summary>The most steps that any lane's trajectory takes.</summary>
    public int LeapfrogSteps;

    /// <summary>Sweeps before the first draw, during which proposals may change.</summary>
    public int Warmup;

    /// <summary>1 for the fast sampler, 0 for conjugate steps only. Not a bool, which ILGPU cannot copy to a device.</summary>
    public int Fast;

    /// <summary>1 when the state variances are sampled, 0 when they are fixed.</summary>
    public int EstimatesVariances;

    public readonly int Dates => Blocks * Block;

    /// <summary>The regressors and the response.</summary>
    public readonly int Columns => Coefficients + 1;

    /// <summary>Entries in the lower triangle of a matrix over <see cref="Columns"/>, packed row by row.</summary>
    public readonly int Triangle => Packed(Columns);

    /// <summary>The state that passes from sweep to sweep: the fixed slots, the coefficients, then each date's trend levels.</summary>
    public readonly int CarriedSlots => Paths + (Trends * Dates);

    /// <summary>The slots of one draw, which start at <see cref="Slot.Sigma"/>.</summary>
    public readonly int DrawSlots => CarriedSlots - Slot.Sigma;

    public readonly int Paths => Slot.Coefficients + Coefficients;

    /// <summary>Each date's residual, later overwritten by what is drawn from it.</summary>
    public readonly int Residuals => CarriedSlots;

    public readonly int Scratch => Residuals + Dates;

    /// <summary>
    /// The normal equations as a packed triangle: the coefficients' precision, then the row of the response. A panel may overhang its end.
    /// </summary>
    public readonly int Equations => Scratch + ScratchSlots;

    /// <summary>Slots for one value a coefficient, rounded up to whole generator blocks.</summary>
    public readonly int VectorSlots => (Coefficients + 3) & ~3;

    /// <summary>Standard normals, one a coefficient.</summary>
    public readonly int Noise => Equations + Triangle + Panel;

    /// <summary>The proposed coefficients.</summary>
    public readonly int Proposal => Noise + VectorSlots;

    /// <summary>Where the slots of one model's own begin.</summary>
    public readonly int ModelSlots => Proposal + VectorSlots;

    /// <summary>The place of row <paramref name="row"/> in a packed triangle.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Packed(int row) => (row * (row + 1)) >> 1;
}
