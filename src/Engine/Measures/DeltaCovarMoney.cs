using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Measures;

/// <summary>Adrian and Brunnermeier's dollar ΔCoVaR, which lets size count.</summary>
internal sealed class DeltaCovarMoney : Measure
{
    public override string Name => "delta_covar_money";

    public override string Label => "ΔCoVaR in money";

    public override string Description => "ΔCoVaR as a fraction, times the institution's market value.";

    public override MeasureUnit Unit => MeasureUnit.Money;

    public override string? Obstacle(Model model, FitSettings settings, Panel panel) =>
        panel.Sizes.Count > 0 ? null : "it needs market values. Name them with --size";

    public override IEnumerable<int> RowsWithData(Terms terms)
    {
        var sizes = terms.Size;
        return terms.Rows.Where((_, index) => sizes[index] > 0);
    }

    public override Quantity Formula(Terms terms) => Columns.Times(terms.Size, 1 / terms.Panel.WholeReturn) * new DeltaCovar().Formula(terms);
}
