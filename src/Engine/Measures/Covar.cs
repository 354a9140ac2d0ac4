using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <inheritdoc/>
internal sealed class Covar : Measure
{
    public override string Name => "covar";

    public override string Label => "CoVaR";

    public override string Description => "The system's τ quantile when the institution is at its VaR.";

    public override bool IsStandard => true;

    public override bool IsQuantile => true;

    public override Quantity Formula(Terms terms) => terms.System.At(terms.Var);
}
