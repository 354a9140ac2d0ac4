using CoVaR.Gpu.Numerics;

namespace CoVaR.Gpu.Models.Volatility;

/// <summary>
/// The size h that a return is expected to have, step by step: a weighted mean of filters of its earlier sizes and losses.
/// With E for a weighted mean and y⁻ = max(−y, 0), they are E[2y⁻] and E|y| over days and over weeks, and E|y| over months and years.
/// The weights were set on US firms and their index (docs/validation.md); a fit may move them.
/// </summary>
internal sealed class ReturnScale
{
    /// <summary>The filter with the largest weight in a firm. It has no coefficient of its own, since the weights sum to 1.</summary>
    private const int SizeOverWeeks = 3;

    private const int SizeOverMonths = 4;
    private const int SizeOverYears = 5;

    /// <summary>The part of an institution's recent losses that is read from the system, where it has one: trouble arrives from there.</summary>
    private const double MarketShare = 0.8;

    /// <summary>After this many steps without a return, the system no longer tells of recent losses.</summary>
    private const int StaleAfter = 10;

    private static readonly string[] Names = ["losses_days", "size_days", "losses_weeks", "size_weeks", "size_months", "size_years"];
    private static readonly double[] FirmWeights = [0.23, 0.03, 0.08, 0.50, 0.10, 0.06];

    /// <summary>A system's volatility answers to losses much more than a single firm's does.</summary>
    private static readonly double[] SystemWeights = [0.35, 0.03, 0.20, 0.20, 0.14, 0.08];

    private readonly double[][] filters;

    private ReturnScale(double[] returns, HalfLives lives, double[] weights, ReturnScale? market)
    {
        Returns = returns;
        var sizes = Array.ConvertAll(returns, Math.Abs);
        var losses = Array.ConvertAll(returns, value => 2 * Math.Max(-value, 0));
        filters =
        [
            Smoothing.Mean(losses, lives.Days),
            Smoothing.Mean(sizes, lives.Days),
            Smoothing.Mean(losses, lives.Weeks),
            Smoothing.Mean(sizes, lives.Weeks),
            Smoothing.Mean(sizes, lives.Months),
            Smoothing.Mean(sizes, lives.Years),
        ];
        Seen = Smoothing.Count(returns);
        if (market is not null)
        {
            Watch(market, lives.Warmup);
        }

        Size = Vectors.Combine(filters, weights);
    }

    public double[] Returns { get; }

    /// <summary>h before each step.</summary>
    public double[] Size { get; }

    public double[] LongRunSize => filters[SizeOverYears];

    /// <summary>The returns seen before each step.</summary>
    public double[] Seen { get; }

    /// <summary>Each filter towards which a fit may shift weight, with the name of that coefficient.</summary>
    public IEnumerable<(string Name, double[] Values)> Alternatives =>
        Names.Zip(filters, (name, values) => ($"toward_{name}", values)).Where((_, index) => index != SizeOverWeeks);

    public static ReturnScale OfSystem(double[] returns, HalfLives lives) => new(returns, lives, SystemWeights, null);

    public static ReturnScale OfInstitution(double[] returns, HalfLives lives, ReturnScale? market) => new(returns, lives, FirmWeights, market);

    /// <summary>Mixes in the system's recent losses, scaled by how much larger the institution's returns have been than the system's.</summary>
    private void Watch(ReturnScale market, int warmup)
    {
        var losses = filters[0];
        for (var step = 0; step < losses.Length; step++)
        {
            if (market.Seen[step] >= warmup && market.Seen[step] > market.Seen[Math.Max(0, step - StaleAfter)])
            {
                var scaled = market.filters[0][step] * filters[SizeOverMonths][step] / market.filters[SizeOverMonths][step];
                losses[step] = double.Lerp(losses[step], scaled, MarketShare);
            }
        }
    }
}
