using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <summary>Adrian and Brunnermeier's CoES.</summary>
internal sealed class CoExpectedShortfall : TailMeasure
{
    public override string Name => "coes";

    public override string Label => "CoES";

    public override string Description => "The system's mean return beyond its CoVaR, when the institution is at its VaR.";

    public override Quantity Formula(Terms terms) => terms.System.At(terms.Var) + terms.Tails.Shortfall(terms.Var);
}
