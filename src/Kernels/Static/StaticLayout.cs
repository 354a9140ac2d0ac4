namespace CoVaR.Gpu.Kernels.Static;

/// <summary>Where a static fit keeps its data after the rows, and its own slots of a chain's state.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct StaticLayout(Shape shape)
{
    /// <summary>The prior's precision, which whitening leaves diagonal.</summary>
    public int PriorPrecision => Datum.Rows + (shape.Dates * shape.Columns);

    /// <summary>The prior's precision times its mean.</summary>
    public int PriorShift => PriorPrecision + shape.Coefficients;

    /// <summary>Σ x over the dates.</summary>
    public int ColumnSums => PriorShift + shape.Coefficients;

    /// <summary>τ·Σ x over all dates, less Σ x over those far below the quantile.</summary>
    public int SteadyForce => ColumnSums + shape.Coefficients;

    /// <summary>The rows of the observations near the quantile.</summary>
    public int NearRows => SteadyForce + shape.Coefficients;

    /// <summary>One over the spread of each near observation's residual.</summary>
    public int NearSharpness => NearRows + (shape.NearBlocks * Shape.Block * shape.Columns);

    /// <summary>The packed triangle of products of columns, less the response's square: panel by panel, and within a panel date by date.</summary>
    public int Products => NearSharpness + (shape.NearBlocks * Shape.Block);

    public int Panels => (shape.Triangle + Shape.Panel - 2) / Shape.Panel;

    public int DataSlots => Products + (Panels * shape.Dates * Shape.Panel);

    public int Force => shape.ModelSlots;

    public int StateSlots => Force + shape.Coefficients;
}
