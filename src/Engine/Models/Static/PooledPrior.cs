using CoVaR.Gpu.Numerics;
using CoVaR.Gpu.Posteriors;
using CoVaR.Gpu.Sampling;

namespace CoVaR.Gpu.Models.Static;

/// <summary>
/// One level's prior when levels are pooled: normal about what the centre implies, with room Ω for the tail to differ. The
/// likelihood is the plain fit's, so the estimate tends to the plain one as the sample grows. σ is fixed where the posterior is as
/// wide as the sampling error; left to the data it would make the likelihood several times too sure, and drown the prior.
/// Everything is in the coordinates of the centre's basis. The constants were set as docs/validation.md describes.
/// </summary>
internal sealed class PooledPrior
{
    // The usual room, as sds in shares of the quantile's distance from the median: in the level itself, and for one sd of a
    // regressor or of the loading.
    private const double LevelRoom = 0.12;
    private const double RegressorRoom = 0.04;
    private const double LoadingRoom = 0.03;

    /// <summary>The usual room is generous, so that the data can move the fit. The intervals count this share of its variance.</summary>
    private const double UsualCounted = 0.15;

    /// <summary>Where the centre says that β changes with the level, the change is uncertain by this share of itself.</summary>
    private const double LoadingTrendRoom = 0.4;

    /// <summary>A departure of the tail beyond this many standard errors widens the room.</summary>
    private const double Noticeable = 3;

    /// <summary>One beyond this many is warned of. A tail has few events, so such statistics run higher than a normal's.</summary>
    private const double Plain = 4;

    /// <summary>The variance of the centre's level, as a share of a sample quantile's. The shape of a tail is hard to know by any means.</summary>
    private const double LevelNoise = 0.6;

    /// <summary>A departure that milder levels show is counted this many times over: whenever chance understates it, the interval is short too.</summary>
    private const double ForeshadowedCounted = 3;

    private static readonly double[] MilderLevels = [0.04, 0.08, 0.16];

    private readonly LocationScale centre;
    private readonly double tau;

    /// <summary>The variance of each true departure from the centre, as the intervals count it.</summary>
    private readonly double[] departures;

    /// <summary>The covariance of the plain fit: τ(1 − τ)·H⁻¹X'XH⁻¹, where H = Σ f·xx'.</summary>
    private readonly double[][] plainCovariance;

    /// <summary>M, the weight of the tail's own data in the estimate: (H/σ + Ω⁻¹)⁻¹·H/σ.</summary>
    private readonly double[][] ownWeight;

    public PooledPrior(LocationScale centre, double[] response, double tau, bool hasLoading)
    {
        this.centre = centre;
        this.tau = tau;
        var basis = centre.Basis;
        var curvature = centre.Curvature(tau);
        var inverse = SmallMatrix.Inverse(curvature);
        plainCovariance = SmallMatrix.Times(SmallMatrix.Product(inverse, inverse), tau * (1 - tau) * response.Length);

        // σ makes the two variances agree for β, or else on average.
        int[] judged = hasLoading ? [basis.Count - 1] : [.. Enumerable.Range(0, basis.Count)];
        Sigma = judged.Sum(index => plainCovariance[index][index]) / judged.Sum(index => inverse[index][index]);

        var implied = ImpliedAt(tau);
        var scores = ScoresAt(tau, response);
        var room = new double[basis.Count];
        departures = new double[basis.Count];
        for (var index = 0; index < room.Length; index++)
        {
            var isLoading = hasLoading && index == room.Length - 1;
            var slopeRoom = isLoading ? LoadingRoom : RegressorRoom;
            var usual = Math.Pow(centre.Scale[0] * centre.Shape.Reach(tau) * (index == 0 ? LevelRoom : slopeRoom), 2);
            var trend = isLoading ? Math.Pow(LoadingTrendRoom * Depth * centre.Scale[index], 2) : 0;
            var noise = plainCovariance[index][index];
            var departure = Departure(basis.Columns[index], scores, tau * (1 - tau));
            var seen = 0.5 * noise * Math.Max(0, (departure * departure) - (Noticeable * Noticeable));
            room[index] = usual + trend + seen;
            departures[index] = (UsualCounted * usual) + Math.Max(trend + seen, isLoading ? Foreshadowed(response, noise) : 0);
            if (Math.Abs(departure) > Plain * Math.Sqrt(1 + (usual / noise)))
            {
                Disagreeing = index;
            }
        }

        PriorFactor FactorOf(double[] weights, int index) =>
            new(Columns.Times(weights, 1 / Math.Sqrt(room[index])), implied[index] / Math.Sqrt(room[index]));
        Factors = [.. basis.FromCoefficients.Select(FactorOf)];
        var precision = SmallMatrix.Sum(1, curvature, Sigma, SmallMatrix.Diagonal(Array.ConvertAll(room, variance => 1 / variance)));
        ownWeight = SmallMatrix.Product(SmallMatrix.Inverse(precision), curvature);
    }

