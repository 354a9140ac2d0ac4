using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <summary>LRMES in closed form: 1 − (1 − d)^β, for a fall d and the institution's β on the system.</summary>
internal sealed class LongRunShortfall : TailMeasure
{
    public override string Name => "lrmes";

    public override string Label => "LRMES";

    public override string Description => "The share of its value that the institution would lose in a crash of the system.";

    public override MeasureUnit Unit => MeasureUnit.Share;

    public override IEnumerable<string> Options => ["market-fall"];

    public override double Ceiling => 1;

    /// <summary>(1 − d)^β.</summary>
    public static Quantity ShareKept(Terms terms) => (Math.Log(1 - terms.Settings.MarketFall) * terms.Tails.InstitutionBeta).Exp();

    public override bool LargestIsWorst(double tau) => true;

    public override Quantity Formula(Terms terms) => 1 - ShareKept(terms);
}
