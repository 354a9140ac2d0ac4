namespace CoVaR.Gpu.Kernels.Dynamic;

/// <summary>
/// Where a dynamic fit keeps what its Hamiltonian move needs. The dates are cut into segments, and the last date of each is a
/// knot. A segment has <see cref="Unknowns"/> of its own: the change in the coefficients, the change in each trend's level and
/// slope at the knot before it, then the whitened coordinates of its own knot. Its rows are a block of <see cref="Link"/> and
/// then its near observations, and hold minus the derivatives by those unknowns.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct KnotLayout(Shape shape)
{
    /// <summary>The weights of the level and slope at the knot before a date, then of those at the knot after it.</summary>
    public const int CubicSlots = 4;

    // The slots of one segment's data.

    /// <summary>The periods from knot to knot.</summary>
    public const int Length = 0;

    /// <summary>One over the root of the length; 0 in a segment of padding.</summary>
    public const int InverseRootLength = 1;

    /// <summary>The force that never changes, on the unknowns after the coefficients.</summary>
    public const int SteadyForce = 2;

    public int NearDates => SteadyForce + (2 * States);

    /// <summary>One over the sd of each near observation's fitted value.</summary>
    public int NearSharpness => NearDates + Near;

    public int Rows => NearSharpness + Near;

    public int SegmentSlots => Rows + (RowCount * (Unknowns + 1));

    // Sizes.
    public int Segments => shape.SegmentBlocks == 0 ? 0 : (shape.Blocks + shape.SegmentBlocks - 1) / shape.SegmentBlocks;

    /// <summary>A level and a slope for each trend.</summary>
    public int States => 2 * shape.Trends;

    public int Unknowns => shape.Coefficients + (2 * States);

    public int Near => shape.NearBlocks * Shape.Block;

    public int RowCount => Shape.Block + Near;

    /// <summary>The coefficients, then each knot's whitened coordinates.</summary>
    public int Dimensions => shape.Coefficients + (Segments * States);

    // The data.
    public int Cubics => new DynamicLayout(shape).DataSlots;

    /// <summary>The force on the coefficients that never changes.</summary>
    public int SteadyCoefficientForce => Cubics + (shape.Dates * CubicSlots);

    public int SegmentData => SteadyCoefficientForce + shape.Coefficients;

    public int DataSlots => shape.SegmentBlocks == 0 ? Cubics : SegmentData + (Segments * SegmentSlots);

    // The state.

    /// <summary>Each row's value at the chain's current point.</summary>
    public int Values => new DynamicLayout(shape).StateSlots;

    /// <summary>Each row's change along the trajectory, later overwritten by the weight of its force.</summary>
    public int Changes => Values + (Segments * RowCount);

    public int Position => Changes + (Segments * RowCount);

    public int Force => Position + Dimensions;

    /// <summary>One segment's unknowns, or the force on them.</summary>
    public int Local => Force + Dimensions;

    /// <summary>It has room for whole generator blocks.</summary>
    public int Momentum => Local + Unknowns;

    public int StateSlots => shape.SegmentBlocks == 0 ? Values : Momentum + Dimensions + 3;

    /// <summary>Laid out as the paths are, over the smoother's shocks, which no Hamiltonian move needs.</summary>
    public int ProposedPaths => new DynamicLayout(shape).Shocks;

    /// <summary>The date after the last of a segment.</summary>
    [MethodImpl(AggressiveInlining)]
    public int End(int segment) => Math.Min((segment + 1) * shape.SegmentBlocks, shape.Blocks) * Shape.Block;
}

/// <summary>The first block of a segment's rows. With one trend, two rows of each kind are zeros.</summary>
internal static class Link
{
    /// <summary>The change in each trend's level and slope at the segment's own knot.</summary>
    public const int Knot = 0;

    /// <summary>By trend, the two parts of the noise from knot to knot, which are standard normals under the prior.</summary>
    public const int Innovations = 4;

    /// <summary>√12. Over m periods the level departs from the path of the mean slope with variance s²m³/12.</summary>
    public const double Bend = 3.4641016151377544;
}
