using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Measures;

/// <summary>Brownlees and Engle's SRISK: k·D − (1 − k)·W·(1 − LRMES), for liabilities D, market value W and a capital ratio k.</summary>
internal sealed class CapitalShortfall : TailMeasure
{
    public override string Name => "srisk";

    public override string Label => "SRISK";

    public override string Description => "The capital that the institution would lack after a crash of the system. A shortfall is positive.";

    public override MeasureUnit Unit => MeasureUnit.Money;

    public override IEnumerable<string> Options => ["market-fall", "capital-ratio", "liabilities"];

    /// <summary>One institution's spare capital does not rescue another.</summary>
    public override bool AddsPositivePartsOnly => true;

    public override bool LargestIsWorst(double tau) => true;

    public override string? Obstacle(Model model, FitSettings settings, Panel panel) =>
        base.Obstacle(model, settings, panel)
        ?? (panel.Sizes.Count > 0 && panel.Liabilities.Count > 0 ? null : "it needs market values and liabilities. Name them with --size and --liabilities");

    public override IEnumerable<int> RowsWithData(Terms terms)
    {
        var sizes = terms.Size;
        var liabilities = terms.Liabilities;
        return terms.Rows.Where((_, index) => sizes[index] > 0 && liabilities[index] >= 0);
    }

    public override Quantity Formula(Terms terms)
    {
        var ratio = terms.Settings.CapitalRatio;
        return Columns.Times(terms.Liabilities, ratio) - (Columns.Times(terms.Size, 1 - ratio) * LongRunShortfall.ShareKept(terms));
    }
}
