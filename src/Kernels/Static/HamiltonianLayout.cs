namespace CoVaR.Gpu.Kernels.Static;

/// <summary>
/// Where a static fit under the fast sampler keeps its data after the rows, and its own slots of a chain's state. Its rows are in
/// order of their distance from the origin, and those with a negative response have every sign changed: see <see cref="Kinks{TLane, TData, TState}"/>.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct HamiltonianLayout(Shape shape)
{
    /// <summary>The prior's precision, which whitening leaves diagonal.</summary>
    public int PriorPrecision => Datum.Rows + (shape.Dates * shape.Columns);

    /// <summary>The prior's precision times its mean.</summary>
    public int PriorShift => PriorPrecision + shape.Coefficients;

    /// <summary>Σ x·(τ − 1[y &lt; 0]): the rate at which Σρ falls on leaving the origin.</summary>
    public int Descent => PriorShift + shape.Coefficients;

    /// <summary>Σρ at the origin.</summary>
    public int OriginLoss => Descent + shape.Coefficients;

    /// <summary>The blocks that steer the fit's own trajectories, short of any padding.</summary>
    public int OwnNearBlocks => OriginLoss + 1;

    /// <summary>For each block, a squared distance from the origin within which no residual of it or a later block is negative.</summary>
    public int Clearance => OwnNearBlocks + 1;

    /// <summary>1/|x| for each row that steers, and 0 in any padding.</summary>
    public int NearSharpness => Clearance + shape.Blocks;

    public int DataSlots => NearSharpness + (shape.NearBlocks * Shape.Block);

    public int Momentum => shape.CarriedSlots;

    /// <summary>Where the trajectory has reached.</summary>
    public int Position => Momentum + shape.VectorSlots;

    public int Force => Position + shape.Coefficients;

    /// <summary>One generator block.</summary>
    public int Uniforms => Force + shape.Coefficients;

    public int StateSlots => Uniforms + 4;
}
