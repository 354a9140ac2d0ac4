using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;
using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>A return's own quantile: q·h, plus a shift of weight θᵢ·(Fᵢ − h) towards each filter Fᵢ, plus the variables.</summary>
internal sealed class OwnQuantileDesign : ScaledDesign
{
    /// <summary>The prior sd of a shift of weight.</summary>
    private const double ShiftSd = 0.12;

    private readonly EveScale scale;
    private readonly TailShape shape;

    public OwnQuantileDesign(Fit fit, int[] rows, Filters filters)
        : base(fit, rows, filters)
    {
        scale = (fit.Equation == Equation.System ? filters.System : filters.Institution)!;
        shape = new TailShape(scale.Surprises(fit.Response, rows));
        Density = shape.Density(fit.Tau);
    }

    protected override double Density { get; }

    public override Quantity WithUnseenErrors(Quantity quantile) => Errors.OfInstitution(quantile);

    protected override IEnumerable<Term> Candidates()
    {
        var reach = shape.Reach(Level);
        Term Shift(NamedColumn filter) => new(filter.Name, at => Vectors.Difference(Columns.Gather(filter.Values, at), SizeAt(at)), 0, ShiftSd * reach);
        return [ScaleTerm(SizeAt, shape), .. scale.Alternatives.Select(Shift), .. VariableTerms(SizeAt, reach)];
    }

    private double[] SizeAt(int[] at) => Columns.Gather(scale.Size, at);
}
