using CoVaR.Gpu.Measures;
using MathNet.Numerics.Distributions;

namespace CoVaR.Gpu.Risk;

/// <summary>A measure over some institutions at one date, with its 95% interval.</summary>
internal readonly record struct Total(double Value, Interval Interval);

/// <summary>
/// Adds a measure in money over institutions, and averages any other. Their errors do not cancel as independent ones would: one part,
/// such as that in the system's volatility, is the same in all, and the rest is correlated because they live through the same weeks.
/// </summary>
internal static class Totals
{
    /// <summary>The correlation between two institutions' remaining errors. On US firms it is about a third.</summary>
    private const double Correlation = 0.4;

    public static bool IsSum(Measure measure) => measure.Unit == MeasureUnit.Money;

    /// <summary>Takes at least one estimate.</summary>
    public static Total Of(IReadOnlyList<Estimate> estimates, Measure measure)
    {
        var value = 0.0;
        var shared = 0.0;
        var ownSum = 0.0;
        var ownSquares = 0.0;
        foreach (var estimate in estimates)
        {
            // A positive part moves with its estimate only as often as that is positive.
            var spread = Standings.OwnSpreadOf(estimate);
            var slope = measure.AddsPositivePartsOnly && spread > 0 ? Normal.CDF(0, spread, estimate.Mean) : 1;
            value += measure.AddsPositivePartsOnly ? Math.Max(0, estimate.Mean) : estimate.Mean;
            shared += slope * estimate.SharedSd;
            ownSum += slope * spread;
            ownSquares += slope * spread * slope * spread;
        }

        var margin = 1.96 * Math.Sqrt((shared * shared) + (Correlation * ownSum * ownSum) + ((1 - Correlation) * ownSquares));
        var scale = IsSum(measure) ? 1 : 1.0 / estimates.Count;
        var lower = measure.AddsPositivePartsOnly ? Math.Max(0, value - margin) : value - margin;
        return new Total(scale * value, new Interval(scale * lower, Math.Min(measure.Ceiling, scale * (value + margin))));
    }
}
