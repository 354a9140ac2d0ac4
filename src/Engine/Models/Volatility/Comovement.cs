using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// How the system k moves with the institution j, on the eve of each row. ρ is a weighted mean of correlations of y_j/h_j and
/// y_k/h_k over weeks, months and years. It gives the slope b = ρ·h_k/h_j, and the size r of what the slope leaves unexplained.
/// </summary>
internal sealed class Comovement
{
    private const double MostCorrelation = 0.98;

    /// <summary>A return counts for at most this many times its expected size, so that one crash cannot set the correlation for months.</summary>
    private const double LargestSurprise = 6;

    /// <summary>The weight in r of h_k·√(1 − ρ²). The rest goes to a filter of |y_k − b·y_j|.</summary>
    private const double ImpliedShare = 0.7;

    private static readonly double[] CorrelationWeights = [0.3, 0.45, 0.25];
    private static readonly double[] ResidualWeights = [0.35, 0.4, 0.15, 0.1];

    public Comovement(ReturnScale institution, ReturnScale system, Clock clock)
    {
        var lives = clock.HalfLives;
        var own = Surprises(institution, system);
        var other = Surprises(system, institution);
        double[][] correlations = [Correlations(own, other, lives.Weeks), Correlations(own, other, lives.Months), Correlations(own, other, lives.Years)];
        var correlation = Vectors.Combine(correlations, CorrelationWeights);
        var slope = Slopes(correlation, institution.Size, system.Size);

        double[] misses = [.. system.Returns.Select((value, step) => Math.Abs(value - (slope[step] * institution.Returns[step])))];
        double[] horizons = [lives.Days, lives.Weeks, lives.Months, lives.Years];
        var missed = Vectors.Combine(Array.ConvertAll(horizons, halfLife => Smoothing.Mean(misses, halfLife)), ResidualWeights);

        Correlation = clock.OnEves(correlation);
        Slope = clock.OnEves(slope);
        Residual = clock.OnEves(Vectors.Combine([Unexplained(correlation, system.Size), missed], [ImpliedShare, 1 - ImpliedShare]));
        LongRunCorrelation = clock.OnEves(correlations[^1]);
        LongRunSlope = clock.OnEves(Slopes(correlations[^1], institution.LongRunSize, system.LongRunSize));
        LongRunResidual = clock.OnEves(Unexplained(correlations[^1], system.LongRunSize));
        Seen = clock.OnEves(Smoothing.Count(Columns.Times(own, other)));
    }

    /// <summary>ρ.</summary>
    public double[] Correlation { get; }

    /// <summary>b.</summary>
    public double[] Slope { get; }

    /// <summary>r.</summary>
    public double[] Residual { get; }

    /// <summary>ρ over years alone.</summary>
    public double[] LongRunCorrelation { get; }

    /// <summary>b from the filters over years alone.</summary>
    public double[] LongRunSlope { get; }

    /// <summary>r from the filters over years alone.</summary>
    public double[] LongRunResidual { get; }

    /// <summary>The steps so far at which both returns moved.</summary>
    public double[] Seen { get; }

    /// <summary>Each return over its expected size, at the steps where both series have one.</summary>
    private static double[] Surprises(ReturnScale own, ReturnScale other)
    {
        var surprises = new double[own.Returns.Length];
        for (var step = 0; step < surprises.Length; step++)
        {
            var isPaired = own.Size[step] > 0 && other.Size[step] > 0 && !double.IsNaN(other.Returns[step]);
            surprises[step] = isPaired ? Math.Clamp(own.Returns[step] / own.Size[step], -LargestSurprise, LargestSurprise) : double.NaN;
        }

        return surprises;
    }

    private static double[] Correlations(double[] first, double[] second, double halfLife)
    {
        var products = Smoothing.Mean(Columns.Times(first, second), halfLife);
        var squares = Columns.Times(Smoothing.Mean(Columns.Times(first, first), halfLife), Smoothing.Mean(Columns.Times(second, second), halfLife));
        for (var step = 0; step < products.Length; step++)
        {
            products[step] = squares[step] > 0 ? Math.Clamp(products[step] / Math.Sqrt(squares[step]), -MostCorrelation, MostCorrelation) : 0;
        }

        return products;
    }

    private static double[] Slopes(double[] correlation, double[] institutionSize, double[] systemSize) =>
        Columns.Times(correlation, Columns.Over(systemSize, Array.ConvertAll(institutionSize, size => size > 0 ? size : double.NaN)));

    private static double[] Unexplained(double[] correlation, double[] systemSize) =>
        Columns.Times(systemSize, Array.ConvertAll(correlation, rho => Math.Sqrt(1 - (rho * rho))));
}
