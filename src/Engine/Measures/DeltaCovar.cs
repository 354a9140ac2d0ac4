using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <inheritdoc/>
internal sealed class DeltaCovar : Measure
{
    public override string Name => "delta_covar";

    public override string Label => "ΔCoVaR";

    public override string Description => "How far the system's τ quantile moves when the institution goes from its median to its VaR.";

    public override bool IsStandard => true;

    public override Quantity Formula(Terms terms) => (terms.Var - terms.Median) * terms.Beta;
}
