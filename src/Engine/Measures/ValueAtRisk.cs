using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <inheritdoc/>
internal sealed class ValueAtRisk : Measure
{
    public override string Name => "var";

    public override string Label => "VaR";

    public override string Description => "The institution's τ quantile.";

    public override bool IsStandard => true;

    public override bool IsQuantile => true;

    public override bool IgnoresSystem => true;

    public override Quantity Formula(Terms terms) => terms.Reported(Equation.Var);
}