    public double Sigma { get; }

    public IReadOnlyList<PriorFactor> Factors { get; }

    /// <summary>A column in which the tail plainly disagrees with the centre, if there is one.</summary>
    public int? Disagreeing { get; }

    /// <summary>The centre's weight, averaged over the coefficients.</summary>
    public double Leaning => 1 - ownWeight.Select((row, index) => row[index]).Average();

    /// <summary>The quantile of ε, from its median.</summary>
    private double Depth => centre.Shape.Quantile(tau) - centre.Shape.Median;

    /// <summary>
    /// The estimate is M·plain + (I − M)·centre. The centre is near efficient, so its covariance with the plain fit is its own
    /// variance V. With D for the true departures, the error has covariance M·plain·M' + (I − M)(V + D)(I − M)' + MV(I − M)' + (I − M)VM'.
    /// Of the last two terms only the diagonal is kept, so that the sum stays a covariance.
    /// </summary>
    public Sandwich Sandwich()
    {
        var dates = centre.Basis.Columns[0].Length;
        var noise = SmallMatrix.Sum(1, centre.LocationCovariance, Depth * Depth, centre.ScaleCovariance);

        // An error in the quantile of ε moves the coefficients along δ.
        var levelNoise = LevelNoise * tau * (1 - tau) / (dates * Math.Pow(centre.Shape.Density(tau), 2));
        var uncounted = Math.Max(0, levelNoise - (noise[0][0] / Math.Pow(centre.Scale[0], 2)));
        noise = SmallMatrix.Sum(1, noise, uncounted, Array.ConvertAll(centre.Scale, entry => Columns.Times(centre.Scale, entry)));

        double Overlap(double[] row, int index) =>
            Math.Max(0, 2 * row[index] * (1 - row[index]) * Math.Min(noise[index][index], plainCovariance[index][index]));
        var borrowed = SmallMatrix.Sum(1, SmallMatrix.Identity(departures.Length), -1, ownWeight);
        var fromCentre = SmallMatrix.Around(borrowed, SmallMatrix.Sum(1, noise, 1, SmallMatrix.Diagonal(departures)));
        var covariance = SmallMatrix.Sum(1, SmallMatrix.Around(ownWeight, plainCovariance), 1, fromCentre);
        covariance = SmallMatrix.Sum(1, covariance, 1, SmallMatrix.Diagonal([.. ownWeight.Select(Overlap)]));
        return new LevelSandwich(tau, Array.ConvertAll(SmallMatrix.Root(covariance), centre.Basis.ToCoefficients), 20 + (dates / 10.0));
    }

    /// <summary>
    /// How far scores of a known variance lean along a column, in standard errors. The column is bounded, since a single week of
    /// crisis would otherwise pass for evidence.
    /// </summary>
    private static double Departure(double[] column, double[] scores, double variance)
    {
        using var scratch = Scratch.Of(column.Length);
        var bounded = scratch.Take();
        Vectors.Clamp(bounded, column, -1.5, 1.5);
        return Vectors.Dot(bounded, scores) / Math.Sqrt(variance * Vectors.Dot(bounded, bounded));
    }

    private double[] ImpliedAt(double level) => Vectors.Combine([centre.Location, centre.Scale], [1, centre.Shape.Quantile(level)]);

    /// <summary>level − 1[below the quantile that the centre implies], at each date.</summary>
    private double[] ScoresAt(double level, double[] response) =>
        CheckLoss.Slopes(Vectors.Residuals(response, centre.Basis.Columns, ImpliedAt(level)), level);

    /// <summary>
    /// The square of β's departure at τ that milder levels point to, if it grows with the distance from the median. They have the
    /// points to show what the far tail cannot. <paramref name="noise"/> is the variance of the plain fit's β.
    /// </summary>
    private double Foreshadowed(double[] response, double noise)
    {
        var shape = centre.Shape;
        var levels = Array.ConvertAll(MilderLevels, level => tau > 0.5 ? 1 - level : level);
        var scores = Vectors.Combine(Array.ConvertAll(levels, level => ScoresAt(level, response)), Columns.Filled(levels.Length, 1));
        var variance = levels.Sum(first => levels.Sum(second => Math.Min(first, second) - (first * second)));
        var departure = Departure(centre.Basis.Columns[^1], scores, variance);

        // A departure of k for each unit of distance moves the mean score by k·Σ f·distance.
        var sensitivity = levels.Sum(level => shape.Density(level) * shape.Reach(level));
        var relativeNoise = variance / (tau * (1 - tau)) * Math.Pow(shape.Density(tau) * Depth / sensitivity, 2);
        return ForeshadowedCounted * noise * relativeNoise * Math.Max(0, (departure * departure) - 1);
    }
}
