using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Fitting;

/// <summary>The system's quantile as a function of the institution's return, at each of some dates.</summary>
internal abstract class SystemResponse
{
    public abstract Quantity At(Quantity institutionReturn);

    /// <summary>The slope of the line that joins the quantiles at two returns.</summary>
    public abstract Quantity Slope(Quantity from, Quantity to);
}

/// <summary>A response that is a straight line.</summary>
internal sealed class StraightResponse(Quantity intercept, Quantity beta) : SystemResponse
{
    public override Quantity At(Quantity institutionReturn) => intercept + (beta * institutionReturn);

    public override Quantity Slope(Quantity from, Quantity to) => beta;
}
