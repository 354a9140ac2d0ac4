using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Measures;

/// <summary>Girardi and Ergün's CoVaR. Its condition occurs, so unlike CoVaR itself it can be backtested.</summary>
internal sealed class CovarExceedance : TailMeasure
{
    public override string Name => "covar_exceedance";

    public override string Label => "Exceedance CoVaR";

    public override string Description => "The system's τ quantile when the institution is at or beyond its VaR.";

    public override IEnumerable<Equation> Equations => [Equation.CovarExceedance];

    public override Quantity Formula(Terms terms) => terms.Reported(Equation.CovarExceedance);
}
