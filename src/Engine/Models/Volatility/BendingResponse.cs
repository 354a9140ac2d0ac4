using CoVaR.Gpu.Fitting;
using CoVaR.Gpu.Formulas;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>The weights in Spread·g(y) + Level + Slope·y + Kink·|y|.</summary>
internal sealed record ResponseParts<T>(T Spread = default!, T Level = default!, T Slope = default!, T Kink = default!);

/// <summary>The system's quantile under the volatility model, where g(y) = √(<paramref name="floor"/> + <paramref name="curvature"/>·y²).</summary>
internal sealed class BendingResponse(ResponseParts<Quantity> parts, double floor, double[] curvature, FilterErrors errors) : SystemResponse
{
    /// <summary>Keeps 0/0 out of the slope when both returns are exactly 0.</summary>
    private const double Tiny = 1e-30;

    private readonly Quantity bend = curvature;
    private readonly Dictionary<Quantity, Quantity> widenings = [];

    public override Quantity At(Quantity institutionReturn) =>
        errors.OfSystem(
            (parts.Spread * Widening(institutionReturn)) + parts.Level + (parts.Slope * institutionReturn) + (parts.Kink * institutionReturn.Abs())
        );

    /// <summary>
    /// Written so that it holds when the two returns are equal: (g(b) − g(a))/(b − a) = c·(a + b)/(g(a) + g(b)), and
    /// (|b| − |a|)/(b − a) = (a + b)/(|a| + |b|).
    /// </summary>
    public override Quantity Slope(Quantity from, Quantity to)
    {
        var throughSpread = parts.Spread * bend / (Widening(from) + Widening(to));
        var throughKink = parts.Kink / (from.Abs() + to.Abs() + Tiny);
        return errors.OfSystem(parts.Slope + ((from + to) * (throughSpread + throughKink)));
    }

    private Quantity Widening(Quantity institutionReturn)
    {
        if (!widenings.TryGetValue(institutionReturn, out var widening))
        {
            widenings[institutionReturn] = widening = (floor + (bend * institutionReturn * institutionReturn)).Sqrt();
        }

        return widening;
    }
}
