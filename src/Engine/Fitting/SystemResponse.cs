using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Fitting;

/// <summary>The system's quantile as a function of the institution's return, at each of some dates.</summary>
internal abstract class SystemResponse
{
    public abstract Quantity At(Quantity institutionReturn);

    /// <summary>The slope of the line that joins the quantiles at two returns.</summary>
    public abstract Quantity Slope(Quantity from, Quantity to);
}

/// <summary>What a model that <see cref="Model.DescribesTails"/> says of the two returns beyond their quantiles, at each of some dates.</summary>
internal interface IJointTails
{
    /// <summary>The institution's mean return when the system is at or beyond its own quantile.</summary>
    Quantity InstitutionMeanInDistress { get; }

    /// <summary>The slope of the institution's mean return on the system's return.</summary>
    Quantity InstitutionBeta { get; }

    /// <summary>How far the system's mean beyond its quantile lies from that quantile, given the institution's return.</summary>
    Quantity Shortfall(Quantity institutionReturn);
}

/// <summary>A response that is a straight line.</summary>
internal sealed class StraightResponse(Quantity intercept, Quantity beta) : SystemResponse
{
    public override Quantity At(Quantity institutionReturn) => intercept + (beta * institutionReturn);

    public override Quantity Slope(Quantity from, Quantity to) => beta;
}
