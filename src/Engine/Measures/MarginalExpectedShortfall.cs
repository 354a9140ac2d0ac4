using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <summary>The MES of Acharya, Pedersen, Philippon and Richardson.</summary>
internal sealed class MarginalExpectedShortfall : TailMeasure
{
    public override string Name => "mes";

    public override string Label => "MES";

    public override string Description => "The institution's mean return when the system is at or beyond its own VaR.";

    public override Quantity Formula(Terms terms) => terms.Tails.InstitutionMeanInDistress;
}
