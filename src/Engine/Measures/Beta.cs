using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <inheritdoc/>
internal sealed class Beta : Measure
{
    public override string Name => "beta";

    public override string Label => "β";

    public override string Description => "How far the system's τ quantile moves for each unit of the institution's return.";

    public override bool IsStandard => true;

    public override MeasureUnit Unit => MeasureUnit.Ratio;

    public override bool LargestIsWorst(double tau) => true;

    public override bool IsDated(Model model) => model.HasMovingBeta;

    public override Quantity Formula(Terms terms) => terms.Beta;
}
