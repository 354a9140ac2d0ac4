namespace CoVaR.Gpu.Kernels.Static;

/// <summary>Where a static fit under the Gibbs sampler keeps its data after the rows.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct GibbsLayout(Shape shape)
{
    /// <summary>The prior's precision, which whitening leaves diagonal.</summary>
    public int PriorPrecision => Datum.Rows + (shape.Dates * shape.Columns);

    /// <summary>The prior's precision times its mean.</summary>
    public int PriorShift => PriorPrecision + shape.Coefficients;

    /// <summary>Σ x over the dates.</summary>
    public int ColumnSums => PriorShift + shape.Coefficients;

    /// <summary>The packed triangle of products of columns, less the response's square: panel by panel, and within a panel date by date.</summary>
    public int Products => ColumnSums + shape.Coefficients;

    public int Panels => (shape.Triangle + Shape.Panel - 2) / Shape.Panel;

    public int DataSlots => Products + (Panels * shape.Dates * Shape.Panel);

    public int StateSlots => shape.ModelSlots;
}
